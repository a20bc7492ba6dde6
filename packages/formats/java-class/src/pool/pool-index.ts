import type { MemberConstant } from "../model/index.js";
import { Tag } from "./tags.js";
import { unitAt } from "./units.js";

/** The memory of a {@link PoolIndex}, which can serve one pool after another. */
export interface PoolTables {
  /** The tag of each entry. */
  tags: Uint8Array;
  /** For a text its hash, and for an entry that is made of others its two 16-bit fields. */
  keys: Int32Array;
  /** A hash table of indexes, with 0 in its empty slots. */
  slots: Uint16Array;
  /** For each hash the last member that has had it. */
  members: Uint16Array;
}

enum Size {
  /** A sparse table finds nearly every entry at the first try, which the processor can foresee. */
  SlotsPerEntry = 4,
  FewestEntries = 64,
  /** A longer search is left to a `Map`, so that no file can make it quadratic. */
  MostProbes = 8,
}

/** Makes the memory for a pool of up to `count` entries. */
export function createTables(count: number): PoolTables {
  const capacity = capacityFor(count);
  return {
    tags: new Uint8Array(capacity),
    keys: new Int32Array(capacity),
    slots: new Uint16Array(Size.SlotsPerEntry * capacity),
    members: new Uint16Array(capacity),
  };
}

/**
 * Finds the index of a text, or of an entry that is made of others. A `Map` reads all of each text
 * to hash it, which took longer than the rest of `encode`. This looks at a few characters, and an
 * equal text is usually the same object.
 *
 * Each `claim` gives the index of an equal entry. If there is none it gives `index`, which it notes
 * unless that is 0.
 */
export class PoolIndex {
  readonly tags: Uint8Array;
  readonly #keys: Int32Array;
  readonly #slots: Uint16Array;
  readonly #members: Uint16Array;
  readonly #texts: string[];
  /** How many entries the part of the tables that is in use has room for. A power of two. */
  #capacity = 0;
  #overflow: Map<string | number, number> | undefined;

  /** `length` is that of the pool, which may grow. */
  constructor(tables: PoolTables, length: number) {
    this.tags = tables.tags;
    this.#keys = tables.keys;
    this.#slots = tables.slots;
    this.#members = tables.members;
    this.#texts = new Array<string>(length);
    this.clear(length);
  }

  /** Forgets all but the tags. */
  clear(length: number): void {
    this.#capacity = capacityFor(length);
    this.#slots.fill(0, 0, Size.SlotsPerEntry * this.#capacity);
    this.#members.fill(0, 0, this.#capacity);
    this.#overflow = undefined;
  }

