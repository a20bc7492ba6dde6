import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { endianness } from "node:os";
import { DecodeError, Reader, type Bytes } from "@vm/binary";
import { readZlib } from "@vm/compression";
import type { FindClass } from "@vm/java-class";
import { MAX_FOUND_CLASS } from "../limits.js";

// From Java 9, a JDK keeps its classes in the one file `lib/modules`. That has a header, a hash
// table, the offset of each resource's attributes, those attributes, their strings, and the data.

const MAGIC = 0xcafedada;
const VERSION = 0x10000;
const HEADER_SIZE = 28;
const COMPRESSED_MAGIC = 0xcafefafa;
const BYTE_ORDER = { littleEndian: endianness() === "LE" };

/** The attributes of a resource, by the numbers that the file gives them. */
enum Field {
  End,
  Module,
  Folder,
  Base,
  Extension,
  Offset,
  CompressedSize,
  Size,
}

/** Finds classes in a JDK's `lib/modules`. Only its index stays in memory. */
export function openImage(path: string): FindClass {
  const header: Reader = new Reader(readPart(path, 0, HEADER_SIZE), BYTE_ORDER);
  if (header.u32("magic") !== MAGIC) header.fail("bad-magic", "this is no image of modules", 0);
  if (header.u32("version") !== VERSION) header.fail("unsupported", "expected version 1.0", 4);
  header.take(8, "flags");
  const [count, attributesSize, stringsSize] = [header.u32(), header.u32(), header.u32()];
  const attributesStart = HEADER_SIZE + 8 * count;
  const stringsStart = attributesStart + attributesSize;
  const dataStart = stringsStart + stringsSize;

  const index = new Reader(readPart(path, 0, dataStart), BYTE_ORDER);
  const strings = Buffer.from(index.source.buffer, stringsStart, stringsSize);
  const textAt = (at: number): string => strings.toString("utf8", at, strings.indexOf(0, at));
  const classes = new Map<string, number[]>();
  for (let row = 0; row < count; row++) {
    index.offset = HEADER_SIZE + 4 * (count + row);
    index.offset = attributesStart + index.u32("offset");
    const fields = readFields(index);
    if (textAt(fields[Field.Extension]) !== "class") continue;
    classes.set(`${textAt(fields[Field.Folder])}/${textAt(fields[Field.Base])}`, fields);
  }

  return (name) => {
    const fields = classes.get(name);
    if (!fields) return undefined;
    const storedSize = fields[Field.CompressedSize];
    const data = readPart(path, dataStart + fields[Field.Offset], storedSize || fields[Field.Size]);
    return storedSize === 0 ? data : inflate(data, textAt);
  };
}

/** Each attribute is a byte with its number and its length, and then a big-endian value. */
function readFields(reader: Reader): number[] {
  const fields = new Array<number>(Field.Size + 1).fill(0);
  for (let head = reader.u8("attribute"); head >> 3 > 0; head = reader.u8("attribute")) {
    let value = 0;
    for (let left = head & 7; left >= 0; left--) value = value * 256 + reader.u8("attribute");
    fields[head >> 3] = value;
  }
  return fields;
}

/** Undoes the compression of `jlink --compress`. */
function inflate(data: Bytes, textAt: (offset: number) => string): Bytes {
  const reader: Reader = new Reader(data, BYTE_ORDER);
  if (reader.u32("magic") !== COMPRESSED_MAGIC) reader.fail("invalid", "expected compressed data");
  reader.take(16, "sizes");
  const method = textAt(reader.u32("method"));
  reader.take(5, "configuration");
  if (method !== "zip") reader.fail("unsupported", `expected the compression zip, found ${method}`);
  return readZlib(reader, { limit: MAX_FOUND_CLASS });
}

function readPart(path: string, start: number, length: number): Bytes {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    if (start + length > size) {
      throw new DecodeError("truncated", start, "", `needs ${length} bytes of a file of ${size}`);
    }
    const bytes = new Uint8Array(length);
    readSync(file, bytes, 0, length, start);
    return bytes;
  } finally {
    closeSync(file);
  }
}
