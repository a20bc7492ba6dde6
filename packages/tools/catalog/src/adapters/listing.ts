import type { ReadLimits } from "../adapter.js";
import { InputError } from "../errors.js";

const FREE_CHARACTERS = 2 ** 25;
const CHARACTERS_FOR_EACH_BYTE = 64;

/** How many characters of a value a summary shows. */
export const SUMMARY_LENGTH = 200;

/**
 * Prints each value of a file, followed by `ending`. Compressed data can print as thousands of
 * times its size, so the text has a limit that follows the file's size, unless the user sets one.
 */
export function listValues<Value>(
  values: Value[],
  format: (value: Value, maxLength: number) => string,
  ending: string,
  fileSize: number,
  limits: ReadLimits,
): string {
  let listing = "";
  for (const text of printValues(values, format, ending, fileSize, limits)) listing += text;
  return listing;
}

/** Like {@link listValues}, but gives each value's text as soon as it has that. */
export function* printValues<Value>(
  values: Iterable<Value>,
  format: (value: Value, maxLength: number) => string,
  ending: string,
  fileSize: number,
  { maxItems, maxInflatedSize }: ReadLimits,
): Generator<string> {
  const isLimited = maxItems === undefined && maxInflatedSize === undefined;
  const limit = isLimited ? FREE_CHARACTERS + CHARACTERS_FOR_EACH_BYTE * fileSize : Infinity;
  let length = 0;
  for (const value of values) {
    const text = format(value, limit - length) + ending;
    length += text.length;
    if (length > limit) {
      const reason = `the listing passes ${limit} characters, the most for a file of this size`;
      throw new InputError(`${reason}; set --max-inflated-size to print it`);
    }
    yield text;
  }
}
