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

/**
 * The live slots, the variables named since the last label, jump or call, and those that no loop
 * assigns. A recursive function keeps the last kind only until it may have made a call.
 */
export function findKept(routine: Routine, liveness: Liveness, isRecursive: boolean): Kept {
  const { start, variableCount } = routine;
  const lasting = findLasting(variableCount, liveness);
  const followsCall = isRecursive ? findStepsAfterCalls(liveness) : new Set<number>();
  const lastingAt = (index: number): number[] => (followsCall.has(index) ? [] : lasting);
  return {
    before(pc) {
      const recent = findRecent(liveness, pc - start).filter((slot) => slot < variableCount);
      return [...new Set([...liveness.before(pc), ...lastingAt(pc - start), ...recent])];
    },
    across(pc) {
      const kept = new Set([...liveness.across(pc), ...lastingAt(pc - start + 1)]);
      kept.delete(liveness.steps[pc - start].dest);
      return [...kept];
    },
  };
}

/** The variables that no loop assigns. */
function findLasting(variableCount: number, { steps, blocks, blockOf }: Liveness): number[] {
  const looping = findCycles(blocks.map(({ successors }) => successors));
  const lasting = new Set(Array(variableCount).keys());
  steps.forEach(({ dest }, index) => {
    if (looping.has(blockOf[index])) lasting.delete(dest);
  });
  return [...lasting];
}

/** The slots that are named before a step in its block, back to the result of the last call. */
function findRecent({ steps, blocks, blockOf }: Liveness, index: number): number[] {
  const recent: number[] = [];
  for (let at = index - 1; at >= blocks[blockOf[index]].start; at--) {
    const { op, dest, args } = steps[at];
    if (dest !== NO_SLOT) recent.push(dest);
    if (op === Opcode.Call) break;
    for (const slot of args) recent.push(slot);
  }
  return recent;
}

/** The indexes of the steps that can run after a call has returned. */
function findStepsAfterCalls({ steps, blocks, blockOf }: Liveness): Set<number> {
  const found = new Set(steps.flatMap(({ op }, index) => (op === Opcode.Call ? index + 1 : [])));
  // A set's iterator also visits the members that are added on the way.
  for (const index of found) {
    const { end, successors } = blocks[blockOf[index]];
    if (index + 1 < end) found.add(index + 1);
    else for (const next of successors) found.add(blocks[next].start);
  }
  return found;
}
