import type { ConstantPool, LinkEntry, NumberConstant, ValueEntry } from "../model/index.js";
import { numberKey } from "./numbers.js";
import { createTables, keyOf, PoolIndex, type PoolTables } from "./pool-index.js";
import { FIELD, hasTag, LAYOUTS, METHOD, REFERENCE_KINDS, Tag, tagOf } from "./tags.js";

/** Finds the first entry of a pool that has a given value. */
export class PoolLookup {
  /** It knows an entry that is made of others by what {@link firstEqual} gives for its parts. */
  readonly index: PoolIndex;
  /** Whether {@link claimAll} has found two equal entries. */
  hasRepeats = false;
  readonly #pool: ConstantPool;
  #numbers: Map<string | number, number> | undefined;
  /** For each index, that of one entry among those equal to it: the same one for them all. */
  readonly #firsts: (number | undefined)[] = [];

  /** It starts with no entry claimed. */
  constructor(pool: ConstantPool, tables: PoolTables = createTables(pool.length)) {
    this.#pool = pool;
    this.index = new PoolIndex(tables, pool.length);
  }

  /** Starts again, and claims every entry. The pool's indexes must be sound. */
  claimAll(): this {
    const pool = this.#pool;
    const { tags } = this.index;
    const edited: number[] = [];
    this.index.clear(pool.length);
    this.#numbers = undefined;
    this.#firsts.length = pool.length;
    pool.forEach((entry, index) => {
      tags[index] = tagOf(entry);
      if (!entry || tags[index] > (Tag.Double as number)) return;
      const { value, original = value } = entry as ValueEntry;
      const isEdited = !Object.is(value, original);
      if (isEdited) edited.push(index);
      const known = isEdited ? { ...entry, value: original } : entry;
      this.#firsts[index] = this.#claimValue(known as ValueEntry, index);
    });
    pool.forEach((entry, index) => {
      if (!entry) return;
      if (this.firstEqual(index) !== index) this.hasRepeats = true;
      else if (hasTag(FIELD | METHOD, tags[index])) this.index.noteMember(index);
    });
    // An edited entry answers to its new value too, unless another entry had that.
    for (const index of edited) {
      const entry = pool[index] as ValueEntry;
      if (typeof entry.value === "string") this.index.claimAlias(entry.value, index);
      else this.claimNumber(entry as NumberConstant, index);
    }
    return this;
  }

  /** It needs {@link claimAll}. */
  firstEqual(index: number): number {
    return (this.#firsts[index] ??= this.#claimLink(index));
  }

  /** The index of an equal number. If there is none, that is `index`, which is noted unless it is 0. */
  claimNumber(constant: NumberConstant, index: number): number {
    const numbers = (this.#numbers ??= new Map<string | number, number>());
    const key = numberKey(constant);
    const found = numbers.get(key);
    if (found === undefined && index !== 0) numbers.set(key, index);
    return found ?? index;
  }

  #claimValue(entry: ValueEntry, index: number): number {
    if (entry.kind !== "Utf8" && entry.kind !== "Unicode")
      return this.claimNumber(entry as NumberConstant, index);
    // An `original` that is no text stands for none.
    const text = typeof entry.value === "string" ? entry : (this.#pool[index] as typeof entry);
    return this.index.claimText(text.value, index);
  }

  #claimLink(index: number): number {
    const entry = this.#pool[index] as LinkEntry;
    const fields = entry as unknown as Record<string, number>;
    let key = 0;
    for (const [name, , target] of LAYOUTS[entry.kind]) {
      key = keyOf(key, target ? this.firstEqual(fields[name]) : plainField(entry));
    }
    return this.index.claimLink(tagOf(entry), key, index);
  }
}

/** The one field of an entry that is not an index. */
function plainField(entry: LinkEntry): number {
  if (entry.kind === "MethodHandle") return REFERENCE_KINDS.indexOf(entry.referenceKind);
  return "bootstrap" in entry ? entry.bootstrap : 0;
}
