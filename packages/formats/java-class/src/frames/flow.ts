import { MAX_CODE_LENGTH, MAX_SLOTS, MAX_TYPING_STEPS } from "../limits.js";
import type { ExceptionHandler, Instruction, LookupSwitch, TableSwitch } from "../model/index.js";
import { Action, EFFECTS, Exit, type Effect } from "./effects.js";
import { refuse } from "./fault.js";

/** What is known of a place in the code, as bits. */
export enum Mark {
  /** A branch or a handler goes here. */
  Target = 1,
  /** A handler's range starts here. */
  RangeStart = 2,
  /** A frame is stated here. */
  Stated = 4,
  /** The types here have changed since the code after it was last looked at. */
  Pending = 8,
}

/** The index of the instruction with each small label. An entry counts if that has the label. */
const INDEXES = /* @__PURE__ */ new Uint16Array(MAX_CODE_LENGTH + 1);

/** A method's code with its labels resolved, so that every place is an instruction's index. */
export class Flow {
  readonly effects: Effect[];
  /** The local or the target that each instruction names. For a switch, its row of `switches`. */
  readonly operands: number[];
  readonly marks: number[];
  /** The targets of each switch. */
  readonly switches: number[][] = [];
  readonly handlers: ExceptionHandler[] = [];
  /** The slots that the instructions name. */
  maxLocals = 0;
  /** The most bytes that the code can take, apart from the tables of switches. */
  mostBytes = 0;
  hasSubroutines = false;
  /** The instructions that name others. */
  readonly jumps: number[] = [];
  #otherLabels: Map<number, number> | undefined;
  #lowest = 0;
  /** The highest label, or the least small integer, which is quicker to compare than an infinity. */
  #highest = -(2 ** 30);
  #steps = 0;

  constructor(
    readonly instructions: readonly Instruction[],
    exceptionTable: readonly ExceptionHandler[],
  ) {
    const { length } = instructions;
    if (length === 0) refuse("a method's code needs an instruction", "code");
    if (length > MAX_CODE_LENGTH) {
      refuse(`the code has ${length} instructions, but a method holds ${MAX_CODE_LENGTH} bytes`);
    }
    this.effects = new Array<Effect>(length);
    this.operands = new Array<number>(length);
    this.marks = new Array<number>(length);
    this.#scan();
    for (const index of this.jumps) this.#resolve(index);
    for (const handler of exceptionTable) this.#addHandler(handler, this.handlers.length);
  }

  /** The index of the instruction with a label, or -1. */
  find(pc: number): number {
    const index = this.#lookUp(pc);
    // A later flow may have written over `INDEXES`.
    if (index >= 0 || typeof pc !== "number") return index;
    return this.instructions.findIndex((instruction) => instruction.pc === pc);
  }

  /** A label that nothing has. It is negative, since an `end` above every label is the code's end. */
  newLabel(): number {
    return (this.#lowest = Math.floor(this.#lowest) - 1);
  }

  /** The `end` of a range that runs to the end of the code. */
  get endLabel(): number {
    return Math.max(this.#highest + 1, 0);
  }

  /** Counts work, of which a few bytes of code can ask for a vast amount. */
  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_TYPING_STEPS) {
      refuse(`following the types takes more than the limit of ${MAX_TYPING_STEPS} steps`);
    }
  }

  #lookUp(pc: number): number {
    if ((pc & MAX_CODE_LENGTH) !== pc) return this.#otherLabels?.get(pc) ?? -1;
    const index = INDEXES[pc];
    return index < this.instructions.length && this.instructions[index].pc === pc ? index : -1;
  }

  #scan(): void {
    const { instructions, effects, operands, marks } = this;
    let maxLocals = 0;
    let mostBytes = 0;
    for (let index = 0; index < instructions.length; index++) {
      const instruction = instructions[index];
      const { op, pc } = instruction;
      const effect = EFFECTS[op] ?? refuse(`${op} is no mnemonic`, "code", index, "op");
      const { localSize, exit } = effect;
      if (pc !== undefined) this.#addLabel(pc, index);
      let operand = effect.local;
      if (localSize > 0) {
        if (operand < 0) operand = checkLocal(instruction, effect, index);
        if (operand + localSize > maxLocals) maxLocals = operand + localSize;
      }
      if (exit !== Exit.Next) {
        if (exit !== Exit.None) this.jumps.push(index);
        if (effect.action === Action.Subroutine) this.hasSubroutines = true;
      }
      mostBytes += effect.mostBytes;
      effects[index] = effect;
      operands[index] = operand;
      marks[index] = 0;
    }
    this.maxLocals = maxLocals;
    this.mostBytes = mostBytes;
  }

  #addLabel(pc: number, index: number): void {
    if (pc > this.#highest) this.#highest = pc;
    else {
      const other = this.#lookUp(pc);
      if (other >= 0 && other < index)
        refuse(`an earlier instruction has pc ${pc} too`, "code", index);
    }
    if (pc < this.#lowest) this.#lowest = pc;
    if ((pc & MAX_CODE_LENGTH) === pc) INDEXES[pc] = index;
    else (this.#otherLabels ??= new Map()).set(pc, index);
  }

  #resolve(index: number): void {
    const instruction = this.instructions[index];
    if (this.effects[index].exit !== Exit.Switch) {
      this.operands[index] = this.#target((instruction as { target: number }).target, index);
      return;
    }
    const table = instruction as TableSwitch | LookupSwitch;
    const labels = table.op === "tableswitch" ? table.targets : table.cases.map((it) => it.target);
    const targets = [table.default, ...labels].map((pc) => this.#target(pc, index));
    this.operands[index] = this.switches.push(targets) - 1;
  }

  #target(pc: number, from: number): number {
    const index = this.find(pc);
    if (index < 0) refuse(`no instruction has pc ${pc}`, "code", from);
    this.marks[index] |= Mark.Target;
    return index;
  }

  #addHandler(entry: ExceptionHandler, row: number): void {
    const locate = (name: "start" | "end" | "handler"): number => {
      if (name === "end" && entry.end > this.#highest) return this.instructions.length;
      const index = this.find(entry[name]);
      if (index < 0) refuse(`no instruction has pc ${entry[name]}`, "exceptionTable", row, name);
      return index;
    };
    const [start, end, handler] = [locate("start"), locate("end"), locate("handler")];
    if (end < start) refuse("the range ends before it starts", "exceptionTable", row, "end");
    if (start < end) this.marks[start] |= Mark.RangeStart;
    this.marks[handler] |= Mark.Target;
    this.handlers.push({ start, end, handler, catchType: entry.catchType });
  }
}

function checkLocal(instruction: Instruction, { localSize }: Effect, index: number): number {
  const { local } = instruction as { local: number };
  if (Number.isInteger(local) && local >= 0 && local + localSize <= MAX_SLOTS) return local;
  refuse(`expected a local from 0 to ${MAX_SLOTS - localSize}, found ${local}`, "code", index);
}
