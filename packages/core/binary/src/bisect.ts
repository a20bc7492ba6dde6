/**
 * Finds by binary search the last index below `length` that passes a test, or -1 if none does. All
 * indexes that pass must come before all that fail.
 */
export function bisect(length: number, passes: (index: number) => boolean): number {
  let low = -1;
  for (let high = length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}
