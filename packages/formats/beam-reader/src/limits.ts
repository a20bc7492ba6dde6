/**
 * How many bytes of code and tables a file may hold. Each such byte becomes an object of the model,
 * and gzip can pack a thousand into one. A file that is not gzipped always stays within this.
 */
export function maxTableBytes(fileLength: number): number {
  return 2 ** 20 + 16 * fileLength;
}

/** What a chunk itself counts against that limit. */
export const TABLE_BYTES_PER_CHUNK = 100;

/**
 * A few bytes can name a long literal, so a small file can have a vast listing. It may take so many
 * characters from the file's tables, or as many as the option `maxInflatedSize` says.
 */
export const MAX_LISTING_LENGTH = 2 ** 25;

/** A listing shows so many bytes of a damaged part, which gzip can make vast. */
export const MAX_LISTED_BYTES = 2 ** 20;

/**
 * Many functions can name one literal full of funs, so a small file can have a vast list of calls.
 * The names of all callers and calls may have so many characters.
 */
export const MAX_CALLS_LENGTH = 2 ** 24;

/** Each damaged chunk costs an error, which is slow to make. */
export const MAX_DAMAGED = 10_000;
