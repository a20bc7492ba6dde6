import type { ConstantPool } from "../model/index.js";
import { PoolLookup } from "./lookup.js";
import type { PoolScan } from "./scan.js";

// The model names a constant by its value, which is not enough when two entries are equal. Then
// the later entry lists the uses of that value which name it.

/** A longer search of the hash table is given up, so that no file can make it quadratic. */
const MAX_PROBES = 32;

/** False if no two entries have the same bytes, which is usual and is cheap to show. */
export function mayRepeat({ reader, offsets, end }: PoolScan): boolean {
  const hashes = new Array<number>(2 << (32 - Math.clz32(offsets.length))).fill(0);
  const mask = hashes.length - 1;
  let next = end;
  for (let index = offsets.length - 1; index > 0; index--) {
    if (offsets[index] === 0) continue;
    const hash = hashOf(reader.view, offsets[index], next);
    let slot = hash & mask;
    for (let probes = 0; hashes[slot] !== 0; slot = (slot + 1) & mask) {
      if (hashes[slot] === hash || ++probes > MAX_PROBES) return true;
    }
    hashes[slot] = hash;
    next = offsets[index];
  }
  return false;
}

/** A small integer that is never 0. */
function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = mix(hash ^ view.getInt32(at));
  for (; at < end; at++) hash = mix(hash ^ view.getUint8(at));
  return hash >> 1 || 1;
}

function mix(word: number): number {
  const product = Math.imul(word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Returns what the decoder calls with each index that it reads, to fill in `uses`. */
export function recordUses(pool: ConstantPool): (index: number) => void {
  const lookup = new PoolLookup(pool);
  const counts = new Array<number>(pool.length).fill(0);
  return (index) => {
    const first = lookup.firstEqual(index);
    const use = counts[first]++;
    const entry = pool[index];
    if (entry && index !== first) (entry.uses ??= []).push(use);
  };
}

/** Returns what the encoder calls with the first index of each value, for the index to write. */
export function replayUses(pool: ConstantPool, lookup: PoolLookup): (first: number) => number {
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
