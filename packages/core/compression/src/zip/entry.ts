import { crc32, DecodeError, Reader, type Bytes, type SalvageOptions } from "@vm/binary";
import { MAX_RATIO, readDeflate } from "../inflate.js";
import type { Header } from "./directory.js";
import { dataOffset, DEFLATED, ENCRYPTED, STORED } from "./records.js";

/** An entry, and the offset of whatever follows it, which its data must not pass. */
export interface Placed extends Header {
  bound: number;
}

/** The options of reading one entry. */
export interface EntryOptions extends SalvageOptions {
  /** The most bytes that it may inflate to. */
  limit?: number;
}

/** How many times its stored size an entry may inflate to when its stated size is of no use. */
const UNSTATED_RATIO = 20;
const METHODS: Partial<Record<number, string>> = {
  1: "Shrink",
  6: "Implode",
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
};

/** Whether an entry's sizes are possible. One that is not is refused before it costs anything. */
export function canInflate({ offset, bound, method, size, storedSize }: Placed): boolean {
  return storedSize < bound - offset && size <= storedSize * (method === STORED ? 1 : MAX_RATIO);
}

export function readEntry(bytes: Uint8Array, entry: Placed, options: EntryOptions): Bytes {
  const { offset, flags, method } = entry;
  const { warnings, limit = Infinity } = options;
  const reader: Reader = new Reader(bytes);
  const start = dataOffset(reader, offset);
  if (start === undefined) {
    reader.fail("invalid", "the entry is not where the directory says", Math.max(0, offset));
  }
  if (flags & ENCRYPTED) reader.fail("unsupported", "the entry is encrypted", offset);
  if (method !== STORED && method !== DEFLATED) {
    const name = METHODS[method] ?? `method ${method}`;
    reader.fail("unsupported", `the entry is compressed with ${name}, not with DEFLATE`, offset);
  }

  let data: Bytes;
  try {
    data = readAsStated(reader, start, entry, limit);
  } catch (error) {
    const found = warnings && readDespiteSizes(reader, start, entry, limit);
    if (!found) throw error;
    warnings.push(new DecodeError("invalid", offset, "", "the entry's stated sizes are wrong"));
    return found;
  }
  if (crc32(data) !== entry.checksum) {
    const error = new DecodeError("checksum", offset, "", "the entry's CRC-32 is wrong");
    if (!warnings) throw error;
    warnings.push(error);
  }
  return data;
}

function readAsStated(reader: Reader, start: number, entry: Placed, limit: number): Bytes {
  const { offset, method, storedSize, size, bound } = entry;
  if (start + storedSize > bound) reader.fail("invalid", "the entry overlaps another", offset);
  if (!canInflate(entry) || (method === STORED && size !== storedSize)) {
    reader.fail("invalid", `${storedSize} stored bytes cannot hold ${size}`, offset);
  }
  if (size > limit) {
    reader.fail("limit", `the entry inflates to ${size} bytes, but ${limit} are allowed`, offset);
  }
  reader.offset = start;
  reader.end = start + storedSize;
  return method === STORED ? reader.bytes(size) : readDeflate(reader, { limit, size });
}

/** `unzip` and Java read an entry whose sizes are wrong. Undefined unless its CRC-32 vouches for it. */
function readDespiteSizes(
  reader: Reader,
  start: number,
  entry: Placed,
  limit: number,
): Bytes | undefined {
  const room = Math.max(0, entry.bound - start);
  const isWhole = (data: Bytes): boolean => data.length <= limit && crc32(data) === entry.checksum;
  if (entry.method === STORED) {
    const sliceOf = (size: number): Bytes =>
      reader.source.slice(start, start + Math.min(size, room));
    return [entry.size, entry.storedSize].map(sliceOf).find(isWhole);
  }
  reader.offset = start;
  reader.end = Math.min(reader.source.length, start + room);
  try {
    return [readDeflate(reader, { limit: Math.min(limit, UNSTATED_RATIO * room) })].find(isWhole);
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

export function readRaw(reader: Reader, { offset, storedSize, bound }: Placed): Bytes {
  const start = dataOffset(reader, offset) ?? bound;
  return reader.source.slice(start, Math.min(bound, start + storedSize));
}
