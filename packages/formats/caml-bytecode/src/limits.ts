/**
 * A few bytes can name a long primitive or global, so a small file can have a vast listing. This is
 * how many characters it may take from the file's names and values.
 */
export function maxListingLength(fileLength: number): number {
  return Math.min(2 ** 24 + 64 * fileLength, 2 ** 27);
}

/** No release's record of a unit has half as many. Each unit may share one, and gets a copy. */
export const MAX_RECORD_FIELDS = 32;

/** Each damaged part costs an error, which is slow to make. */
export const MAX_DAMAGED = 10_000;
