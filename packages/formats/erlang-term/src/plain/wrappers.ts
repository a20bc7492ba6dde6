import { isTerm, mark, type Marked } from "../mark.js";
import type { Atom, ByteList, Float } from "../model.js";

/** An own, enumerable property, so that `{ ...object }` keeps it and JSON does not. */
export const ATOM_KEYS = Symbol.for("atom keys");
/** Unlike `instanceof`, this also knows the tuples of another copy of the package. */
const IS_TUPLE = Symbol.for("@vm/erlang-term tuple");

/** A tuple of plain values. It is an array, so `const [tag, value] = reply` reads it. */
export class TupleArray<T = unknown> extends Array<T> {
  /** @hidden */
  get [IS_TUPLE](): true {
    return true;
  }
}

/** An atom. */
export function atom(value: string): Marked<Atom> {
  return mark({ type: "atom", value });
}

/** A float, even if the value is whole. */
export function float(value: number): Marked<Float> {
  return mark({ type: "float", value });
}

/** A list of code points, which is what `"text"` means in Erlang. */
export function charlist(value: string): Marked<ByteList> {
  return mark({ type: "string", value });
}

/** A tuple of plain values, which stay as they are until they are packed. */
export function tupleOf<T extends unknown[]>(...elements: T): T & TupleArray<T[number]> {
  return toTuple(elements) as T & TupleArray<T[number]>;
}

export function toTuple<T>(elements: T[]): TupleArray<T> {
  const tuple = new TupleArray<T>(elements.length);
  for (let index = 0; index < elements.length; index++) tuple[index] = elements[index];
  return tuple;
}

/** A copy of an object, which stands for a map whose keys are atoms. A spread of it does too. */
export function atomKeys<T extends object>(fields: T): T {
  return { ...fields, [ATOM_KEYS]: true };
}

/** Whether a value is a wrapped atom, and if a name is given, that atom. */
export function isAtom(value: unknown, name?: string): value is Marked<Atom> {
  return isTerm(value) && value.type === "atom" && (name === undefined || value.value === name);
}

/** Whether a value is a tuple of plain values, and not a list. */
export function isTuple(value: unknown): value is TupleArray {
  return Array.isArray(value) && (value as Partial<TupleArray>)[IS_TUPLE] === true;
}

/** Whether a value is an object that stands for a map whose keys are atoms. */
export function hasAtomKeys(value: unknown): value is Record<string, unknown> {
  return (value as Record<symbol, unknown> | null | undefined)?.[ATOM_KEYS] === true;
}

/** The plain value of an atom. */
export function atomValue(name: string, isExact: boolean): boolean | null | string | Marked<Atom> {
  if (name === "nil") return null;
  if (name === "true" || name === "false") return name === "true";
  return isExact ? atom(name) : name;
}
