import type { Datum } from "../machine/values.js";
import type { Type } from "../model.js";
import { formatType } from "../types.js";
import { Slot } from "./expressions.js";
import { At, CELL_SIZE, Kind, tagOf } from "./layout.js";

const MAX_TYPES = 2 ** 16;

/** The cells and the types that a program's code names. */
export class Pool {
  /** What each cell starts a run with, after those of the program's constants. */
  readonly values: Datum[] = [];
  readonly types: Type[] = [];
  readonly #literals = new Map<Datum, Slot>();
  readonly #tags = new Map<Type, number>();
  readonly #numbers = new Map<string, number>();

  constructor(private readonly constantCount: number) {}

  /** The address after the last cell. */
  get end(): number {
    return At.Pool + CELL_SIZE * (this.constantCount + this.values.length);
  }

  constant(index: number): Slot {
    return new Slot(At.Pool).plus(index);
  }

  /** A new cell. Only a list needs its type. */
  add(value: Datum, type: Type = "float"): Slot {
    const slot = new Slot(this.end);
    this.values.push(value);
    this.types.push(type);
    return slot;
  }

  /** A cell that holds a number, a string or nil, and is never written. */
  literal(value: Datum): Slot {
    if (Object.is(value, -0)) return this.add(value);
    const slot = this.#literals.get(value) ?? this.add(value);
    this.#literals.set(value, slot);
    return slot;
  }

  /** The tag of the lists or structs of a type. A cell has it only if its value is of that type. */
  tagOf(type: Type): number {
    let tag = this.#tags.get(type);
    if (tag === undefined) {
      const name = formatType(type);
      const number = this.#numbers.get(name) ?? this.#numbers.size;
      if (number >= MAX_TYPES) throw new RangeError("the program has too many types");
      this.#numbers.set(name, number);
      tag = tagOf(typeof type === "object" && "list" in type ? Kind.List : Kind.Struct, number);
      this.#tags.set(type, tag);
    }
    return tag;
  }
}
