import { EncodeError } from "@vm/binary";
import { endOf, hex, type Image } from "./image.js";

export function checkInteger(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new EncodeError(name, `expected an integer from ${min} to ${max}, found ${value}`);
}

/** The highest address that an image names, whether for a byte or as its entry point. */
export function highestAddress({ segments, entry = 0 }: Image): number {
  const last = segments.at(-1);
  return Math.max(entry, last ? endOf(last) - 1 : 0);
}

/** Refuses an image that names an address of more than `size` bytes. */
export function checkAddresses(image: Image, size: number, format: string): void {
  const highest = highestAddress(image);
  const limit = 256 ** size - 1;
  if (highest <= limit) return;
  const subject = highest === image.entry ? "the entry point is" : "the data reaches";
  const reason = `${subject} ${hex(highest)}, but the addresses of ${format} end at ${hex(limit)}`;
  throw new EncodeError("", reason);
}
