import type { Reader } from "@vm/binary";

// `Reader.region` in two halves, since a closure for each attribute is slow to make and to call.

/** Lets the reader see only the next `length` bytes. Returns the end that it had. */
export function enterRegion(reader: Reader, length: number): number {
  const outerEnd = reader.end;
  const start = reader.take(length);
  reader.end = reader.offset;
  reader.offset = start;
  return outerEnd;
}

/** Checks that the whole region was read, and lets the reader see past it. */
export function leaveRegion(reader: Reader, outerEnd: number): void {
  checkUsedUp(reader);
  reader.end = outerEnd;
}

export function checkUsedUp(reader: Reader): void {
  if (reader.remaining > 0) reader.fail("invalid", `${reader.remaining} bytes are left over`);
}
