import type { Instruction, Program } from "../codec.js";
import { Op, WORDS } from "../opcodes.js";

/** Every thread's instructions, one thread after another. An address is a position in it. */
export interface Code {
  instructions: Instruction[];
  ops: Uint8Array;
  /** What `push` pushes, or NaN if a double cannot hold it; a variable's slot; a jump's target. */
  operands: Float64Array;
  /** Where each thread starts, and then where the last ends. */
  starts: number[];
  /** The code of the variable in each slot. */
  variables: bigint[];
}

export function link({ threads }: Program): Code {
  const instructions = threads.flatMap(({ code }) => code);
  const ops = Uint8Array.from(instructions, ({ op }) => WORDS.indexOf(op));
  const operands = new Float64Array(ops.length);
  const slots = new Map<bigint, number>();
  const starts = [0];
  for (const { code } of threads) {
    const [start, end] = [starts[starts.length - 1], starts[starts.length - 1] + code.length];
    starts.push(end);
    let [afterThen, afterLoop] = [end, end];
    for (let at = end - 1; at >= start; at--) {
      const op: Op = ops[at];
      const operand = BigInt(instructions[at].operand ?? 0);
      if (op === Op.Then) afterThen = at + 1;
      else if (op === Op.Loop) afterLoop = at + 1;
      else if (op === Op.If) operands[at] = afterThen;
      else if (op === Op.Do) operands[at] = afterLoop;
      else if (op === Op.Push)
        operands[at] = Number.isSafeInteger(Number(operand)) ? Number(operand) : NaN;
      else if (op > Op.Push)
        operands[at] = slots.get(operand) ?? slots.set(operand, slots.size).size - 1;
    }
  }
  return { instructions, ops, operands, starts, variables: [...slots.keys()] };
}
