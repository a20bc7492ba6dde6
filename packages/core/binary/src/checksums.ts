import { toBytes, type BytesLike } from "./input.js";

const CRC32_POLYNOMIAL = 0xedb88320;

const crc32Table = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? CRC32_POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** The CRC-32 of gzip, zip and PNG. Pass an earlier result as `previous` to continue it. */
export function crc32(input: BytesLike, previous = 0): number {
  const bytes = toBytes(input);
  let crc = ~previous;
  for (let offset = 0; offset < bytes.length; offset++) {
    crc = crc32Table[(crc ^ bytes[offset]) & 0xff] ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

const ADLER_MODULUS = 65521;
/** The most bytes after which both sums still fit 31 bits. */
const ADLER_RUN = 3800;

/** The Adler-32 checksum of zlib. */
export function adler32(input: BytesLike): number {
  const bytes = toBytes(input);
  let low = 1;
  let high = 0;
  for (let offset = 0; offset < bytes.length;) {
    const end = Math.min(bytes.length, offset + ADLER_RUN);
    for (; offset + 4 <= end; offset += 4) {
      const first = (low + bytes[offset]) | 0;
      const second = (first + bytes[offset + 1]) | 0;
      const third = (second + bytes[offset + 2]) | 0;
      low = (third + bytes[offset + 3]) | 0;
      high = (high + first + second + third + low) | 0;
    }
    for (; offset < end; offset++) {
      low += bytes[offset];
      high += low;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return ((high << 16) | low) >>> 0;
}
