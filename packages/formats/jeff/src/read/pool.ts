import type { PoolLayout } from "../model/index.js";
import type { Input, Pointer } from "./input.js";

/** Values that follow one another, and that only the offset of a value's start may name. */
export class PoolReader<Value> {
  readonly layout: PoolLayout<Value> = { entries: [], uses: [] };
  readonly #indexes = new Map<number, number>();
  readonly #included: Value[] = [];

  /** `what` names an entry in errors. */
  constructor(readonly what: string) {}

  read(input: Input, name: string, count: number, alignment: number, read: () => Value): this {
    input.checkCount(count, alignment, name);
    const { entries } = this.layout;
    input.path.push(name);
    for (let index = 0; index < count; index++) {
      input.align(alignment);
      this.#indexes.set(input.offset, index);
      entries.push(input.field(index, read));
    }
    input.path.pop();
    return this;
  }

  /** Adds a value that is part of another structure. It is counted after the entries. */
  include(offset: number, value: Value): void {
    this.#indexes.set(offset, this.layout.entries.length + this.#included.push(value) - 1);
  }

  has(offset: number): boolean {
    return this.#indexes.has(offset);
  }

  use(input: Input, pointer: Pointer): Value {
    const index = this.#indexOf(input, pointer);
    const { entries } = this.layout;
    return index < entries.length ? entries[index] : this.#included[index - entries.length];
  }

  useRun(input: Input, pointer: Pointer, length: number): Value[] {
    const index = this.#indexOf(input, pointer);
    const { entries } = this.layout;
    if (index + length > entries.length) {
      const reason = `expected ${length} values, but ${entries.length - index} are there`;
      input.fail("invalid", reason, pointer.at, pointer.name);
    }
    return entries.slice(index, index + length);
  }

  #indexOf(input: Input, pointer: Pointer): number {
    const index = input.resolve(this.#indexes, pointer, this.what);
    this.layout.uses.push(index);
    return index;
  }
}
