import { fieldsOf } from "../lists.js";
import type { Value } from "../model.js";

/** Higher tags are for functions, objects and lazy values. */
export const LAST_CONSTRUCTOR_TAG = 245;
/** A lazy value that has not been forced. */
export const LAZY_TAG = 246;
/** A lazy value that has been forced, where the result could be mistaken for something else. */
export const FORWARD_TAG = 250;
/** OCaml follows no more of these, since they may form a cycle. */
const MAX_FORWARDS = 1000;

/** Undefined for a value that is no block of fields. */
export function tagOf(value: Value): number | undefined {
  if (typeof value !== "object") return undefined;
  return Array.isArray(value) ? 0 : value.type === "block" ? value.tag : undefined;
}

export function blockOf(tag: number, fields: Value[]): Value {
  return tag === 0 ? fields : { type: "block", tag, fields };
}

/** The result of a forced lazy value, and any other value itself. */
export function forced(start: Value): Value {
  let value = start;
  for (let count = 0; count < MAX_FORWARDS && tagOf(value) === FORWARD_TAG; count++)
    value = fieldsOf(value)?.at(0) ?? 0;
  return value;
}
