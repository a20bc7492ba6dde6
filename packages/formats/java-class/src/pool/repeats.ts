import type { ConstantPool } from "../model/index.js";
import { PoolLookup } from "./lookup.js";

// The model names a constant by its value, which is not enough when two entries are equal. Then
// the later entry lists the uses of that value which name it.

/** Fills in the `uses` of a pool's entries, given each index that the file holds, in order. */
export function recordUses(pool: ConstantPool, indexes: readonly number[]): void {
  const lookup = new PoolLookup(pool).claimAll();
  const counts = new Array<number>(pool.length).fill(0);
  for (const index of indexes) {
    const first = lookup.firstEqual(index);
    const use = counts[first]++;
    const entry = pool[index];
    if (entry && index !== first) (entry.uses ??= []).push(use);
  }
}

/** Returns what the encoder calls with the first index of each value, for the index to write. */
export function replayUses(
  pool: ConstantPool,
  lookup: PoolLookup,
): ((first: number) => number) | undefined {
  if (!lookup.hasRepeats) return undefined;
  const repeated = new Map<number, { count: number; indexes: Map<number, number> }>();
  pool.forEach((entry, index) => {
    if (!entry?.uses) return;
    const first = lookup.firstEqual(index);
    const uses = repeated.get(first) ?? { count: 0, indexes: new Map<number, number>() };
    for (const use of entry.uses) uses.indexes.set(use, index);
    repeated.set(first, uses);
  });
  return (first) => {
    const uses = repeated.get(first);
    return uses?.indexes.get(uses.count++) ?? first;
  };
}
