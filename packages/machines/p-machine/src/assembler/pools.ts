import { decodeLatin1 } from "@vm/binary";
import { stringOf } from "../constants.js";
import { formatRealConstant } from "../format.js";
import type { Executable, Pool } from "../model.js";
import { readInteger, readReal, readSet, readString } from "./literals.js";
import type { Scanner } from "./scanner.js";

/** A literal that is ready for its pool. */
interface Entry {
  /** What equal constants have in common. */
  key: string;
  /** How many values of q it takes. */
  size: number;
  store(): void;
}

/** Fills a file's pools in the order of first use. */
export class Pools {
  readonly #known = new Map<string, number>();
  readonly #sizes = { strings: 0, sets: 0, reals: 0, integers: 0 };

  constructor(private readonly file: Executable) {}

  /** Reads a literal and returns its q. It shares the entry of an equal one, if it may. */
  read(scanner: Scanner, pool: Pool, mayShare = true): number {
    return this.#add(pool, this.#readEntry(scanner, pool), mayShare);
  }

  /** The q of an integer. */
  integer(value: number): number {
    return this.#add("integers", this.#integerEntry(value), true);
  }

  #add(pool: Pool, entry: Entry, mayShare: boolean): number {
    const key = `${pool} ${entry.key}`;
    const known = this.#known.get(key);
    if (known !== undefined && mayShare) return known;
    const q = this.#sizes[pool];
    this.#sizes[pool] += entry.size;
    this.#known.set(key, known ?? q);
    entry.store();
    return q;
  }

  #integerEntry(value: number): Entry {
    return { key: String(value), size: 1, store: () => this.file.integers.push(value) };
  }

  #readEntry(scanner: Scanner, pool: Pool): Entry {
    const { strings, sets, reals } = this.file;
    switch (pool) {
      case "strings": {
        const bytes = readString(scanner);
        const store = (): number => strings.push(stringOf(bytes));
        return { key: decodeLatin1(bytes), size: bytes.length + 1, store };
      }
      case "sets": {
        const elements = readSet(scanner);
        return { key: elements.join(), size: 1, store: () => sets.push(elements) };
      }
      case "reals": {
        const real = readReal(scanner);
        return { key: formatRealConstant(real), size: 1, store: () => reals.push(real) };
      }
      case "integers":
        return this.#integerEntry(readInteger(scanner));
    }
  }
}
