/** How deep the values of annotations may nest, by default. */
export const DEFAULT_DEPTH = 64;
/** They are read and written by recursion, which this keeps well inside the stack. */
export const MAX_DEPTH = 400;
/** A few bytes can name a long constant, so a small file can have a vast listing. */
export const MAX_LISTING_LENGTH = 2 ** 27;

/** How many characters the listing of a file may have. */
export function maxListingLength(fileLength: number): number {
  return Math.min(2 ** 24 + 16 * fileLength, MAX_LISTING_LENGTH);
}

/** Each damaged attribute costs an error, which is slow to make. */
export const MAX_DAMAGED = 10_000;

/** The work of following the types through one method, in slots copied or compared. */
export const MAX_TYPING_STEPS = 2 ** 27;
/** A slot that is kept in a frame counts for so many steps, which bounds memory too. */
export const STEPS_TO_KEEP_SLOT = 8;
/** The largest class that a hierarchy inflates from an archive. */
export const MAX_FOUND_CLASS = 2 ** 26;

/** Generic signatures are parsed by recursion too. */
export const MAX_SIGNATURE_DEPTH = 400;
/** How many jars may lie in one another, the outermost included. */
export const MAX_JAR_DEPTH = 4;

/** How many bytes the rewriting of a jar may inflate, by default. */
export function maxInflatedJarSize(jarLength: number): number {
  return 2 ** 28 + 32 * jarLength;
}

// The format's own limits.
export const MAX_POOL_COUNT = 0xffff;
export const MAX_TEXT_LENGTH = 0xffff;
export const MAX_CODE_LENGTH = 0xffff;
export const MAX_SLOTS = 0xffff;
export const MAX_DIMENSIONS = 255;
