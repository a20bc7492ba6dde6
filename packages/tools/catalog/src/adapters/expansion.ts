import { InputError } from "../errors.js";

/** Any model may have so many characters of text, and this many more for each value in it. */
const FREE_LENGTH = 2 ** 25;
const LENGTH_PER_VALUE = 64;

/**
 * Returns a model unless its JSON would be vast for its size. In memory all uses of a long constant
 * share one string, but JSON spells out each.
 */
export function checkExpansion<Model>(model: Model): Model {
  let [length, limit] = [0, FREE_LENGTH];
  const pending: unknown[] = [model];
  while (pending.length > 0) {
    const value = pending.pop();
    limit += LENGTH_PER_VALUE;
    if (typeof value === "string") length += value.length;
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) continue;
    for (const inner of Object.values(value)) pending.push(inner);
  }
  if (length <= limit) return model;
  throw new InputError(
    `the file repeats long constants, so that its JSON would pass ${limit} characters`,
  );
}
