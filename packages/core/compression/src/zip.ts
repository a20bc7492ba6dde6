import {
  crc32,
  decodeLatin1,
  decodeUtf8,
  Reader,
  toBytes,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import { readDeflate } from "./inflate.js";

/** The options of {@link readZip}. */
export interface ZipOptions {
  /** The most bytes that all entries may inflate to together. */
  limit: number;
}

/** A file in an archive. {@link readZip} returns them. */
export interface ZipEntry {
  /** Its path as the archive states it, which may lead anywhere. Check it before writing there. */
  name: string;
  /** Its inflated size. */
  size: number;
  /** Inflates it, and checks its size and its CRC-32. */
  read(): Bytes;
}

/** One record of the central directory. */
interface Header {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  storedSize: number;
  size: number;
  offset: number;
}

const LOCAL_MAGIC = "PK\x03\x04";
const CENTRAL_MAGIC = "PK\x01\x02";
const END_SIGNATURE = 0x06054b50;
const END64_SIGNATURE = 0x06064b50;
const LOCAL_SIZE = 30;
const CENTRAL_SIZE = 46;
const END_SIZE = 22;
/** The Zip64 end record and its locator, which come just before the plain end record. */
const END64_SIZE = 76;
const LONGEST_COMMENT = 0xffff;
const ZIP64_FIELD = 1;
const SEE_ZIP64 = 0xffffffff;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;

/** Whether the bytes start or end as a zip archive does. */
export function isZip(input: BytesLike): boolean {
  const bytes = toBytes(input);
  const reader = new Reader(bytes);
  return findEnd(reader) !== undefined || decodeLatin1(bytes.subarray(0, 4)) === LOCAL_MAGIC;
}

/**
 * Lists the files of a zip archive, such as a `.jar` or an `.ez`, without inflating any. Bytes may
 * come before the archive, as in an escript. Folders are left out.
 */
export function readZip(input: BytesLike, { limit }: ZipOptions): ZipEntry[] {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { littleEndian: true });
  const { count, start, prefix } = readEnd(reader);
  reader.offset = start;
  const headers = reader.list("entries", count, CENTRAL_SIZE, readHeader);

  const size = headers.reduce((sum, header) => sum + header.size, 0);
  if (size > limit) {
    reader.fail(
      "limit",
      `the archive inflates to ${size} bytes, past the limit of ${limit}`,
      start,
    );
  }
  let free = 0;
  for (const { name, offset, storedSize } of headers.toSorted((a, b) => a.offset - b.offset)) {
    if (offset < free) reader.fail("invalid", "the entry overlaps another", start, name);
    free = offset + LOCAL_SIZE + storedSize;
    if (prefix + free > start)
      reader.fail("invalid", "the entry passes the directory", start, name);
  }

  return headers
    .filter(({ name }) => !name.endsWith("/"))
    .map((header) => ({
      name: header.name,
      size: header.size,
      read: () => readEntry(bytes, prefix, header),
    }));
}

function findEnd({ view, end }: Reader): number | undefined {
  const last = end - END_SIZE;
  for (let offset = last; offset >= Math.max(0, last - LONGEST_COMMENT); offset--) {
    if (view.getUint32(offset, true) !== END_SIGNATURE) continue;
    if (view.getUint16(offset + END_SIZE - 2, true) === last - offset) return offset;
  }
  return undefined;
}

/** Finds the central directory, and how many bytes come before the archive's own offset 0. */
function readEnd(reader: Reader): { count: number; start: number; prefix: number } {
  const plain = findEnd(reader) ?? reader.fail("truncated", "the archive has no end", reader.end);
  const wide = plain - END64_SIZE;
  const isWide = wide >= 0 && reader.view.getUint32(wide, true) === END64_SIGNATURE;
  const end = isWide ? wide : plain;

  // The count of all entries follows the versions, the disk numbers and this disk's count.
  reader.offset = end + (isWide ? 32 : 10);
  const [count, size, offset] = isWide
    ? [reader.u64(), reader.u64(), reader.u64()].map(Number)
    : [reader.u16(), reader.u32(), reader.u32()];
  if (size + offset > end) reader.fail("invalid", "the directory lies outside the archive", end);
  return { count, start: end - size, prefix: end - size - offset };
}

function readHeader(reader: Reader): Header {
  reader.magic(CENTRAL_MAGIC);
  reader.take(4, "versions");
  const [flags, method] = [reader.u16(), reader.u16()];
  reader.take(4, "time");
  const [checksum, storedSize, size] = [reader.u32(), reader.u32(), reader.u32()];
  const [nameLength, extraLength, commentLength] = [reader.u16(), reader.u16(), reader.u16()];
  reader.take(8, "attributes");
  const offset = reader.u32();
  const nameBytes = reader.bytes(nameLength, "name");
  const name = decodeUtf8(nameBytes) ?? decodeLatin1(nameBytes);
  const header = { name, flags, method, checksum, storedSize, size, offset };
  reader.region(extraLength, () => readExtraFields(reader, header));
  reader.take(commentLength, "comment");
  return header;
}

function readExtraFields(reader: Reader, header: Header): void {
  while (reader.remaining >= 4) {
    const [id, length] = [reader.u16(), reader.u16()];
    const next = Math.min(reader.end, reader.offset + length);
    for (const key of ["size", "storedSize", "offset"] as const) {
      if (id === ZIP64_FIELD && header[key] === SEE_ZIP64) header[key] = Number(reader.u64(key));
    }
    reader.offset = next;
  }
  reader.offset = reader.end;
}

function readEntry(bytes: Uint8Array, prefix: number, header: Header): Bytes {
  const { flags, method, checksum, storedSize, size } = header;
  const start = prefix + header.offset;
  const reader = new Reader(bytes, { littleEndian: true });
  reader.offset = start;
  if (flags & ENCRYPTED) reader.fail("unsupported", "the entry is encrypted");
  if (method !== STORED && method !== DEFLATED) {
    reader.fail("unsupported", `the entry uses method ${method}, which is not DEFLATE`);
  }

  reader.magic(LOCAL_MAGIC);
  // The local header repeats the directory's, apart from the lengths of its name and extra fields.
  reader.offset = start + LOCAL_SIZE - 4;
  reader.take(reader.u16() + reader.u16());
  const data = reader.region(storedSize, () =>
    method === STORED ? reader.bytes(size) : readDeflate(reader, { limit: size, size }),
  );
  if (crc32(data) !== checksum) reader.fail("checksum", "the entry's CRC-32 is wrong", start);
  return data;
}
