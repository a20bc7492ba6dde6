import { EncodeError, type Bytes } from "@vm/binary";
import { checkInteger } from "./checks.js";
import { endOf, hex, type Image } from "./image.js";
import { flatten } from "./segments.js";

/** How raw bytes are written. They start with the lowest address, which they do not record. */
export interface RawOptions {
  /** The byte between segments. Default: 0xff, as in erased flash memory. */
  fill?: number;
  /** The most bytes that may be filled in all, up to 1 GiB. Default: 16 MiB. */
  maxFill?: number;
}

const ERASED = 0xff;
const DEFAULT_MAX_FILL = 2 ** 24;
const HIGHEST_MAX_FILL = 2 ** 30;

export function readRaw(bytes: Uint8Array, address: number): Image {
  const highest = Number.MAX_SAFE_INTEGER - bytes.length;
  if (!Number.isInteger(address) || address < 0 || address > highest) {
    throw new RangeError(`the address must be an integer from 0 to ${highest}, not ${address}`);
  }
  return { segments: bytes.length === 0 ? [] : [{ address, data: new Uint8Array(bytes) }] };
}

export function writeRaw({ segments }: Image, options: RawOptions): Bytes {
  const { fill = ERASED, maxFill = DEFAULT_MAX_FILL } = options;
  checkInteger("fill", fill, 0, 0xff);
  checkInteger("maxFill", maxFill, 0, HIGHEST_MAX_FILL);
  if (segments.length === 0) return new Uint8Array(0);

  const gaps = segments.slice(1).map(({ address }, index) => {
    const start = endOf(segments[index]);
    return { start, size: address - start };
  });
  const total = gaps.reduce((sum, { size }) => sum + size, 0);
  if (total <= maxFill) return flatten(segments, fill).data;
  const { start, size } = gaps.reduce((widest, gap) => (gap.size > widest.size ? gap : widest));
  throw new EncodeError(
    "",
    `the gaps would take ${total} bytes of fill, and the limit is ${maxFill}; ` +
      `the widest is from ${hex(start)} to ${hex(start + size)}`,
  );
}
