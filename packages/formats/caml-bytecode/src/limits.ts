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

/**
 * A record can be shared, so a small file can describe a vast signature or list of imports. Reading
 * and printing them may take so many steps, each of which is one item or eight characters.
 */
export const FREE_STEPS = 2 ** 17;

/** So many more steps are allowed for each block that the records have. */
export const STEPS_FOR_EACH_BLOCK = 8;

/** Types and modules are read and printed by recursion. Each arrow of a function is a level. */
export const MAX_DEPTH = 256;

/** A module inside another takes several times the stack that a type does, and counts as so many. */
export const LEVELS_OF_A_MODULE = 4;
