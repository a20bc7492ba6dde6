import { lengthOf, unitAt } from "./units.js";

/** A longer search is left to a `Map`, so that texts which look alike cannot make it quadratic. */
const MAX_PROBES = 8;

/**
 * Finds the index of a text. A `Map` reads all of each text to hash it, which took longer than the
 * rest of `encode`. This looks at a few characters, and an equal text is usually the same object.
 */
export class TextIndex {
  /** For each slot the index of a text, or 0. */
  #slots: number[];
  #count = 0;
  /** Each text and its hash, by index. */
  readonly #texts: string[];
  readonly #hashes: number[];
  #overflow: Map<string, number> | undefined;

  /** `length` is that of the pool, which may grow. */
  constructor(length: number) {
    this.#slots = createSlots(length);
    this.#texts = new Array<string>(length);
    this.#hashes = new Array<number>(length);
  }

  /** The text that was first noted for an index. */
  textAt(index: number): string {
    return this.#texts[index];
  }

  /** The index of a text. If it has none yet, that is `index`, which is noted unless it is 0. */
  claim(text: string, index: number): number {
    const hash = hashOf(text);
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const found = slots[(hash + probe) & mask];
      if (found === 0) return this.#add(text, hash, index, (hash + probe) & mask);
      if (this.#hashes[found] === hash && this.#texts[found] === text) return found;
    }
    return this.#add(text, hash, index, -1);
  }

  #add(text: string, hash: number, index: number, slot: number): number {
    const found = this.#overflow?.get(text);
    if (found !== undefined || index === 0) return found ?? 0;
    // An entry whose value was edited has two texts.
    const isSecond = index < this.#texts.length && index in this.#texts;
    if (!isSecond) this.#texts[index] = text;
    if (slot < 0 || isSecond) {
      (this.#overflow ??= new Map()).set(text, index);
      return index;
    }
    this.#slots[slot] = index;
    this.#hashes[index] = hash;
    if (2 * ++this.#count > this.#slots.length) this.#grow();
    return index;
  }

  #grow(): void {
    const indexes = this.#slots;
    const slots = (this.#slots = createSlots(2 * indexes.length));
    const mask = slots.length - 1;
    for (const index of indexes) {
      if (index === 0) continue;
      const hash = this.#hashes[index];
      let probe = 0;
      while (probe < MAX_PROBES && slots[(hash + probe) & mask] !== 0) probe++;
      if (probe < MAX_PROBES) slots[(hash + probe) & mask] = index;
      else (this.#overflow ??= new Map()).set(this.#texts[index], index);
    }
  }
}

/** A table of zeros whose length is a power of two, and more than `count`. */
export function createSlots(count: number): number[] {
  return new Array<number>(1 << (32 - Math.clz32(count | 63))).fill(0);
}

function hashOf(text: string): number {
  const length = lengthOf(text);
  if (length === 0) return 0;
  let hash = 127 * length + unitAt(text, length - 1);
  hash = 127 * hash + unitAt(text, length >> 1);
  hash = 127 * hash + unitAt(text, length > 2 ? length - 3 : 0);
  return Math.imul(hash, 0x9e3779b1) >>> 12;
}
