import { createSlots } from "./text-index.js";

/** A longer search is left to a `Map`, so that no file can make it quadratic. */
const MAX_PROBES = 16;

/** Finds the index of an entry that is made of others, by its tag and its two 16-bit fields. */
export class LinkIndex {
  /** For each slot the index of an entry, or 0. */
  #slots: number[];
  #count = 0;
  /** Each entry's tag and fields, by index. */
  readonly #tags: number[];
  readonly #keys: number[];
  #overflow: Map<number, number> | undefined;

  /** `length` is that of the pool, which may grow. */
  constructor(length: number) {
    this.#slots = createSlots(length);
    this.#tags = new Array<number>(length);
    this.#keys = new Array<number>(length);
  }

  /** The first field of the entry that was noted for an index. */
  firstAt(index: number): number {
    return this.#keys[index] >>> 16;
  }

  /** Its second field, which is the only one of an entry that has one. */
  secondAt(index: number): number {
    return this.#keys[index] & 0xffff;
  }

  /** The index of an entry. If it has none yet, that is `index`, which is noted unless it is 0. */
  claim(tag: number, first: number, second: number, index: number): number {
    const key = (first << 16) | second;
    const hash = Math.imul(key ^ (tag << 11), 0x9e3779b1) >>> 14;
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const found = slots[(hash + probe) & mask];
      if (found === 0) return this.#add(tag, key, index, (hash + probe) & mask);
      if (this.#keys[found] === key && this.#tags[found] === tag) return found;
    }
    return this.#add(tag, key, index, -1);
  }

  #add(tag: number, key: number, index: number, slot: number): number {
    const found = this.#overflow?.get(32 * key + tag);
    if (found !== undefined || index === 0) return found ?? 0;
    this.#tags[index] = tag;
    this.#keys[index] = key;
    if (slot < 0) {
      (this.#overflow ??= new Map()).set(32 * key + tag, index);
      return index;
    }
    this.#slots[slot] = index;
    if (4 * ++this.#count > 3 * this.#slots.length) this.#grow();
    return index;
  }

  #grow(): void {
    const indexes = this.#slots;
    this.#slots = createSlots(2 * indexes.length);
    this.#count = 0;
    for (const index of indexes) {
      if (index !== 0)
        this.claim(this.#tags[index], this.firstAt(index), this.secondAt(index), index);
    }
  }
}
