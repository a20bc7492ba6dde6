import type { PathStep } from "@vm/binary";
import type { PoolLayout } from "../model/index.js";
import type { Label, Output } from "./output.js";
import { RecordedUses } from "./uses.js";

interface Entry<Value> extends Label {
  value: Value;
  key: string;
  /** Where the model first has it, for an error. */
  path: PathStep[];
}

/** Values that are written once, after whatever points at them. */
export class PoolWriter<Value> {
  readonly entries: Entry<Value>[] = [];
  readonly #singles = new Map<string, Label>();
  readonly #runs = new Map<string, Label>();
  /** Values inside other structures, by the position that a recorded use has for each. */
  readonly #included = new Map<number, Label & { key: string }>();
  readonly #uses: RecordedUses;

  constructor(
    readonly output: Output,
    /** A text that is equal for equal values. */
    readonly keyOf: (value: Value) => string,
    layout?: PoolLayout<Value>,
  ) {
    output.field("layout", () => {
      const path = [...output.path];
      for (const value of layout?.entries ?? []) this.#append(value, keyOf(value), path);
    });
    this.#uses = new RecordedUses(output, "layout.uses", layout?.uses);
  }

  /** Before any use: adds a value that the caller places, and only a recorded use can name. */
  include(value: Value): Label {
    const label = { key: this.keyOf(value), at: undefined };
    this.#included.set(this.entries.length + this.#included.size, label);
    return label;
  }

  /** The place of one value, or of several in a row. */
  use(values: readonly Value[]): Label {
    const keys = values.map(this.keyOf);
    const recorded = this.#uses.next();
    const included = this.#included.get(recorded);
    if (included && included.key === keys[0]) return included;
    const isThere = (key: string, at: number): boolean =>
      this.entries.at(recorded + at)?.key === key;
    if (recorded >= 0 && keys.every(isThere)) return this.entries[recorded];
    const runKey = keys.length > 1 ? keys.join() : undefined;
    const known = runKey === undefined ? this.#singles.get(keys[0]) : this.#runs.get(runKey);
    if (known) return known;

    const path = [...this.output.path];
    const [first] = values.map((value, at) => this.#append(value, keys[at], path));
    if (runKey !== undefined) this.#runs.set(runKey, first);
    return first;
  }

  write(alignment: number, write: (value: Value, position: number) => void): void {
    for (const [position, entry] of this.entries.entries()) {
      this.output.place(entry, alignment);
      this.output.within(entry.path, () => write(entry.value, position));
    }
  }

  #append(value: Value, key: string, path: PathStep[]): Label {
    const entry = { value, key, path, at: undefined };
    this.entries.push(entry);
    if (!this.#singles.has(key)) this.#singles.set(key, entry);
    return entry;
  }
}
