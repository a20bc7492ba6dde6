import { paddingFor } from "@vm/binary";
import { BY_CODE, BY_NAME, OPCODES, SWITCH_ALIGNMENT, type Opcode } from "../code/opcodes.js";
import { MAX_CODE_LENGTH } from "../limits.js";
import type { Constant, ConstantPool, Instruction } from "../model/index.js";
import { ConstantPoolBuilder } from "../pool/builder.js";
import { Exit } from "./effects.js";
import { refuse } from "./fault.js";
import type { Flow } from "./flow.js";

const MAX_DISTANCE = 0x7fff;
const MAX_NEAR_INDEX = 0xff;
/** A `tableswitch` with its padding, and without its table. */
const LONGEST_INSTRUCTION = 16;
const LONGEST_CASE = 8;
const FAR_JUMP_SIZE = 5;
const BRANCH_SIZE = 3;

type Branch = Extract<Instruction, { target: number }>;

/** The branches that cannot reach their targets, by index. Refuses code that no method can hold. */
export function findFarBranches(flow: Flow, pool: ConstantPool): Set<number> | undefined {
  const { instructions, operands } = flow;
  if (isSureToFit(flow)) return undefined;

  const layout = new Layout(instructions, pool);
  const near = flow.jumps.filter((index) => opcodeOf(instructions[index]).form === "branch");
  const far = new Set<number>();
  // Each branch that grows may put the target of another out of reach.
  for (let count = -1; count < far.size;) {
    count = far.size;
    flow.spend(instructions.length);
    const offsets = layout.place();
    for (const index of near) {
      const distance = offsets[operands[index]] - offsets[index];
      if (far.has(index) || (distance >= -MAX_DISTANCE - 1 && distance <= MAX_DISTANCE)) continue;
      far.add(index);
      const isConditional = flow.effects[index].exit === Exit.Branch;
      layout.sizes[index] = FAR_JUMP_SIZE + (isConditional ? BRANCH_SIZE : 0);
    }
  }
  layout.checkLength();
  return far.size > 0 ? far : undefined;
}

/** Whether the code is short enough for every branch even if each instruction takes its longest form. */
function isSureToFit({ length, effects, jumps, switches }: Flow): boolean {
  let room = jumps.length > 0 ? MAX_DISTANCE : MAX_CODE_LENGTH;
  for (const targets of switches) room -= targets.length * LONGEST_CASE;
  if (length * LONGEST_INSTRUCTION <= room) return true;
  for (let index = 0; index < length; index++) room -= effects[index].mostBytes;
  return room >= 0;
}

/** The code with each far `goto` as a `goto_w`, and each far `if` as its opposite around one. */
export function widen(flow: Flow, far: ReadonlySet<number>): Instruction[] {
  const widened: Instruction[] = [];
  let label: number | undefined;
  flow.instructions.forEach((original, index) => {
    const instruction = label === undefined ? original : { ...original, pc: label };
    label = undefined;
    if (!far.has(index)) return void widened.push(instruction);
    const { pc, op, target } = instruction as Branch;
    if (op === "goto" || op === "jsr") return void widened.push({ pc, op: `${op}_w`, target });
    const next = flow.instructions.at(index + 1);
    if (!next) refuse("the code runs past its end", "code", index);
    label = next.pc ?? flow.newLabel();
    widened.push({ pc, op: oppositeOf(instruction), target: label }, { op: "goto_w", target });
  });
  return widened;
}

/** The opcodes of opposite conditions lie in pairs. */
function oppositeOf(instruction: Instruction): Branch["op"] {
  const { code } = opcodeOf(instruction);
  const first = code >= OPCODES.branch.ifnull ? OPCODES.branch.ifnull : OPCODES.branch.ifeq;
  return BY_CODE[first + ((code - first) ^ 1)]?.op as Branch["op"];
}

function opcodeOf({ op }: Instruction): Opcode {
  return BY_NAME.get(op) as Opcode;
}

/** Where instructions will lie. Where the pool does not yet tell, it assumes the longer form. */
class Layout {
  /** The size of each instruction, without a switch's padding. */
  readonly sizes: number[];
  readonly #instructions: readonly Instruction[];
  readonly #pool: ConstantPool;
  #builder: ConstantPoolBuilder | undefined;
  /** The first `ldc` whose size is in doubt. */
  #firstDoubt = Infinity;
  /** By how many bytes the code may turn out shorter. */
  #doubt = 0;

  constructor(instructions: readonly Instruction[], pool: ConstantPool) {
    this.#instructions = instructions;
    this.#pool = pool;
    this.sizes = instructions.map((instruction, index) => this.#sizeOf(instruction, index));
  }

  /** The offset of each instruction, and then that of the end. */
  place(): number[] {
    const offsets = [0];
    this.#instructions.forEach(({ op }, index) => {
      let end = offsets[index] + this.sizes[index];
      if (op === "tableswitch" || op === "lookupswitch") {
        const isSure = index < this.#firstDoubt;
        end += isSure ? paddingFor(offsets[index] + 1, SWITCH_ALIGNMENT) : SWITCH_ALIGNMENT - 1;
      }
      offsets.push(end);
    });
    return offsets;
  }

  checkLength(): void {
    const length = (this.place().at(-1) as number) - this.#doubt;
    if (length <= MAX_CODE_LENGTH) return;
    const amount = this.#doubt > 0 ? `at least ${length}` : length;
    refuse(`the code takes ${amount} bytes, but a method holds ${MAX_CODE_LENGTH}`, "code");
  }

  #sizeOf(instruction: Instruction, index: number): number {
    const { size, form } = opcodeOf(instruction);
    if (instruction.op === "ldc") return size + this.#growthOf(instruction.constant, index);
    if (form === "table" || form === "lookup") {
      if (index > this.#firstDoubt) this.#doubt += SWITCH_ALIGNMENT - 1;
      if (instruction.op === "tableswitch") return size + 4 * instruction.targets.length;
      if (instruction.op === "lookupswitch") return size + LONGEST_CASE * instruction.cases.length;
    }
    if (!("local" in instruction)) return size;
    const increment = instruction.op === "iinc" ? instruction.increment : 0;
    const isByte = instruction.local <= MAX_NEAR_INDEX && increment >= -0x80 && increment <= 0x7f;
    return isByte && !instruction.wide ? size : 2 * size;
  }

  /** 1 if an `ldc` may become an `ldc_w`. */
  #growthOf(constant: Constant, index: number): number {
    const { length } = this.#pool;
    const found = (this.#builder ??= new ConstantPoolBuilder(this.#pool)).add(constant);
    if (found < length || length > MAX_NEAR_INDEX) return found > MAX_NEAR_INDEX ? 1 : 0;
    this.#firstDoubt = Math.min(this.#firstDoubt, index);
    this.#doubt++;
    return 1;
  }
}
