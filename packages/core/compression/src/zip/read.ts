import { Reader } from "@vm/binary";
import type { Bytes, BytesLike, SalvageOptions } from "@vm/binary";
import { readDirectory, type Header } from "./directory.js";
import { findDirectory, type Directory } from "./end.js";
import { canInflate, readEntry, readRaw, type EntryOptions, type Placed } from "./entry.js";
import { readRecord, type ZipRecord } from "./record.js";
import { dataOffset, END_SIZE, hasSignature, LOCAL_SIGNATURE } from "./records.js";

/** The options of {@link readZip}. `warnings` gets each record of the directory that is damaged. */
export interface ZipOptions extends SalvageOptions {
  /** The most bytes that all entries may inflate to together. */
  limit: number;
  /** Whether to list folders too, whose names end with `/`. Default: false. */
  folders?: boolean;
}

/** A file in an archive. {@link readZip} returns them. */
export interface ZipEntry {
  /** Its path in the archive, which may lead anywhere. Check it before writing there. */
  name: string;
  /** Its inflated size, as the directory states it. */
  size: number;
  /** Its size in the archive, as the directory states it. */
  storedSize: number;
  /**
   * Inflates it, and checks its size and its CRC-32. With `warnings`, a wrong CRC-32 or size
   * is reported there and the content is returned, as Java or `unzip` would return it.
   */
  read(options?: EntryOptions): Bytes;
  /** Its bytes as they lie in the archive, as far as they are there, with nothing checked. */
  readRaw(): Bytes;
  /** Its time, its attributes and all else that `writeZip` keeps when it is given this entry. */
  readRecord(): ZipRecord;
}

/** What an archive has besides its entries. {@link readZipFrame} returns it, for `writeZip`. */
export interface ZipFrame {
  /** What comes before the first entry, such as a launching script or the header of a `.jmod`. */
  prefix: Bytes;
  /** Whether offsets count from the end of the prefix, as in an escript, and not from its start. */
  skipsPrefix: boolean;
  /** The archive's comment. */
  comment: Bytes;
}

/** Whether the bytes start or end as a zip archive does. */
export function isZip(bytes: BytesLike): boolean {
  const reader = new Reader(bytes, { littleEndian: true });
  return hasSignature(reader, 0, LOCAL_SIGNATURE) || findDirectory(reader) !== undefined;
}

/**
 * Lists the files of a zip archive, such as a `.jar` or an `.ez`, without inflating any. Bytes may
 * come before the archive, as in an escript, and after it. A damaged entry is listed too, and
 * fails only when it is read.
 */
export function readZip(bytes: BytesLike, { limit, warnings, folders }: ZipOptions): ZipEntry[] {
  const reader = new Reader(bytes, { littleEndian: true });
  const directory = requireDirectory(reader);
  const entries = place(reader, readDirectory(reader, directory, warnings), directory.start);

  const size = entries.reduce((sum, entry) => sum + (canInflate(entry) ? entry.size : 0), 0);
  if (size > limit) {
    const reason = `the archive inflates to ${size} bytes, past the limit of ${limit}`;
    reader.fail("limit", reason, directory.start);
  }

  // Java loads a class whose name ends with a slash, so an entry with content is a file.
  return entries
    .filter(({ name, size }) => folders === true || size > 0 || !name.endsWith("/"))
    .map((entry) => ({
      name: entry.size > 0 ? entry.name.replace(/\/$/, "") : entry.name,
      size: entry.size,
      storedSize: entry.storedSize,
      read: (options = {}) => readEntry(reader.source, entry, options),
      readRaw: () => readRaw(reader, entry),
      readRecord: () => readRecord(reader.source, entry),
    }));
}

/** Reads what surrounds the entries of an archive. Throws a `DecodeError` for a damaged directory. */
export function readZipFrame(bytes: BytesLike): ZipFrame {
  const reader = new Reader(bytes, { littleEndian: true });
  const directory = requireDirectory(reader);
  const headers = readDirectory(reader, directory);
  const first = headers.reduce((least, { offset }) => Math.min(least, offset), directory.start);
  const commentStart = directory.endRecord + END_SIZE;
  const commentEnd = commentStart + reader.view.getUint16(commentStart - 2, true);
  return {
    prefix: reader.source.slice(0, Math.max(0, first)),
    skipsPrefix: directory.prefix > 0,
    comment: reader.source.slice(commentStart, commentEnd),
  };
}

function requireDirectory(reader: Reader): Directory {
  return findDirectory(reader) ?? reader.fail("truncated", "the archive has no end", reader.end);
}

/** Entries that shared their data would let a small archive cost any amount of work. */
function place(reader: Reader, headers: Header[], directoryStart: number): Placed[] {
  const entries = headers.map((header) => ({ ...header, bound: header.offset }));
  const found = entries
    .filter(({ offset }) => offset < directoryStart && dataOffset(reader, offset) !== undefined)
    .sort((a, b) => a.offset - b.offset)
    .filter(({ offset }, index, sorted) => index === 0 || sorted[index - 1].offset < offset);
  found.forEach((entry, index) => (entry.bound = found.at(index + 1)?.offset ?? directoryStart));
  return entries;
}
