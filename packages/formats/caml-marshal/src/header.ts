import { toBytes, type BytesLike, type Reader, type Writer } from "@vm/binary";
import { MAGICS } from "./codes.js";

export interface Header {
  kind: keyof typeof MAGICS;
  /** The bytes that follow the header. */
  length: number;
  /** The bytes of data, once they are inflated. */
  plainLength: number;
  objects: number;
  /** The big header has none. */
  words32: number | undefined;
  words64: number;
}

export const SMALL_SIZE = 20;
const MORE = 0x80;
/** The magic and the byte that holds the header's size. */
const COMPRESSED_START = 5;

/** Whether a marshalled value starts at an offset. */
export function isMarshaled(input: BytesLike, offset = 0): boolean {
  const bytes = toBytes(input);
  if (offset + 4 > bytes.length) return false;
  return Object.values(MAGICS).includes(
    new DataView(bytes.buffer, bytes.byteOffset + offset, 4).getUint32(0),
  );
}

export function readHeader(reader: Reader): Header {
  return readUsualHeader(reader) ?? reader.field("header", readFields);
}

/** The quick way, for a small header that is whole: with no error or span, no field needs a name. */
function readUsualHeader(reader: Reader): Header | undefined {
  const { view, offset } = reader;
  if (reader.spans || reader.remaining < SMALL_SIZE) return undefined;
  const isSmall = reader.u32() === MAGICS.small;
  reader.offset = isSmall ? offset + SMALL_SIZE : offset;
  if (!isSmall) return undefined;
  const length = view.getUint32(offset + 4);
  return {
    kind: "small",
    length,
    plainLength: length,
    objects: view.getUint32(offset + 8),
    words32: view.getUint32(offset + 12),
    words64: view.getUint32(offset + 16),
  };
}

function readFields(reader: Reader): Header {
  const start = reader.offset;
  const magic = reader.u32("magic");
  if (magic === MAGICS.small) {
    const length = reader.u32("length");
    return {
      kind: "small",
      length,
      plainLength: length,
      objects: reader.u32("objects"),
      words32: reader.u32("words32"),
      words64: reader.u32("words64"),
    };
  }
  if (magic === MAGICS.big) {
    reader.magic("\0\0\0\0", "reserved");
    const [length, objects, words64] = ["length", "objects", "words64"].map((name) =>
      readLong(reader, name),
    );
    return { kind: "big", length, plainLength: length, objects, words32: undefined, words64 };
  }
  if (magic !== MAGICS.compressed) {
    reader.fail(
      "bad-magic",
      `expected a Marshal header, which starts 0x8495a6, but found 0x${magic.toString(16)}`,
      start,
      "magic",
    );
  }
  const size = reader.u8("headerSize");
  return reader.region(size - COMPRESSED_START, () => {
    const names = ["length", "plainLength", "objects", "words32", "words64"];
    const [length, plainLength, objects, words32, words64] = names.map((name) =>
      reader.field(name, readQuantity),
    );
    return { kind: "compressed", length, plainLength, objects, words32, words64 };
  });
}

export function readLong(reader: Reader, name?: string): number {
  const value = Number(reader.u64(name));
  return Number.isSafeInteger(value)
    ? value
    : reader.fail("invalid", "a size is beyond 2^53", reader.offset - 8, name);
}

/** Seven bits to a byte, the highest first. */
function readQuantity(reader: Reader): number {
  const start = reader.offset;
  let value = 0;
  for (let byte = MORE; byte & MORE;) {
    byte = reader.u8();
    value = value * MORE + (byte % MORE);
    if (!Number.isSafeInteger(value) || (value === 0 && byte === MORE))
      reader.fail("invalid", "a size is too long", start);
  }
  return value;
}

export function writeHeader(
  writer: Writer,
  { kind, length, plainLength, objects, words32 = 0, words64 }: Header,
): void {
  writer.u32(MAGICS[kind]);
  if (kind === "small") {
    for (const value of [length, objects, words32, words64]) writer.u32(value);
  } else if (kind === "big") {
    writer.u32(0);
    for (const value of [length, objects, words64]) writer.u64(value);
  } else {
    const bytes = [length, plainLength, objects, words32, words64].flatMap(quantityOf);
    writer.u8(COMPRESSED_START + bytes.length);
    for (const byte of bytes) writer.u8(byte);
  }
}

function quantityOf(value: number): number[] {
  const bytes = [value % MORE];
  for (let rest = Math.floor(value / MORE); rest > 0; rest = Math.floor(rest / MORE))
    bytes.unshift(MORE | (rest % MORE));
  return bytes;
}
