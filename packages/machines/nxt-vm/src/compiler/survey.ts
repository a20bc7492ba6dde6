import type { LinkedInstruction } from "@vm/nxt-rxe";
import { Operands, type Context } from "../code/context.js";
import { jumpTarget } from "../code/control.js";
import { isOnDataAlone, type Loaded } from "../code/load.js";
import { isInteger } from "../data/scalars.js";

/** What an instruction means for the flow of compiled code. */
export enum Flow {
  /** It needs the clock, a device or another clump, or it is wrong. The interpreter runs it. */
  Interpreted,
  Straight,
  Jump,
  Branch,
  /** A call or a return, after which another clump is running. */
  Transfer,
}

/** Instructions that run one after the other, and whose steps are counted together. */
export interface Block {
  start: number;
  end: number;
  /** That of the last instruction. */
  flow: Flow;
  /** Where a jump or a branch at its end goes. */
  target: number | undefined;
}

/** A run can only start at a block, and the interpreter does what is left of the last. */
const MAX_BLOCK_SIZE = 32;
/** The blocks of one function. It keeps the time for compiling linear. */
const MAX_REGION_SIZE = 128;

const FLOWS: Partial<Record<string, Flow>> = {
  jmp: Flow.Jump,
  brcmp: Flow.Branch,
  brtst: Flow.Branch,
  subcall: Flow.Transfer,
  subret: Flow.Transfer,
  acquire: Flow.Straight,
  release: Flow.Straight,
};

function flowOf({ op, args }: LinkedInstruction, { program }: Context): Flow {
  const hasOddCallerId =
    FLOWS[op] === Flow.Transfer && !isInteger(program.all[args[args.length - 1]]);
  if (hasOddCallerId) return Flow.Interpreted;
  return FLOWS[op] ?? (isOnDataAlone(op) ? Flow.Straight : Flow.Interpreted);
}

/** The flow of each instruction. */
export function flowsOf({ code, faulty }: Loaded, context: Context): Flow[] {
  return code.map((each, index) => (faulty.has(index) ? Flow.Interpreted : flowOf(each, context)));
}

/** Cuts the code into blocks, and groups them into regions. A region is a clump, or part of one. */
export function findRegions(loaded: Loaded, context: Context): Block[][] {
  const { code } = loaded;
  const flows = flowsOf(loaded, context);
  const targets = flows.map((flow, index) => {
    const jumps = flow === Flow.Jump || flow === Flow.Branch;
    return jumps ? jumpTarget(new Operands(code[index], context), context) : undefined;
  });
  const clumpStarts = new Set(
    context.program.clumps.map(({ start }) => context.indexes.get(start)),
  );
  const leaders = new Set([...clumpStarts, ...targets]);

  const regions: Block[][] = [];
  let region: Block[] = [];
  for (let start = 0, end = 1; start < code.length; start = end++) {
    if (regions.length === 0 || clumpStarts.has(start) || region.length === MAX_REGION_SIZE) {
      regions.push((region = []));
    }
    if (flows[start] === Flow.Interpreted) continue;
    const limit = Math.min(code.length, start + MAX_BLOCK_SIZE);
    const canJoin = (index: number): boolean =>
      flows[index - 1] === Flow.Straight &&
      flows[index] !== Flow.Interpreted &&
      !leaders.has(index);
    while (end < limit && canJoin(end)) end++;
    region.push({ start, end, flow: flows[end - 1], target: targets[end - 1] });
  }
  return regions.filter((blocks) => blocks.length > 0);
}
