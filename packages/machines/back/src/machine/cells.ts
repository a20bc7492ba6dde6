import { countOf } from "@vm/asm";
import { narrowInteger } from "@vm/binary";
import { GuestError } from "@vm/machine";

/** A number if that is exact, and otherwise a `bigint` of 64 bits. */
export type Cell = number | bigint;

/** What a variable holds before it is bound. */
export const UNBOUND = Infinity;
/** Up to 64 bytes V8 keeps an array on its own heap, which matters with many threads. */
const INITIAL_SIZE = 8;
/** A cell whose upper half is nearer to zero than this is exact as a double. */
const EXACT_HALF = 2 ** 21 - 1;
const HALF = 2 ** 32;

/** Reads eight bytes, lowest first. Only a large cell costs a `bigint`. */
export function loadCell(view: DataView, at: number): Cell {
  const high = view.getInt32(at + 4, true);
  if (Math.abs(high) > EXACT_HALF) return narrowInteger(view.getBigInt64(at, true));
  return high * HALF + view.getUint32(at, true);
}

/** The reverse of {@link loadCell}. */
export function storeCell(view: DataView, at: number, cell: Cell): void {
  if (typeof cell === "bigint") return view.setBigInt64(at, cell, true);
  view.setInt32(at, cell, true);
  view.setInt32(at + 4, Math.floor(cell / HALF), true);
}

/** Cells as doubles. One that a double cannot hold is NaN there, and is kept beside them. */
export class Cells {
  values: Float64Array;
  #large: Map<number, bigint> | undefined;

  constructor(size: number) {
    this.values = new Float64Array(size);
  }

  get(index: number): Cell {
    const value = this.values[index];
    return Number.isNaN(value) ? (this.#large?.get(index) ?? 0) : value;
  }

  set(index: number, cell: Cell): void {
    const narrow = typeof cell === "bigint" ? narrowInteger(cell) : cell;
    this.values[index] = typeof narrow === "number" ? narrow : NaN;
    if (typeof narrow === "bigint") (this.#large ??= new Map()).set(index, narrow);
  }
}

/** A thread's stack. */
export class Stack extends Cells {
  depth = 0;

  constructor(readonly limit: number) {
    super(Math.min(limit, INITIAL_SIZE));
  }

  push(cell: Cell): void {
    if (this.depth === this.values.length) {
      if (this.depth >= this.limit)
        throw new GuestError(
          "stack-overflow",
          `the stack has passed its limit of ${this.limit} cells`,
        );
      const grown = new Float64Array(Math.min(this.limit, 2 * this.depth));
      grown.set(this.values);
      this.values = grown;
    }
    this.set(this.depth++, cell);
  }

  /** Takes cells off the top, and returns them from the lowest up. */
  take(count: number): bigint[] {
    if (count > this.depth) {
      throw new GuestError(
        "stack-underflow",
        `it needs ${countOf(count, "value")}, but the stack has ${this.depth || "none"}`,
      );
    }
    this.depth -= count;
    const taken: bigint[] = [];
    for (let at = 0; at < count; at++) taken.push(BigInt(this.get(this.depth + at)));
    return taken;
  }

  list(): Cell[] {
    return Array.from({ length: this.depth }, (_, at) => this.get(at));
  }
}
