import { crc32, encodeModifiedUtf8 } from "@vm/binary";
import type { ConstantPool, PoolEntry, RawAttribute } from "../model/index.js";
import { LAYOUTS } from "./tags.js";

/**
 * Tells whether the indexes that a damaged attribute may hold still name the same constants. An
 * entry counts by its `original`, since an edit of its `value` is meant for every use.
 */
export class PoolChecksums {
  readonly #pool: ConstantPool;
  readonly #known = new Map<number, number>();

  /** The pool's own indexes must be sound. */
  constructor(pool: ConstantPool) {
    this.#pool = pool;
  }

  /** A checksum of each entry below `length` whose index is anywhere in the attribute's data. */
  ofEntriesNamedBy({ name, data }: Pick<RawAttribute, "name" | "data">, length: number): number {
    const indexes = new Set<number>();
    data.forEach((byte, at) => {
      if (at > 0) indexes.add((data[at - 1] << 8) | byte);
      // The index of `ldc` is a single byte.
      if (name === "Code") indexes.add(byte);
    });
    const named = [...indexes].filter((index) => index < length);
    return checksumOf(named.map((index) => this.#ofIndex(index)));
  }

  #ofIndex(index: number): number {
    const entry = this.#pool[index];
    const checksum = this.#known.get(index) ?? (entry ? this.#ofEntry(entry) : 0);
    this.#known.set(index, checksum);
    return checksum;
  }

  #ofEntry(entry: PoolEntry): number {
    if ("value" in entry) return checksumOf([entry.kind, entry.original ?? entry.value]);
    const fields = entry as unknown as Record<string, number>;
    const parts = LAYOUTS[entry.kind].map(([name, , target]) =>
      target ? this.#ofIndex(fields[name]) : fields[name],
    );
    return checksumOf([entry.kind, ...parts]);
  }
}

function checksumOf(parts: (string | number | bigint)[]): number {
  return crc32(encodeModifiedUtf8(parts.join(" ")));
}
