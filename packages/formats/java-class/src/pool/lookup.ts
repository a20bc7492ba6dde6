import type { ConstantPool, NumberConstant, PoolEntry, TextEntry } from "../model/index.js";
import { numberKey } from "./numbers.js";
import { LAYOUTS, REFERENCE_KINDS, tagOf } from "./tags.js";

/** Finds the first entry of a pool that has a given value. The pool's indexes must be sound. */
export class PoolLookup {
  readonly #pool: ConstantPool;
  readonly #texts = new Map<string, number>();
  readonly #others = new Map<string | number, number>();
  /** For each index, that of one entry among those equal to it: the same one for them all. */
  readonly #firsts: (number | undefined)[];

  constructor(pool: ConstantPool) {
    this.#pool = pool;
    this.#firsts = new Array<number | undefined>(pool.length);
    pool.forEach((entry, index) => {
      if (!entry || !("value" in entry)) return;
      const { value, original = value } = entry;
      const known = Object.is(value, original) ? entry : { ...entry, value: original };
      this.#firsts[index] = this.claim(known as PoolEntry, index);
    });
    // An edited entry answers to its new value too, unless another entry had that.
    pool.forEach((entry, index) => {
      if (!entry) return;
      if (!("value" in entry)) this.firstEqual(index);
      else if (!Object.is(entry.value, entry.original)) this.claim(entry, index);
    });
  }

  firstEqual(index: number): number {
    return (this.#firsts[index] ??= this.claim(this.#pool[index] as PoolEntry, index));
  }

  find(entry: PoolEntry): number | undefined {
    return isText(entry) ? this.#texts.get(entry.value) : this.#others.get(this.#keyOf(entry));
  }

  /** The index of an equal entry. If there is none, the entry is noted as being at `index`. */
  claim(entry: PoolEntry, index: number): number {
    const map: Map<string | number, number> = isText(entry) ? this.#texts : this.#others;
    const key = isText(entry) ? entry.value : this.#keyOf(entry);
    const found = map.get(key);
    if (found === undefined) map.set(key, index);
    return found ?? index;
  }

  #keyOf(entry: PoolEntry): string | number {
    if ("value" in entry) return numberKey(entry as NumberConstant);
    const fields = entry as unknown as Record<string, number>;
    let key = 0;
    for (const [name, , target] of LAYOUTS[entry.kind]) {
      key = key * 2 ** 16 + (target ? this.firstEqual(fields[name]) : plainField(entry));
    }
    return key * 32 + tagOf(entry);
  }
}

function isText(entry: PoolEntry): entry is PoolEntry & TextEntry {
  return entry.kind === "Utf8" || entry.kind === "Unicode";
}

/** The one field of an entry that is not an index. */
function plainField(entry: PoolEntry): number {
  if (entry.kind === "MethodHandle") return REFERENCE_KINDS.indexOf(entry.referenceKind);
  return "bootstrap" in entry ? entry.bootstrap : 0;
}
