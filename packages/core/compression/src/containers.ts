import { adler32, crc32, toBytes, type Bytes, type BytesLike, type Reader } from "@vm/binary";
import { readDeflate, type InflateOptions } from "./inflate.js";

const METHOD_DEFLATE = 8;
const ZLIB_PRESET_DICTIONARY = 0x20;
const ZLIB_LARGEST_WINDOW = 7;
const GZIP_MAGIC = "\x1f\x8b";
/** The time stamp, the extra flags and the operating system. */
const GZIP_FIXED_FIELDS = 6;

enum GzipFlag {
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
}

/** Reads a zlib stream (RFC 1950), checks its checksum, and leaves the reader just after it. */
export function readZlib(reader: Reader, options: InflateOptions): Bytes {
  const start = reader.offset;
  const method = reader.u8();
  const flags = reader.u8();
  const isDeflate = (method & 0x0f) === METHOD_DEFLATE && method >> 4 <= ZLIB_LARGEST_WINDOW;
  if (!isDeflate || ((method << 8) | flags) % 31 !== 0) {
    reader.fail("invalid", "expected the header of a zlib stream", start);
  }
  if (flags & ZLIB_PRESET_DICTIONARY) {
    reader.fail("unsupported", "the zlib stream needs a preset dictionary", start);
  }
  const data = readDeflate(reader, options);
  expectWord(reader, "Adler-32", adler32(data), false);
  return data;
}

/** Whether the bytes start as a gzip file does. */
export function isGzip(input: BytesLike): boolean {
  const bytes = toBytes(input);
  return String.fromCharCode(bytes[0], bytes[1]) === GZIP_MAGIC;
}

/** Reads one gzip member (RFC 1952), checks its checksum, and leaves the reader just after it. */
export function readGzip(reader: Reader, options: InflateOptions): Bytes {
  reader.field("header", skipGzipHeader);
  const data = reader.field("stream", () => readDeflate(reader, options));
  reader.field("crc32", () => expectWord(reader, "CRC-32", crc32(data), true));
  reader.field("size", () => expectWord(reader, "inflated size", data.length >>> 0, true));
  return data;
}

function skipGzipHeader(reader: Reader): void {
  reader.magic(GZIP_MAGIC);
  if (reader.u8() !== METHOD_DEFLATE) {
    reader.fail("unsupported", "the gzip method is not DEFLATE", reader.offset - 1);
  }
  const flags = reader.u8();
  reader.take(GZIP_FIXED_FIELDS);
  if (flags & GzipFlag.Extra) reader.take(reader.view.getUint16(reader.take(2), true));
  if (flags & GzipFlag.Name) while (reader.u8() !== 0);
  if (flags & GzipFlag.Comment) while (reader.u8() !== 0);
  if (flags & GzipFlag.HeaderCrc) reader.take(2);
}

function expectWord(reader: Reader, what: string, actual: number, littleEndian: boolean): void {
  const offset = reader.take(4);
  const stored = reader.view.getUint32(offset, littleEndian);
  if (stored !== actual) {
    const reason = `the stored ${what} is 0x${stored.toString(16)}, but the data gives 0x${actual.toString(16)}`;
    reader.fail("checksum", reason, offset);
  }
}
