import type { Block } from "./region.js";

/** How a region keeps an exact budget, without checking or changing the fuel in every block. */
export interface FuelPlan {
  /** The blocks that start by checking the fuel. It is also checked after each native call. */
  checks: Set<number>;
  /** The most steps from the start of each block to the next check. */
  reserves: number[];
  /**
   * The steps that have run at the start of each block, but have not been taken from the fuel.
   * A jump pays the difference, so only loops and paths that meet cost a subtraction.
   */
  owed: number[];
}

/** `order` is the reverse postorder, and `checks` has each entry and a block of each cycle. */
export function planFuel(blocks: Block[], order: number[], checks: Set<number>): FuelPlan {
  const reserves: number[] = [];
  for (const index of order.toReversed()) {
    const { body, successors, call } = blocks[index];
    const onwards = successors.map((next) => (call || checks.has(next) ? 0 : reserves[next]));
    reserves[index] = body.length + Math.max(0, ...onwards);
  }

  const owed: number[] = [];
  for (const index of checks) owed[index] = 0;
  for (const index of order) {
    const { body, successors, call } = blocks[index];
    for (const next of successors) owed[next] ??= call ? 0 : owed[index] + body.length;
  }
  return { checks, reserves, owed };
}
