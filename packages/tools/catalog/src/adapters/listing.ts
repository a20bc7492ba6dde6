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
  { maxItems, maxInflatedSize }: ReadLimits,
): string {
  const isLimited = maxItems === undefined && maxInflatedSize === undefined;
  const limit = isLimited ? FREE_CHARACTERS + CHARACTERS_FOR_EACH_BYTE * fileSize : Infinity;
  let listing = "";
  for (const value of values) {
    listing += format(value, limit - listing.length) + ending;
    if (listing.length <= limit) continue;
    const reason = `the listing passes ${limit} characters, the most for a file of this size`;
    throw new InputError(`${reason}; set --max-inflated-size to print it`);
  }
  return listing;
}
