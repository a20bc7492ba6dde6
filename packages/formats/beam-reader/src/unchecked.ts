import type { Chunk } from "./model.js";

// Whether debug information is a term or a damaged, raw chunk is known only once it is inflated,
// which takes longer than reading all the rest. So its element of `chunks` is an accessor that finds
// out when it is first read. No caller can then see a chunk that has not been checked.

const CHECK = Symbol("check of a chunk");

/** The check until the element is first read or replaced, and then the chunk. */
interface Slot {
  chunk: Chunk | (() => Chunk);
}

const ELEMENT: PropertyDescriptor & ThisType<{ [CHECK]: Slot }> = {
  enumerable: true,
  configurable: true,
  get() {
    const slot = this[CHECK];
    if (typeof slot.chunk === "function") slot.chunk = slot.chunk();
    return slot.chunk;
  },
  set(chunk: Chunk) {
    this[CHECK].chunk = chunk;
  },
};

/** Makes one element of an array the result of `check`, which runs when that is first read. */
export function checkOnFirstUse(chunks: Chunk[], index: number, check: () => Chunk): void {
  const slot: Slot = { chunk: check };
  Object.defineProperties(chunks, {
    [index]: ELEMENT,
    [CHECK]: { value: slot, configurable: true },
  });
}

/** The chunks, but for debug information that reading would have to check first. */
export function withoutUnchecked(chunks: Chunk[] & { [CHECK]?: Slot }): Chunk[] {
  if (typeof chunks[CHECK]?.chunk !== "function") return chunks;
  const others: Chunk[] = [];
  for (const index of chunks.keys()) {
    const isPlain = "value" in (Object.getOwnPropertyDescriptor(chunks, index) ?? {});
    if (isPlain) others.push(chunks[index]);
  }
  return others;
}