  /** Makes room for a pool that has grown to a length. */
  reserve(length: number): void {
    if (length <= this.#capacity) return;
    const overflow = this.#overflow;
    const indexes = this.#slots.slice(0, Size.SlotsPerEntry * this.#capacity);
    this.clear(2 * length);
    this.#overflow = overflow;
    for (const index of indexes) {
      if (index === 0) continue;
      const tag: Tag = this.tags[index];
      if (tag <= Tag.Unicode) this.claimText(this.#texts[index], index);
      else this.claimLink(tag, this.#keys[index], index);
    }
  }

  claimText(text: string, index: number): number {
    const key = hashOf(text);
    const slots = this.#slots;
    const mask = Size.SlotsPerEntry * this.#capacity - 1;
    for (let probe = 0; probe < Size.MostProbes; probe++) {
      const slot = (key + probe) & mask;
      const found = slots[slot];
      if (found === 0) return this.#note(text, key, index, slot);
      if (
        this.#keys[found] === key &&
        this.#texts[found] === text &&
        this.tags[found] <= Tag.Unicode
      )
        return found;
    }
    return this.#note(text, key, index, -1);
  }

  /** Lets an entry answer to a second text, unless another has that. */
  claimAlias(text: string, index: number): void {
    if (this.claimText(text, 0) !== 0) return;
    (this.#overflow ??= new Map()).set(text, index);
    // An entry that was equal to an earlier one has no text yet.
    this.#texts[index] ??= text;
  }

  /** `key` has the entry's two fields, of which the first is 0 if it has only one. */
  claimLink(tag: Tag, key: number, index: number): number {
    const start = Math.imul(key ^ (tag << 11), 0x9e3779b1) >>> 14;
    const slots = this.#slots;
    const mask = Size.SlotsPerEntry * this.#capacity - 1;
    for (let probe = 0; probe < Size.MostProbes; probe++) {
      const slot = (start + probe) & mask;
      const found = slots[slot];
      if (found === 0) return this.#note(tag, key, index, slot);
      if (this.#keys[found] === key && this.tags[found] === (tag as number)) return found;
    }
    return this.#note(tag, key, index, -1);
  }

  /** Lets {@link findMember} find a member that has been claimed, as have all its parts. */
  noteMember(index: number): void {
    const keys = this.#keys;
    const texts = this.#texts;
    const nameAndType = keys[keys[index] & 0xffff];
    const owner = texts[keys[keys[index] >>> 16]];
    const hash = memberHash(owner, texts[nameAndType >>> 16], texts[nameAndType & 0xffff]);
    this.#members[hash & (this.#capacity - 1)] = index;
  }

  /** Finds most members in one step, where their texts and parts take six. It gives 0 for the rest. */
  findMember(tag: number, { owner, name, descriptor }: MemberConstant): number {
    if (typeof owner !== "string" || typeof name !== "string" || typeof descriptor !== "string")
      return 0;
    const keys = this.#keys;
    const texts = this.#texts;
    const index = this.#members[memberHash(owner, name, descriptor) & (this.#capacity - 1)];
    if (index === 0 || this.tags[index] !== tag) return 0;
    const nameAndType = keys[keys[index] & 0xffff];
    const isFound =
      texts[nameAndType >>> 16] === name &&
      texts[nameAndType & 0xffff] === descriptor &&
      texts[keys[keys[index] >>> 16]] === owner;
    return isFound ? index : 0;
  }

  /** Ends a search that has come to an empty slot, or with -1 to none. `what` is a text or a tag. */
  #note(what: string | Tag, key: number, index: number, slot: number): number {
    const found = this.#overflow === undefined ? 0 : this.#findInOverflow(what, key);
    if (found !== 0 || index === 0) return found;
    this.#keys[index] = key;
    if (typeof what === "string") this.#texts[index] = what;
    if (slot >= 0) this.#slots[slot] = index;
    else (this.#overflow ??= new Map()).set(overflowKey(what, key), index);
    return index;
  }

  #findInOverflow(what: string | Tag, key: number): number {
    return this.#overflow?.get(overflowKey(what, key)) ?? 0;
  }
}

/** The key of an entry that has two fields. */
export function keyOf(first: number, second: number): number {
  return (first << 16) | second;
}

function capacityFor(count: number): number {
  const most = 2 ** 16;
  return Math.min(most, 1 << (32 - Math.clz32(count | (Size.FewestEntries - 1))));
}

function overflowKey(what: string | Tag, key: number): string | number {
  return typeof what === "string" ? what : 32 * key + what;
}

function hashOf(text: string): number {
  const { length } = text;
  if (length === 0) return 0;
  const middle = unitAt(text, length >> 1);
  const hash = (length << 16) ^ (middle << 8) ^ unitAt(text, length > 1 ? length - 2 : 0);
  return Math.imul(hash, 0x9e3779b1) >>> 12;
}

function memberHash(owner: string, name: string, descriptor: string): number {
  const { length } = name;
  const ends = length === 0 ? 0 : unitAt(name, length - 1) ^ (unitAt(name, length >> 1) << 4);
  const key = (owner.length << 24) ^ (descriptor.length << 17) ^ (length << 11) ^ ends;
  return Math.imul(key, 0x9e3779b1) >>> 15;
}
