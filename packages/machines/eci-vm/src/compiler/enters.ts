import { FRAME_POINTER, STACK_POINTER } from "../machine/resources.js";
import { Action, type Step } from "../machine/step.js";
import type { Block } from "./region.js";

/**
 * Marks each ENTER that would give the new window the stack pointer that it already has, as that of
 * a recursion's second call does. `order` is the reverse postorder, and nothing is taken to be known
 * at the blocks of `unknown`, which has each entry and a block of each cycle.
 */
export function markRepeatedEnters(blocks: Block[], order: number[], unknown: Set<number>): void {
  if (!hasEqualFrames(blocks)) return;
  /** One bit for each level from which an ENTER has run, on every path to the block. */
  const entered = blocks.map((_, index): number => (unknown.has(index) ? 0 : -1));
  for (const index of order) {
    const { body, call, successors } = blocks[index];
    let levels = entered[index];
    const hasEntered = (level: number): boolean => (levels & (1 << level)) !== 0;
    /** A first ENTER may change a stack pointer, and those of the windows above follow from it. */
    const forgetFrom = (level: number): void => {
      if (!hasEntered(level)) levels &= (1 << level) - 1;
    };

    for (const placed of body.filter(({ step }) => step.action === Action.Enter)) {
      placed.isRepeated = hasEntered(placed.level);
      forgetFrom(placed.level);
      levels |= 1 << placed.level;
    }
    if (call) forgetFrom(call.level);
    for (const next of successors) entered[next] &= levels;
  }
}

/** Whether only ENTERs of one size set a stack pointer, in a region that calls no other. */
function hasEqualFrames(blocks: Block[]): boolean {
  const steps = blocks.flatMap(({ body }) => body.map(({ step }) => step));
  const enters = steps.filter(({ action }) => action === Action.Enter);
  return (
    blocks.every(({ call }) => !call || call.root === blocks[0].address) &&
    enters.every(({ terms }) => terms[0].operand === enters[0].terms[0].operand) &&
    !steps.some(setsPointer)
  );
}

function setsPointer({ action, register }: Step): boolean {
  return action === Action.Set && (register === FRAME_POINTER || register === STACK_POINTER);
}
