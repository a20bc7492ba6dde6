import { crc32, DecodeError, decodeUtf8, type Reader } from "@vm/binary";
import type { Directory } from "./end.js";
import { decodeName } from "./names.js";
import {
  CENTRAL_SIGNATURE,
  hasSignature,
  SEAL_SIGNATURE,
  SEE_ZIP64,
  UNICODE_PATH_FIELD,
  ZIP64_FIELD,
} from "./records.js";

/** One record of the central directory. */
export interface Header {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  storedSize: number;
  size: number;
  /** Where its local header is, from the start of the input. */
  offset: number;
  /** Where this record is. */
  recordOffset: number;
}

/** Reads every record. With `warnings`, a damaged one is reported there and passed over. */
export function readDirectory(
  reader: Reader,
  { start, end, prefix }: Directory,
  warnings?: DecodeError[],
): Header[] {
  if (start < 0) reader.fail("invalid", "the directory lies outside the archive", end);
  const headers: Header[] = [];
  reader.offset = start;
  for (let index = 0; reader.offset < end; index++) {
    const recordStart = reader.offset;
    if (hasSignature(reader, recordStart, SEAL_SIGNATURE)) break;
    reader.end = end;
    reader.path.splice(0, Infinity, "entries", index);
    try {
      const header = readHeader(reader, prefix);
      // A damaged length would otherwise swallow the records that follow.
      const isFollowed =
        reader.offset === end || hasSignature(reader, reader.offset, CENTRAL_SIGNATURE);
      if (!isFollowed && nextRecord(reader, recordStart, reader.offset) < reader.offset) {
        reader.fail("invalid", "the record runs into the next one", recordStart);
      }
      headers.push(header);
    } catch (error) {
      if (!warnings || !(error instanceof DecodeError)) throw error;
      warnings.push(error);
      reader.offset = nextRecord(reader, recordStart, end);
    }
  }
  reader.path.length = 0;
  return headers;
}

function nextRecord(reader: Reader, previous: number, end: number): number {
  let offset = previous + 1;
  while (offset < end && !hasSignature(reader, offset, CENTRAL_SIGNATURE)) offset++;
  return offset;
}

function readHeader(reader: Reader, prefix: number): Header {
  const recordOffset = reader.offset;
  reader.magic("PK\x01\x02");
  reader.take(4, "versions");
  const [flags, method] = [reader.u16(), reader.u16()];
  reader.take(4, "time");
  const [checksum, storedSize, size] = [reader.u32(), reader.u32(), reader.u32()];
  const [nameLength, extraLength, commentLength] = [reader.u16(), reader.u16(), reader.u16()];
  reader.take(8, "attributes");
  const offset = reader.u32();
  const nameBytes = reader.bytes(nameLength, "name");
  const name = decodeName(nameBytes);
  const header = { name, flags, method, checksum, storedSize, size, offset, recordOffset };
  reader.region(extraLength, () => readExtraFields(reader, header, nameBytes));
  reader.take(commentLength, "comment");
  return { ...header, offset: prefix + header.offset };
}

function readExtraFields(reader: Reader, header: Header, nameBytes: Uint8Array): void {
  while (reader.remaining >= 4) {
    const [id, length] = [reader.u16(), reader.u16()];
    const next = Math.min(reader.end, reader.offset + length);
    for (const key of ["size", "storedSize", "offset"] as const) {
      if (id === ZIP64_FIELD && header[key] === SEE_ZIP64) header[key] = Number(reader.u64(key));
    }
    // After a version comes the checksum of the plain name, which shows that it is not renamed.
    const hasName = id === UNICODE_PATH_FIELD && next - reader.offset > 5;
    if (hasName && reader.u8() === 1 && reader.u32() === crc32(nameBytes)) {
      header.name = decodeUtf8(reader.source, reader.offset, next) ?? header.name;
    }
    reader.offset = next;
  }
  reader.offset = reader.end;
}
