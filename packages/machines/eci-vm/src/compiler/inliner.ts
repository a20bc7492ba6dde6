import type { Image } from "../machine/image.js";
import * as limits from "./limits.js";
import { findGuard, measureFunction, type Guard } from "./shape.js";
import type { Context } from "./transfer.js";

/** Decides how much of each callee one region takes in, and keeps count of what it has taken. */
export class Inliner {
  /** How much each call inside an inlined one may have inlined, by the open return addresses. */
  readonly #allowances = new Map<string, number>();
  /** Only the root's guard is ever inlined, since only a recursion is known to leave by one often. */
  readonly #guard: Guard | undefined;
  #inFunctions = 0;
  #inGuards = 0;

  constructor(
    private readonly image: Image,
    private readonly root: number,
  ) {
    this.#guard = findGuard(image, root);
  }

  /** An inlined function's calls share its allowance equally, so that a recursion unrolls evenly. */
  takeWhole(target: number, callee: Context): boolean {
    const shape = measureFunction(this.image, target);
    if (!shape) return false;
    const { size, callees } = shape;
    const isRecursion = target === this.root;
    // A function that calls itself is unrolled once, in its own region.
    if (callees.includes(target) && !isRecursion) return false;
    // The last of the room is better spent on a guard, which saves more native calls for its size.
    const spare = isRecursion && this.#guard ? 1 : 0;
    if (roomInside(callee) < spare) return false;

    const { returns } = callee;
    const outer = returns.slice(0, -1).join();
    const allowance = this.#allowances.get(outer) ?? limits.MAX_INLINED_PER_CALL;
    const most = isRecursion ? limits.MAX_INLINED_IN_RECURSION : limits.MAX_INLINED_PER_REGION;
    if (size > Math.min(allowance, most - this.#inFunctions)) return false;
    this.#inFunctions += size;
    this.#allowances.set(returns.join(), (allowance - size) / callees.length);
    return true;
  }

  takeGuard(target: number, callee: Context): Guard | undefined {
    const guard = this.#guard;
    if (!guard || target !== this.root || roomInside(callee) < 0) return undefined;
    if (this.#inGuards + guard.size > limits.MAX_GUARDS_PER_REGION) return undefined;
    this.#inGuards += guard.size;
    return guard;
  }
}

/** How many calls can be inlined inside this one, if each has an ENTER. Negative if it cannot be. */
function roomInside({ level, returns }: Context): number {
  return Math.min(limits.MAX_INLINE_DEPTH - returns.length, limits.MAX_LEVEL - level - 1);
}
