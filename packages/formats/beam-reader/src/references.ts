import { DecodeError, formatPath, type PathStep, type Reader } from "@vm/binary";

/**
 * The highest index into one table that a chunk uses. Chunks come in any order, so it can be
 * checked only when all are read.
 */
export class HighestIndex {
  #index = -1;
  #offset = 0;
  #path: PathStep[] = [];

  constructor(
    readonly table: string,
    /** The index of the table's first entry. */
    readonly first: number,
  ) {}

  /** Returns the index, which was read at `offset` for the field `name`. */
  note(reader: Reader, index: number, offset: number, name?: string): number {
    if (index > this.#index) {
      this.#index = index;
      this.#offset = offset;
      this.#path = name ? [...reader.path, name] : [...reader.path];
    }
    return index;
  }

  check(count: number): void {
    if (this.#index < this.first + count) return;
    const reason = `there is no ${this.table} ${this.#index}: the table has ${count}`;
    throw new DecodeError("invalid", this.#offset, formatPath(this.#path), reason);
  }
}
