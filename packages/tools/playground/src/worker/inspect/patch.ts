import { fromBase64, toBase64 } from "../../parts/base64.js";

/** The changes that turn one file into another, and back. Each hunk's offset is in the older file. */
export type Patch = [offset: number, removed: string, inserted: string][];

/** Differences with fewer equal bytes than this between them are one hunk. */
const GAP = 16;

/**
 * An edit changes a few sizes and offsets, and may move the rest of the file. So the bytes before
 * some point are compared with those in the same place, and the rest with those that have moved.
 */
export function diff(before: Uint8Array, after: Uint8Array): Patch {
  const shared = Math.min(before.length, after.length);
  const [removed, inserted] = [before.length - shared, after.length - shared];
  let split = 0;
  for (let at = 0, gain = 0, best = 0; at < shared; at++) {
    gain +=
      Number(before[at] === after[at]) - Number(before[at + removed] === after[at + inserted]);
    if (gain > best) [best, split] = [gain, at + 1];
  }

  const patch: Patch = [];
  const add = (start: number, old: Uint8Array, fresh: Uint8Array): void =>
    void patch.push([start, toBase64(old), toBase64(fresh)]);
  const compare = (offset: number, old: Uint8Array, fresh: Uint8Array): void => {
    for (let start = 0; start < old.length; start++) {
      if (old[start] === fresh[start]) continue;
      let end = start + 1;
      for (let at = end; at < Math.min(old.length, end + GAP); at++)
        if (old[at] !== fresh[at]) end = at + 1;
      add(offset + start, old.subarray(start, end), fresh.subarray(start, end));
      start = end;
    }
  };
  compare(0, before.subarray(0, split), after.subarray(0, split));
  if (removed + inserted > 0)
    add(split, before.subarray(split, split + removed), after.subarray(split, split + inserted));
  compare(split + removed, before.subarray(split + removed), after.subarray(split + inserted));
  return patch;
}

/** Throws if the file is not the one that the patch starts from. */
export function applyPatch(bytes: Uint8Array, patch: Patch, isBackward: boolean): Uint8Array {
  let growth = 0;
  const hunks = patch.map(([offset, ...texts]) => {
    const [removed, inserted] = texts.map(fromBase64);
    const start = isBackward ? offset + growth : offset;
    growth += inserted.length - removed.length;
    return { start, old: isBackward ? inserted : removed, fresh: isBackward ? removed : inserted };
  });
  const result = new Uint8Array(bytes.length + (isBackward ? -growth : growth));
  let [read, written] = [0, 0];
  for (const { start, old, fresh } of hunks) {
    if (old.some((byte, at) => bytes[start + at] !== byte))
      throw new Error("The file is not the one that this edit was made in.");
    result.set(bytes.subarray(read, start), written);
    written += start - read;
    result.set(fresh, written);
    written += fresh.length;
    read = start + old.length;
  }
  result.set(bytes.subarray(read), written);
  return result;
}
