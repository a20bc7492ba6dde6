import {
  crc32,
  DecodeError,
  isBytesLike,
  toBytes,
  type Bytes,
  type BytesLike,
  type Writer,
} from "@vm/binary";
import { deflateSync } from "fflate/browser";
import type { ZipEntry } from "./read.js";
import type { ZipRecord } from "./record.js";
import {
  DEFLATED,
  ENCRYPTED,
  HAS_DESCRIPTOR,
  HAS_UTF8_NAME,
  LONGEST_FIELD,
  STORED,
  UNICODE_PATH_FIELD,
  ZIP64_FIELD,
} from "./records.js";

/** A file or a folder for `writeZip`. An entry from `readZip` is one too, and may be spread into one. */
export interface NewZipEntry {
  /** Its path in the archive, with `/` between the parts. That of a folder ends with `/`. */
  name: string;
  /** Its content. A folder has none, and an entry from `readZip` keeps its own without this. */
  bytes?: BytesLike;
  /** Whether to leave it uncompressed. Default: as it was read, or else if that is no larger. */
  isStored?: boolean;
  /** When it was changed, which is written as UTC. Default: as it was read, or 1 February 1980. */
  modified?: Date;
  /** Its Unix permissions. Default: as it was read, or 0o644 for a file and 0o755 for a folder. */
  mode?: number;
  /** The inflated size of an entry from `readZip`. */
  size?: number;
  /** Gives the content of an entry from `readZip`, where its stored bytes cannot be copied. */
  read?: ZipEntry["read"];
  /** Gives all that is kept of an entry from `readZip`. */
  readRecord?: ZipEntry["readRecord"];
}

/** An entry that is ready to be written, but for its offset. */
export interface Prepared extends Omit<ZipRecord, "name"> {
  size: number;
  data: Uint8Array;
}

const NOTHING = new Uint8Array();
const UNIX = 3 << 8;
const DEFLATE_VERSION = 20;
const UNIX_FILE = 0o100000;
const UNIX_FOLDER = 0o040000;
const UNIX_KIND = 0o170000;
const PERMISSIONS = 0o7777;
const DOS_FOLDER = 0x10;
const FIRST_YEAR = 1980;
const LAST_YEAR = 2107;
/** Java takes the first moment of 1980 to mean any earlier time. */
const DEFAULT_TIME = Date.UTC(FIRST_YEAR, 1, 1);
/** The extra fields of NTFS, Unix and Info-ZIP whose times overrule that of the header. */
const TIME_FIELDS = [0x000a, 0x000d, 0x5455, 0x5855];

/** Works out an entry's fields, and compresses its content. `writer` only reports errors. */
export function prepare(writer: Writer, entry: NewZipEntry): Prepared {
  const { name, modified, mode } = entry;
  const nameBytes = writer.encodeText(name, "utf8", "name");
  if (name === "" || name.includes("\0") || nameBytes.length > LONGEST_FIELD) {
    writer.expected(`a path of 1 to ${LONGEST_FIELD} bytes without NUL`, name, "name");
  }
  const record = entry.readRecord?.();
  const prepared = { ...(record ?? newRecord(writer, name)), ...contentOf(writer, entry, record) };

  const staleFields = [ZIP64_FIELD];
  if (name !== record?.name) {
    prepared.nameBytes = nameBytes;
    if (nameBytes.length > name.length) prepared.flags |= HAS_UTF8_NAME;
    staleFields.push(UNICODE_PATH_FIELD);
  }
  if (modified !== undefined) {
    prepared.time = dosTime(writer, modified);
    staleFields.push(...TIME_FIELDS);
  }
  if (mode !== undefined) {
    if (!Number.isInteger(mode) || mode < 0 || mode > (UNIX_KIND | PERMISSIONS)) {
      writer.expected("Unix permissions, such as 0o755", mode, "mode");
    }
    prepared.versionMadeBy = UNIX | (prepared.versionMadeBy & 0xff);
    prepared.externalAttributes = attributesOf(name, mode);
  }
  prepared.extra = withoutFields(prepared.extra, staleFields);
  prepared.localExtra = withoutFields(prepared.localExtra, staleFields);
  return prepared;
}

