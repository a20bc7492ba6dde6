import { isCounted, Opcode, type Step } from "./image.js";
import { tagOfLiteral, wordOfLiteral } from "./values.js";

/** A step is four words: its opcode, then three operands. */
export const STEP_WORDS = 4;

/** Where a call's facts are, from its index into {@link Bytecode.calls}. */
export enum CallField {
  CallerSize,
  CalleeSize,
  CalleeStart,
  ArgumentCount,
  /** A slot and its accepted kinds for each argument. */
  Arguments,
}

/** The steps as typed arrays, which is what the interpreter's loop reads. */
export interface Bytecode {
  words: Int32Array;
  /** The code as 64-bit cells. A 64-bit constant takes the place of the last two operands. */
  longs: BigInt64Array;
  calls: Int32Array;
}

export function packSteps(steps: readonly Step[]): Bytecode {
  const words = new Int32Array(steps.length * STEP_WORDS);
  const longs = new BigInt64Array(words.buffer);
  const floats = new Float64Array(words.buffer);
  const calls: number[] = [];

  function operands({
    op,
    dest,
    args,
    accepts,
    targets,
    result,
    value,
    routine,
    callee,
  }: Step): number[] {
    if (op === Opcode.Jump) return targets;
    if (op === Opcode.Branch || op === Opcode.Guard)
      return [targets[0], args[0], targets.at(1) ?? 0];
    if (typeof value === "boolean" || typeof value === "string") {
      return [dest, wordOfLiteral(value), tagOfLiteral(value)];
    }
    if (op !== Opcode.Call || !callee) return [dest, ...args.slice(0, 2)];
    const index = calls.length;
    calls.push(routine.names.length, callee.names.length, callee.start, args.length);
    args.forEach((slot, at) => calls.push(slot, accepts[at]));
    return [dest, index, result];
  }

  steps.forEach((step, pc) => {
    words.set([step.op, ...operands(step)], pc * STEP_WORDS);
    if (typeof step.value === "bigint") longs[2 * pc + 1] = step.value;
    if (typeof step.value === "number") floats[2 * pc + 1] = step.value;
  });
  return { words, longs, calls: Int32Array.from(calls) };
}

/** Bytecode that stops the interpreter before each of the instructions at these addresses. */
export function withBreakpoints(bytecode: Bytecode, breakpoints: ReadonlySet<number>): Bytecode {
  if (breakpoints.size === 0) return bytecode;
  const words = bytecode.words.slice();
  for (const pc of breakpoints) {
    const at = pc * STEP_WORDS;
    if (Number.isInteger(pc) && isCounted(words[at])) words[at] = Opcode.Breakpoint;
  }
  return { ...bytecode, words };
}
