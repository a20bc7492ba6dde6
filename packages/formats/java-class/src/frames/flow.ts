import { MAX_CODE_LENGTH, MAX_SLOTS, MAX_TYPING_STEPS } from "../limits.js";
import type { ExceptionHandler, Instruction, LookupSwitch, TableSwitch } from "../model/index.js";
import { Action, EFFECTS, Exit, type Effect } from "./effects.js";
import { refuse } from "./fault.js";
import type { Workspace } from "./workspace.js";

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
  /** The code ends before this place. */
  End = 16,
}

/**
 * A method's code with its labels resolved, so that every place is an instruction's index. Its tables
 * are a workspace's, so they are longer than the code, and the next flow there writes over them.
 */
export class Flow {
  /** The number of instructions. */
  readonly length: number;
  readonly effects: Effect[];
  /** The local or the target that each instruction names. For a switch, its row of `switches`. */
  readonly operands: Int32Array;
  readonly marks: Uint8Array;
  /** The targets of each switch. */
  readonly switches: number[][] = [];
  readonly handlers: ExceptionHandler[] = [];
  /** The slots that the instructions name. */
  maxLocals = 0;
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
    readonly workspace: Workspace,
  ) {
    const { length } = instructions;
    if (length === 0) refuse("a method's code needs an instruction", "code");
    if (length > MAX_CODE_LENGTH) {
      refuse(`the code has ${length} instructions, but a method holds ${MAX_CODE_LENGTH} bytes`);
    }
    this.length = length;
    this.effects = workspace.effects;
    this.operands = workspace.operands;
    this.marks = workspace.marks;
    this.#scan();
    for (const index of this.jumps) this.#resolve(index);
    for (const handler of exceptionTable) this.#addHandler(handler, this.handlers.length);
  }

  /** The index of the instruction with a label, or -1. */
  find(pc: number): number {
    if ((pc & MAX_CODE_LENGTH) !== pc) return this.#otherLabels?.get(pc) ?? -1;
    const index = this.workspace.indexes[pc];
    return index < this.length && this.instructions[index].pc === pc ? index : -1;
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

  #scan(): void {
    const { instructions, length, effects, operands, marks } = this;
    const { indexes } = this.workspace;
    let highest = this.#highest;
    let localBits = 0;
    for (let index = 0; index < length; index++) {
      const instruction = instructions[index];
      const { op, pc } = instruction;
      const effect = EFFECTS[op] ?? refuse(`${op} is no mnemonic`, "code", index, "op");
      if (typeof pc === "number" && pc > highest && (pc & MAX_CODE_LENGTH) === pc) {
        highest = pc;
        indexes[pc] = index;
      } else if (pc !== undefined) {
        this.#addLabel(pc, index, pc > highest);
        if (pc > highest) highest = pc;
      }
      effects[index] = effect;
      operands[index] = effect.local;
      marks[index] = 0;
      localBits |= effect.localBits;
      if (effect.hasLocalOperand) this.#addLocal(instruction, effect, index);
      else if (effect.hasTargets) this.#addJump(effect, index);
    }
    marks[length] = Mark.End;
    this.#highest = highest;
    this.maxLocals = Math.max(this.maxLocals, 32 - Math.clz32(localBits));
  }

  #addLocal(instruction: Instruction, effect: Effect, index: number): void {
    const { local } = instruction as { local: number };
    const most = MAX_SLOTS - effect.localSize;
    if (!Number.isInteger(local) || local < 0 || local > most) {
      refuse(`expected a local from 0 to ${most}, found ${local}`, "code", index);
    }
    this.operands[index] = local;
    this.maxLocals = Math.max(this.maxLocals, local + effect.localSize);
    if (effect.action === Action.Subroutine) this.hasSubroutines = true;
  }

  #addJump({ action }: Effect, index: number): void {
    this.jumps.push(index);
    if (action === Action.Subroutine) this.hasSubroutines = true;
  }

  /** Notes any label. Those of decoded code are small and rise, which `#scan` sees to itself. */
  #addLabel(pc: number, index: number, isHighest: boolean): void {
    if (!isHighest) {
      const other = this.find(pc);
      if (other >= 0 && other < index)
        refuse(`an earlier instruction has pc ${pc} too`, "code", index);
    }
    if (pc < this.#lowest) this.#lowest = pc;
    if ((pc & MAX_CODE_LENGTH) === pc) this.workspace.indexes[pc] = index;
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
      if (name === "end" && entry.end > this.#highest) return this.length;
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
