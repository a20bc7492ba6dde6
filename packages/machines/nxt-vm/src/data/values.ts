import { SCALARS, type Item, type PlainValue } from "@vm/nxt-rxe";
import { Reader, Writer } from "@vm/binary";
import { isAggregate, isInteger, isNumeric, isSigned, narrow, narrowFloat } from "./scalars.js";
import { Order, orderOf, orderOfIntegers, refuse, toInteger, type Kind } from "./scalars.js";

// A value is a number, or a list of a cluster's fields or an array's elements. No two variables
// ever share a list, so every operation here returns new ones.

/** An operation on scalars, given the types of its destination and its sources. */
export type Lifted = (destination: Kind, ...sources: Kind[]) => (...values: number[]) => number;

export type Mapper = (left: PlainValue, right: PlainValue) => PlainValue;

const partOf = (item: Item, index: number): Item => item.parts[item.kind === "array" ? 0 : index];

export function describe(item: Item): string {
  return item.kind === "array" ? `${describe(item.parts[0])}[]` : item.kind;
}

function mismatch(...items: Item[]): never {
  return refuse(`the types ${items.map(describe).join(" and ")} do not go together`);
}

/**
 * Applies a scalar operation through arrays and clusters, once the types are found to allow it.
 * A scalar goes with every element, and an array is as long as the shortest source.
 */
export function lift(operation: Lifted, target: Item, left: Item, right = left): Mapper {
  const sources = [left, right];
  if (!sources.some(isAggregate)) {
    if (isAggregate(target) || [target, ...sources].some(({ kind }) => kind === "mutex")) {
      mismatch(target, left);
    }
    return operation(target.kind, left.kind, right.kind) as Mapper;
  }
  for (const source of sources.filter(isAggregate)) {
    if (source.kind !== target.kind || source.parts.length !== target.parts.length) {
      mismatch(target, source);
    }
  }
  const inner = (source: Item, at: number): Item =>
    isAggregate(source) ? source.parts[at] : source;
  const parts = target.parts.map((part, at) =>
    lift(operation, part, inner(left, at), inner(right, at)),
  );
  const lengthOf = (value: PlainValue): number => (Array.isArray(value) ? value.length : Infinity);
  const pick = (value: PlainValue, at: number): PlainValue =>
    Array.isArray(value) ? value[at] : value;
  return (a, b) => {
    const result: PlainValue[] = [];
    for (let at = 0, length = Math.min(lengthOf(a), lengthOf(b)); at < length; at++) {
      result.push(parts[parts.length > 1 ? at : 0](pick(a, at), pick(b, at)));
    }
    return result;
  };
}

export const cast: Lifted = (target, source) =>
  source === "float" ? (value) => narrowFloat(value, target) : (value) => narrow(value, target);

/** Copies a value of one type as another. */
export function converter(target: Item, source: Item): (value: PlainValue) => PlainValue {
  if (isSameIntegerArray(target, source)) return (value) => (value as number[]).slice();
  const map = lift(cast, target, source);
  return (value) => map(value, value);
}

export function isSameIntegerArray(a: Item, b: Item): boolean {
  return a.kind === "array" && b.kind === "array" && isInteger(a.parts[0]) && isSameType(a, b);
}

export function isSameType(a: Item, b: Item): boolean {
  const hasSameParts = (): boolean => a.parts.every((part, at) => isSameType(part, b.parts[at]));
  return a.kind === b.kind && a.parts.length === b.parts.length && hasSameParts();
}

/** Compares as a dictionary does. Floats are rounded first. */
export function comparer(left: Item, right: Item): (a: PlainValue, b: PlainValue) => Order {
  if (isNumeric(left) && isNumeric(right)) {
    const areSigned = [left, right].every(({ kind }) => kind === "float" || isSigned(kind));
    return (a, b) =>
      orderOfIntegers(
        toInteger(a as number, left.kind),
        toInteger(b as number, right.kind),
        areSigned,
      );
  }
  if (!isAggregate(left) || left.kind !== right.kind || left.parts.length !== right.parts.length) {
    mismatch(left, right);
  }
  const parts = left.parts.map((part, at) => comparer(part, right.parts[at]));
  return (first, second) => {
    const [a, b] = [first, second] as PlainValue[][];
    for (let at = 0; at < a.length && at < b.length; at++) {
      const order = parts[parts.length > 1 ? at : 0](a[at], b[at]);
      if (order !== Order.Equal) return order;
    }
    return orderOf(a.length, b.length);
  };
}

/** The leaves in order, with no padding and no lengths. */
export function flatten(item: Item, value: PlainValue): Uint8Array {
  const writer = new Writer({ littleEndian: true });
  const write = (part: Item, each: PlainValue): void => {
    if (Array.isArray(each)) each.forEach((inner, at) => write(partOf(part, at), inner));
    else if (part.kind !== "void") writer[accessOf(part)](each);
  };
  write(item, value);
  return writer.finish();
}

/** The inverse, for a value whose arrays are as long as those of `shape`. */
export function unflatten(item: Item, shape: PlainValue, bytes: Uint8Array): PlainValue {
  const reader = new Reader(bytes, { littleEndian: true });
  const read = (part: Item, each: PlainValue): PlainValue => {
    if (Array.isArray(each)) return each.map((inner, at) => read(partOf(part, at), inner));
    return part.kind === "void" ? 0 : reader[accessOf(part)]();
  };
  return read(item, shape);
}

function accessOf({ kind }: Item): "u8" | "i8" | "u16" | "i16" | "u32" | "i32" | "f32" {
  return SCALARS[kind as "ubyte"].access;
}
