import { elementsOf, MAX_CHARACTER, type Constants } from "../constants.js";
import { formatReal, formatSet, formatText } from "../format.js";
import type { Layout } from "./layout.js";

/** What a cell holds. Up to `Return` it is an ordinal. Snapshots store these numbers. */
export enum Kind {
  /** Nothing has been stored. It reads as the zero of any type. */
  Unset,
  Address,
  Boolean,
  Character,
  Integer,
  /** The last cell of a mark, until `cup` puts the return address there. */
  Mark,
  Return,
  Real,
  String,
  Set,
}

/** The kind of each type that has values, by the type's number. */
export const KINDS: readonly Kind[] = [
  Kind.Address,
  Kind.Boolean,
  Kind.Character,
  Kind.Integer,
  Kind.Real,
  Kind.String,
  Kind.Set,
];

const KIND_NAMES = [
  "unset value",
  "address",
  "boolean",
  "character",
  "integer",
  "mark",
  "return address",
  "real",
  "string",
  "set",
];
const LONGEST_STRING = 24;
const PAGE_CELLS = 4096;

/** Whether a kind is stored as a 32-bit integer. */
export function isOrdinal(kind: Kind): boolean {
  return kind <= Kind.Return;
}

/** The machine's memory: one value to a cell, whatever its type. */
export class Store {
  /** How many cells there are. */
  readonly size: number;
  /** The {@link Kind} of each cell. */
  kinds!: Uint8Array;
  /** The bits of each cell that is a set. */
  sets!: BigUint64Array;
  /** The same bytes as doubles, and as two words to a cell. All of an unset cell's are zero. */
  #reals!: Float64Array;
  #words!: Int32Array;

  constructor(
    private readonly layout: Layout,
    buffer: ArrayBuffer,
    private readonly constants: Constants,
  ) {
    this.size = layout.size;
    this.#view(buffer);
  }

  /** The value of a cell that is no set. A string's is its offset among the constants. */
  valueAt(address: number): number {
    return this.kinds[address] === Kind.Real ? this.#reals[address] : this.#words[2 * address];
  }

  /** Fills a cell with anything but a set. */
  put(address: number, kind: Kind, value: number): void {
    this.kinds[address] = kind;
    if (kind === Kind.Real) this.#reals[address] = value;
    else if (kind === Kind.Unset) this.#reals[address] = 0;
    else this.#words[2 * address] = value;
  }

  /** Copies a cell. */
  copy(from: number, to: number): void {
    const words = this.#words;
    this.kinds[to] = this.kinds[from];
    words[2 * to] = words[2 * from];
    words[2 * to + 1] = words[2 * from + 1];
  }

  /** Makes the cells from `start` to before `end` unset. */
  clear(start: number, end: number): void {
    this.kinds.fill(Kind.Unset, start, end);
    this.#reals.fill(0, start, end);
  }

  /** Goes on in a buffer of zeros. Pages of unset cells are not touched, and so take no memory. */
  moveTo(buffer: ArrayBuffer): void {
    const { kinds, sets } = this;
    this.#view(buffer);
    for (let start = 0; start < this.size; start += PAGE_CELLS) {
      const page = kinds.subarray(start, start + PAGE_CELLS);
      if (isUnset(page)) continue;
      this.kinds.set(page, start);
      this.sets.set(sets.subarray(start, start + PAGE_CELLS), start);
    }
  }

  /** A cell as it would be written in a source. An address is `@7`, and an unset cell `?`. */
  show(address: number): string {
    const value = this.valueAt(address);
    const kind: Kind = this.kinds[address];
    switch (kind) {
      case Kind.Unset:
        return "?";
      case Kind.Address:
        return `@${value}`;
      case Kind.Boolean:
        return String(value !== 0);
      case Kind.Character:
        return value >= 0 && value <= MAX_CHARACTER
          ? formatText(Uint8Array.of(value))
          : `#${value}`;
      case Kind.Mark:
        return "mark";
      case Kind.Integer:
      case Kind.Return:
        return String(value);
      case Kind.Real:
        return formatReal(value);
      case Kind.String: {
        const bytes = this.constants.stringAt(value);
        const shown = formatText(bytes.subarray(0, LONGEST_STRING));
        return bytes.length > LONGEST_STRING ? `${shown}…` : shown;
      }
      case Kind.Set:
        return formatSet(elementsOf(this.sets[address]));
    }
  }

  /** A cell in a sentence, such as "the real 2.5". */
  describe(address: number): string {
    const kind = this.kinds[address];
    if (kind === Kind.Unset) return "an unset value";
    return kind === Kind.Mark
      ? "the mark of a call"
      : `the ${KIND_NAMES[kind]} ${this.show(address)}`;
  }

  #view(buffer: ArrayBuffer): void {
    const { size, kindsAt } = this.layout;
    this.kinds = new Uint8Array(buffer, kindsAt, size);
    this.sets = new BigUint64Array(buffer, 0, size);
    this.#reals = new Float64Array(buffer, 0, size);
    this.#words = new Int32Array(buffer, 0, 2 * size);
  }
}

function isUnset(kinds: Uint8Array): boolean {
  for (let at = 0; at < kinds.length; at++) if (kinds[at] !== Kind.Unset) return false;
  return true;
}
