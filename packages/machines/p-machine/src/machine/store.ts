import { elementsOf, MAX_CHARACTER, type Constants } from "../constants.js";
import { formatReal, formatSet, formatText } from "../format.js";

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

/** Whether a kind is stored as a 32-bit integer. */
export function isOrdinal(kind: Kind): boolean {
  return kind <= Kind.Return;
}

/** The machine's memory: one value to a cell, whatever its type. */
export class Store {
  /** The {@link Kind} of each cell. */
  readonly kinds: Uint8Array;
  /** The value of each cell that is no set. A string's is its offset among the constants. */
  readonly values: Float64Array;
  /** The bits of each cell that is a set. */
  readonly sets: BigUint64Array;

  constructor(
    /** How many cells there are. */
    readonly size: number,
    private readonly constants: Constants,
  ) {
    this.kinds = new Uint8Array(size);
    this.values = new Float64Array(size);
    this.sets = new BigUint64Array(size);
  }

  /** Fills a cell with anything but a set. */
  put(address: number, kind: Kind, value: number): void {
    this.kinds[address] = kind;
    this.values[address] = value;
  }

  /** Copies a cell. */
  copy(from: number, to: number): void {
    this.put(to, this.kinds[from], this.values[from]);
    if (this.kinds[from] === Kind.Set) this.sets[to] = this.sets[from];
  }

  /** Makes the cells from `start` to before `end` unset. */
  clear(start: number, end: number): void {
    this.kinds.fill(Kind.Unset, start, end);
    this.values.fill(0, start, end);
  }

  /** A cell as it would be written in a source. An address is `@7`, and an unset cell `?`. */
  show(address: number): string {
    const value = this.values[address];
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
}
