// Compiled code needs only the variables that are still to be read, but a debugger should show the
// others too. To keep them all slows loops and recursion by a fifth or more, so these rules keep
// the ones that cost next to nothing.
import { findCycles } from "@vm/wasm";
import { NO_SLOT, Opcode, type Image, type Routine } from "../machine/image.js";
import type { Liveness } from "./liveness.js";

/** The slots that have their true values at each step of a function, on either engine. */
export type Kept = Pick<Liveness, "before" | "across">;

/** The functions that can call themselves, directly or not. */
export function findRecursive({ routines, steps }: Image): Set<Routine> {
  const indexes = new Map(routines.map((routine, index) => [routine, index]));
  const callees = routines.map(({ start, end }) =>
    steps.slice(start, end).flatMap(({ callee }) => (callee && indexes.get(callee)) ?? []),
  );
  return new Set([...findCycles(callees)].map((index) => routines[index]));
}

/** The live slots, the lasting variables, and those named since the last label, jump or call. */
export function findKept(routine: Routine, liveness: Liveness, isRecursive: boolean): Kept {
  const { steps, blocks, blockOf } = liveness;
  const lasting = findLasting(routine, liveness, isRecursive);
  const recentAt = (index: number): number[] => {
    const recent: number[] = [];
    for (let at = index - 1; at >= blocks[blockOf[index]].start; at--) {
      const { op, dest, args } = steps[at];
      if (dest !== NO_SLOT) recent.push(dest);
      if (op === Opcode.Call) break;
      for (const slot of args) recent.push(slot);
    }
    return recent.filter((slot) => slot < routine.variableCount);
  };
  return {
    before: (pc) => [
      ...new Set([...liveness.before(pc), ...lasting, ...recentAt(pc - routine.start)]),
    ],
    across(pc) {
      const kept = new Set([...liveness.across(pc), ...lasting]);
      kept.delete(steps[pc - routine.start].dest);
      return [...kept];
    },
  };
}

/** The variables that no loop assigns. Of a recursive function's, only parameters and constants. */
function findLasting(
  routine: Routine,
  { steps, blocks, blockOf }: Liveness,
  isRecursive: boolean,
): number[] {
  const looping = findCycles(blocks.map(({ successors }) => successors));
  const lasting = new Set(routine.names.slice(0, routine.variableCount).keys());
  steps.forEach(({ dest, value }, index) => {
    const isComputed = value === undefined && dest >= routine.source.args.length;
    if (looping.has(blockOf[index]) || (isRecursive && isComputed)) lasting.delete(dest);
  });
  return [...lasting];
}
