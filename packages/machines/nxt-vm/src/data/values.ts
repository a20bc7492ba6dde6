import { SCALARS, type Item, type PlainValue } from "@vm/nxt-rxe";
import { Reader, Writer } from "@vm/binary";
import { isAggregate, isInteger, isNumeric, isSigned, narrow, narrowFloat } from "./scalars.js";
import { Order, orderOf, orderOfIntegers, refuse, toInteger, type Kind } from "./scalars.js";

// A value is a number, or a list of a cluster's fields or an array's elements. No two variables
// ever share a list, so every operation here returns new ones.

/** An operation on scalars, given the types of its destination and its sources. */
export interface Lifted {
  (destination: Kind, ...sources: Kind[]): (...values: number[]) => number;
  /** Whether it only copies between integer arrays of one type, as a move does. */
  copiesArrays?: boolean;
}

/** Makes a destination's new value from two sources. `old` is what it holds so far, if anything. */
export type Mapper = (left: PlainValue, right: PlainValue, old?: PlainValue) => PlainValue;

/** Makes a destination's new value from one source. */
export type Converter = (value: PlainValue, old?: PlainValue) => PlainValue;

export const partOf = (item: Item, index: number): Item =>
  item.parts[item.kind === "array" ? 0 : index];

export function describe(item: Item): string {
  return item.kind === "array" ? `${describe(item.parts[0])}[]` : item.kind;
}

function mismatch(...items: Item[]): never {
  return refuse(`the types ${items.map(describe).join(" and ")} do not go together`);
}

/** What stands in for memory that the firmware has allocated and not written. */
function blank({ kind, parts }: Item): PlainValue {
  if (kind === "cluster") return parts.map(blank);
  return kind === "array" ? [] : 0;
}

/**
 * Applies a scalar operation through arrays and clusters, by the firmware's rules. A scalar source
 * goes with every part of the destination, but scalars alone leave an aggregate as it is.
 */
export function lift(operation: Lifted, target: Item, left: Item, right = left): Mapper {
  if (isAggregate(left) || isAggregate(right)) {
    if (!isAggregate(target)) mismatch(target, isAggregate(left) ? left : right);
    return (target.kind === "array" ? liftArray : liftCluster)(operation, target, left, right);
  }
  if ([target, left, right].some(({ kind }) => kind === "mutex")) mismatch(target, left);
  if (isAggregate(target)) return (_left, _right, old) => old ?? blank(target);
  return operation(target.kind, left.kind, right.kind) as Mapper;
}

/**
 * The result is as long as the shortest array among the sources. The firmware does not step
 * through a cluster here, so its first field goes with every element.
 */
function liftArray(operation: Lifted, target: Item, left: Item, right: Item): Mapper {
  if (operation.copiesArrays && isSameIntegerArray(target, left)) return copyArray;
  const [isLeftArray, isRightArray] = [left.kind === "array", right.kind === "array"];
  if (!isLeftArray && !isRightArray) mismatch(target, isAggregate(left) ? left : right);
  const inner = (source: Item): Item => sourceAt(target, source, 0);
  const map = lift(operation, target.parts[0], inner(left), inner(right));
  return (a, b, old) => {
    const length = Math.min(
      isLeftArray ? (a as PlainValue[]).length : Infinity,
      isRightArray ? (b as PlainValue[]).length : Infinity,
    );
    const result: PlainValue[] = [];
    for (let at = 0; at < length; at++) {
      const [first, second] = [valueAt(a, isLeftArray ? at : 0), valueAt(b, isRightArray ? at : 0)];
      result.push(map(first, second, (old as PlainValue[] | undefined)?.[at]));
    }
    return result;
  };
}

/** Each field goes with a cluster's field or an array's element, which is how NXC fills a struct. */
function liftCluster(operation: Lifted, target: Item, left: Item, right: Item): Mapper {
  const fields = target.parts.map((part, at): Mapper => {
    const [first, second] = [sourceAt(target, left, at), sourceAt(target, right, at)];
    const map = lift(operation, part, first, second);
    const pick = (value: PlainValue, item: Item): PlainValue =>
      Array.isArray(value) && at >= value.length ? blank(item) : valueAt(value, at);
    return (a, b, old) =>
      map(pick(a, first), pick(b, second), (old as PlainValue[] | undefined)?.[at]);
  });
  return (a, b, old) => fields.map((field) => field(a, b, old));
}

/** The type of what a source gives to one part of a destination. */
function sourceAt(target: Item, source: Item, at: number): Item {
  if (!isAggregate(source)) return source;
  return source.parts.at(source.kind === "array" ? 0 : at) ?? mismatch(target, source);
}

function valueAt(value: PlainValue, at: number): PlainValue {
  return typeof value === "number" ? value : value[at];
}

const copyArray = (value: PlainValue): PlainValue => (value as number[]).slice();

const cast = (target: Kind, source: Kind): ((value: number) => number) =>
  source === "float" ? (value) => narrowFloat(value, target) : (value) => narrow(value, target);

const MOVE: Lifted = /* @__PURE__ */ Object.assign(cast, { copiesArrays: true });

/** Copies a value of one type as another. */
export function converter(target: Item, source: Item): Converter {
  const map = lift(MOVE, target, source);
  return (value, old) => map(value, value, old);
}

function isSameIntegerArray(a: Item, b: Item): boolean {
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
