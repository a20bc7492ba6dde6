import { clamp } from "@vm/binary";
import { GuestError } from "@vm/machine";
import type { Item } from "@vm/nxt-rxe";

export type Kind = Item["kind"];

/** How an integer type is cut from 32 bits: `((value << shift) >> shift) & mask`. */
export const WIDTHS: Partial<Record<Kind, [shift: number, mask: number]>> = {
  ubyte: [0, 0xff],
  sbyte: [24, -1],
  uword: [0, 0xffff],
  sword: [16, -1],
  ulong: [0, -1],
  slong: [0, -1],
};

const INT_MAX = 0x7fffffff;

export const isInteger = ({ kind }: Item): boolean => kind in WIDTHS;
export const isNumeric = (item: Item): boolean => isInteger(item) || item.kind === "float";
export const isAggregate = ({ kind }: Item): boolean => kind === "array" || kind === "cluster";
export const isSigned = (kind: Kind): boolean => kind.startsWith("s");

/** Ends the program with the firmware's "bad argument". */
export function refuse(reason: string): never {
  throw new GuestError("argument", reason);
}

/** C's cast of a float to a signed 32-bit integer, which saturates on the brick's processor. */
export function truncate(value: number): number {
  return clamp(value, ~INT_MAX, INT_MAX) | 0;
}

/** What the firmware makes of a number where it wants an integer. Halves go away from zero. */
export function toInteger(value: number, kind: Kind): number {
  return kind === "float" ? truncate(Math.fround(value + (value < 0 ? -0.5 : 0.5))) : value | 0;
}

/** The value that a variable of some type has once an integer is stored in it. */
export function narrow(value: number, kind: Kind): number {
  switch (kind) {
    case "float":
      return Math.fround(value);
    case "ubyte":
      return value & 0xff;
    case "sbyte":
      return (value << 24) >> 24;
    case "uword":
      return value & 0xffff;
    case "sword":
      return (value << 16) >> 16;
    case "slong":
      return value | 0;
    case "void":
      return 0;
    default:
      return value >>> 0;
  }
}

/** The value that a variable of some type has once a float is stored in it. */
export function narrowFloat(value: number, kind: Kind): number {
  return kind === "float" ? Math.fround(value) : narrow(truncate(value), kind);
}

/** The three outcomes of a comparison, as bits. */
export enum Order {
  Less = 1,
  Equal = 2,
  Greater = 4,
  /** Only "not equal" holds of a float that is not a number. */
  Unordered = 8,
}

/** The outcomes for which each comparison holds. */
export const HOLDS_FOR = {
  lt: Order.Less,
  gt: Order.Greater,
  le: Order.Less | Order.Equal,
  ge: Order.Greater | Order.Equal,
  eq: Order.Equal,
  ne: Order.Less | Order.Greater | Order.Unordered,
};

export function orderOf(left: number, right: number): Order {
  if (left === right) return Order.Equal;
  return left < right ? Order.Less : left > right ? Order.Greater : Order.Unordered;
}

/** One unsigned operand, however narrow, makes both unsigned. */
export function orderOfIntegers(left: number, right: number, areSigned: boolean): Order {
  return areSigned ? orderOf(left | 0, right | 0) : orderOf(left >>> 0, right >>> 0);
}