type Content = Pick<Prepared, "versionNeeded" | "flags" | "method" | "checksum" | "size" | "data">;

function newRecord(writer: Writer, name: string): Omit<Prepared, keyof Content> {
  return {
    nameBytes: NOTHING,
    versionMadeBy: UNIX | DEFLATE_VERSION,
    time: dosTime(writer, new Date(DEFAULT_TIME)),
    internalAttributes: 0,
    externalAttributes: attributesOf(name, name.endsWith("/") ? 0o755 : 0o644),
    extra: NOTHING,
    localExtra: NOTHING,
    comment: NOTHING,
  };
}

function contentOf(writer: Writer, entry: NewZipEntry, record?: ZipRecord): Content {
  const wasStored = record && record.method === STORED;
  const isStored = entry.isStored ?? wasStored;
  const { size } = entry;
  const isUnchanged = entry.bytes === undefined && isStored === wasStored;
  if (isUnchanged && record?.data && size !== undefined) {
    const { versionNeeded, method, checksum, data } = record;
    // The check of a password depends on whether the entry has a descriptor.
    const flags = record.flags & ENCRYPTED ? record.flags : record.flags & ~HAS_DESCRIPTOR;
    return { versionNeeded, flags, method, checksum, size, data };
  }

  const bytes = bytesOf(writer, entry);
  const deflated = isStored ? undefined : deflateSync(bytes);
  const isDeflated = deflated && (isStored === false || deflated.length < bytes.length);
  const keepsChecksum = record && entry.bytes === undefined;
  return {
    versionNeeded: DEFLATE_VERSION,
    flags: (record?.flags ?? 0) & HAS_UTF8_NAME,
    method: isDeflated ? DEFLATED : STORED,
    checksum: keepsChecksum ? record.checksum : crc32(bytes),
    size: bytes.length,
    // A generator may fill the same array again for its next entry.
    data: isDeflated ? deflated : new Uint8Array(bytes),
  };
}

function bytesOf(writer: Writer, { name, bytes, read }: NewZipEntry): Uint8Array {
  const isFolder = name.endsWith("/");
  if (bytes === undefined && isFolder) return NOTHING;
  if (bytes === undefined && read) {
    try {
      return read({ warnings: [] });
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      writer.fail(`${name} cannot be copied: ${error.reason}`);
    }
  }
  if (!isBytesLike(bytes)) writer.expected("bytes", bytes, "bytes");
  const content = toBytes(bytes);
  if (isFolder && content.length > 0) writer.fail(`${name} is a folder, but has content`, "bytes");
  return content;
}

function attributesOf(name: string, mode: number): number {
  const isFolder = name.endsWith("/");
  const kind = mode & UNIX_KIND || (isFolder ? UNIX_FOLDER : UNIX_FILE);
  return (((kind | mode) << 16) | (isFolder ? DOS_FOLDER : 0)) >>> 0;
}

function dosTime(writer: Writer, time: Date): number {
  const year = time instanceof Date ? time.getUTCFullYear() : NaN;
  if (!(year >= FIRST_YEAR && year <= LAST_YEAR)) {
    writer.expected(`a Date from ${FIRST_YEAR} to ${LAST_YEAR}`, year || time, "modified");
  }
  const day = ((year - FIRST_YEAR) << 9) | ((time.getUTCMonth() + 1) << 5) | time.getUTCDate();
  const clock =
    (time.getUTCHours() << 11) | (time.getUTCMinutes() << 5) | (time.getUTCSeconds() >> 1);
  return ((day << 16) | clock) >>> 0;
}

/** Each extra field is an id, a length and data. Padding may follow the last one, and is kept. */
function withoutFields(extra: Bytes, ids: number[]): Bytes {
  const wordAt = (offset: number): number => extra[offset] | (extra[offset + 1] << 8);
  let length = 0;
  let offset = 0;
  while (offset + 4 <= extra.length) {
    const next = Math.min(extra.length, offset + 4 + wordAt(offset + 2));
    if (!ids.includes(wordAt(offset))) {
      extra.copyWithin(length, offset, next);
      length += next - offset;
    }
    offset = next;
  }
  return extra.copyWithin(length, offset).subarray(0, length + extra.length - offset);
}
