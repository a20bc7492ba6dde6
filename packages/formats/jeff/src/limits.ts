/** A few bytes can name a long text or array many times, so what a file expands to is bounded. */
export function defaultMaxItems(fileLength: number): number {
  return 2 ** 22 + 32 * fileLength;
}
/** An array's element costs more than a character: it becomes four instructions of a class file. */
export const ITEMS_PER_ELEMENT = 8;
/** So does an attribute, of which each holder gets a copy. Its name and its data count besides. */
export const ITEMS_PER_ATTRIBUTE = 32;
/** A small file can have a vast listing too. */
export const MAX_LISTING_LENGTH = 2 ** 27;

/** How many characters the listing of a file may have. */
export function maxListingLength(fileLength: number): number {
  return Math.min(2 ** 24 + 16 * fileLength, MAX_LISTING_LENGTH);
}

// The format's own limits.
export const MAX_CLASS_AREA = 0x10000;
export const MAX_STRING_LENGTH = 0xffff;
export const MAX_DIMENSIONS = 0xff;
export const MAX_CLASSES = 0xffff;
export const MAX_PACKAGES = 0xfffe;
