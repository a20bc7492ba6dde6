import type { Code } from "../machine/code.js";
import { INPUTS, Op } from "../opcodes.js";

/** Instructions that run all or not at all: whatever could stop them is checked before the first. */
export interface Block {
  start: number;
  end: number;
  /** How many cells the stack must have, and how many more it may hold at one time. */
  needs: number;
  growth: number;
  /** False for one instruction that only the interpreter runs. */
  isCompiled: boolean;
}

/** The body of a `do`, up to and with its `loop`. Back has no other way to repeat anything. */
export interface Loop {
  start: number;
  end: number;
  blocks: Block[];
  /** The slots of the variables that it binds or fetches. */
  variables: number[];
  /** Whether it can wake another thread. */
  sends: boolean;
}

export type Range = Pick<Loop, "start" | "end">;

/** The interpreter runs the part of a block that a turn has cut off, so blocks are short. */
const LONGEST_BLOCK = 32;

/** How many cells each compiled instruction pushes. */
const OUTPUTS: Partial<Record<Op, number>> = {
  [Op.Nop]: 0,
  [Op.Add]: 1,
  [Op.Subtract]: 1,
  [Op.Multiply]: 1,
  [Op.Divide]: 1,
  [Op.Remainder]: 1,
  [Op.If]: 0,
  [Op.Then]: 0,
  [Op.Dup]: 2,
  [Op.Rot]: 3,
  [Op.Swap]: 2,
  [Op.Drop]: 0,
  [Op.Over]: 3,
  [Op.Write]: 0,
  [Op.Read]: 1,
  [Op.Send]: 0,
  [Op.Receive]: 1,
  [Op.Loop]: 0,
  [Op.Push]: 1,
  [Op.Bind]: 0,
  [Op.Fetch]: 1,
};

/** Where the loops are. Of two `do`s before one `loop`, only the second is ever repeated. */
export function findLoops({ ops, starts }: Code): Range[] {
  const ranges: Range[] = [];
  for (let thread = 1; thread < starts.length; thread++) {
    let start: number | undefined;
    for (let pc = starts[thread - 1]; pc < starts[thread]; pc++) {
      const op: Op = ops[pc];
      if (op === Op.Loop && start !== undefined) ranges.push({ start, end: pc + 1 });
      if (op === Op.Do || op === Op.Loop) start = op === Op.Do ? pc + 1 : undefined;
    }
  }
  return ranges;
}

export function describeLoop(code: Code, { start, end }: Range): Loop {
  const blocks: Block[] = [];
  for (let pc = start; pc < end; pc = blocks[blocks.length - 1].end) {
    blocks.push(readBlock(code, pc));
  }
  const variables = new Set<number>();
  const ops = code.ops.subarray(start, end);
  ops.forEach((op: Op, at) => {
    if (op === Op.Bind || op === Op.Fetch) variables.add(code.operands[start + at]);
  });
  return { start, end, blocks, variables: [...variables], sends: ops.includes(Op.Send) };
}

function readBlock(code: Code, start: number): Block {
  const block = { start, end: start, needs: 0, growth: 0, isCompiled: true };
  for (let height = 0; block.end - start < LONGEST_BLOCK;) {
    const op: Op = code.ops[block.end];
    const outputs = OUTPUTS[op];
    const isFirst = block.end === start;
    if (outputs === undefined)
      return isFirst ? { ...block, end: start + 1, isCompiled: false } : block;
    if (!isFirst && mayFail(code, block.end)) break;
    height -= op === Op.Write ? 2 : INPUTS[op];
    block.needs = Math.max(block.needs, -height);
    height += outputs;
    block.growth = Math.max(block.growth, height);
    block.end++;
    if (op === Op.If || op === Op.Then || op === Op.Loop) break;
  }
  return block;
}

/** Such an instruction starts a block, so that nothing has changed when it gives up. */
function mayFail({ ops, operands }: Code, pc: number): boolean {
  const op: Op = ops[pc];
  if (op === Op.Divide || op === Op.Remainder) {
    return !((ops[pc - 1] as Op) === Op.Push && operands[pc - 1] > 0);
  }
  return op === Op.Read || op === Op.Write || op === Op.Send || op === Op.Receive;
}
