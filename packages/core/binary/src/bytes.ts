import { toBytes, type Bytes, type BytesLike } from "./input.js";
import { decodeLatin1 } from "./text.js";

/** Whether two arrays hold the same bytes. */
export function equalBytes(left: BytesLike, right: BytesLike): boolean {
  return firstDifference(left, right) === undefined;
}

/** The offset of the first byte that differs or that only one array has, if there is one. */
export function firstDifference(first: BytesLike, second: BytesLike): number | undefined {
  const left = toBytes(first);
  const right = toBytes(second);
  const shared = Math.min(left.length, right.length);
  for (let offset = 0; offset < shared; offset++) {
    if (left[offset] !== right[offset]) return offset;
  }
  return left.length === right.length ? undefined : shared;
}

const DIGITS = "0123456789abcdef";

/** Two lower-case hexadecimal digits for each byte. */
export function toHex(input: BytesLike, separator = ""): string {
  const bytes = toBytes(input);
  const codes = new Uint8Array(2 * bytes.length);
  for (let offset = 0; offset < bytes.length; offset++) {
    codes[2 * offset] = DIGITS.charCodeAt(bytes[offset] >> 4);
    codes[2 * offset + 1] = DIGITS.charCodeAt(bytes[offset] & 0xf);
  }
  const text = decodeLatin1(codes);
  return separator ? (text.match(/../g)?.join(separator) ?? "") : text;
}

/** The inverse of {@link toHex} without a separator. Undefined for any other text. */
export function fromHex(text: string): Bytes | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  return new Uint8Array(text.length / 2).map((_, index) =>
    parseInt(text.slice(2 * index, 2 * index + 2), 16),
  );
}

/** Up to this many bytes, shifting in 48 bits at a time is quicker than going through text. */
const SHORT_INTEGER = 48;

/** Reads big-endian bytes as an unsigned integer, in linear time. */
export function bigintFromBytes(input: BytesLike): bigint {
  const bytes = toBytes(input);
  if (bytes.length > SHORT_INTEGER) return BigInt(`0x${toHex(bytes)}`);
  let value = 0n;
  let word = 0;
  for (let offset = 0; offset < bytes.length; offset++) {
    word = word * 256 + bytes[offset];
    if ((bytes.length - offset) % 6 !== 1) continue;
    value = (value << 48n) | BigInt(word);
    word = 0;
  }
  return value;
}

/** The big-endian bytes of a non-negative integer, with zeros in front up to `minLength`. */
export function bigintToBytes(value: bigint, minLength = 1): Bytes {
  const digits = value.toString(16);
  const length = Math.max(minLength, Math.ceil(digits.length / 2));
  const bytes = fromHex(digits.padStart(2 * length, "0"));
  if (!bytes) throw new RangeError(`expected a non-negative integer, found ${value}`);
  return bytes;
}

/** The integer as a `number` when that is exact, and otherwise as it is. */
export function narrowInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
