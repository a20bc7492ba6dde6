import type { Input, Pointer } from "./input.js";

/** A table that may have an entry more than once. It notes which of them each use names. */
export class TableReader<Entry> {
  readonly entries: Entry[] = [];
  readonly #positions = new Map<number, number>();
  readonly #firsts = new Map<string, number>();
  /** For each entry, the position of the first that equals it. */
  readonly #originals: number[] = [];
  readonly #uses: number[] = [];

  /** `what` names an entry in errors. */
  constructor(readonly what: string) {}

  /** `key` is a short text that is equal for equal entries. */
  add(offset: number, key: string, entry: Entry): Entry {
    const position = this.entries.push(entry) - 1;
    if (!this.#firsts.has(key)) this.#firsts.set(key, position);
    this.#originals.push(this.#firsts.get(key) ?? position);
    this.#positions.set(offset, position);
    return entry;
  }

  use(input: Input, pointer: Pointer): Entry {
    return this.useAt(input.resolve(this.#positions, pointer, this.what));
  }

  useAt(position: number): Entry {
    this.#uses.push(position);
    return this.entries[position];
  }

  /** The position for each use, unless each names the first entry of its value. */
  get uses(): number[] | undefined {
    return this.#uses.some((use) => this.#originals[use] !== use) ? this.#uses : undefined;
  }
}
