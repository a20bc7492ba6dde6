import { toBytes, Writer, type Bytes, type BytesLike } from "@vm/binary";
import { prepare, type NewZipEntry, type Prepared } from "./prepare.js";
import {
  CENTRAL_SIGNATURE,
  DESCRIPTOR_SIGNATURE,
  END64_SIGNATURE,
  END_SIGNATURE,
  HAS_DESCRIPTOR,
  LOCAL_SIGNATURE,
  LOCATOR_SIGNATURE,
  SEE_ZIP64,
  ZIP64_FIELD,
} from "./records.js";

/** The options of {@link writeZip}. `readZipFrame` gives those that another archive has. */
export interface WriteZipOptions {
  /** Bytes to put before the archive, such as a launching script. */
  prefix?: BytesLike;
  /** Whether offsets count from the end of the prefix, as an escript needs. Default: false. */
  skipsPrefix?: boolean;
  /** The archive's comment, of up to 65,535 bytes. */
  comment?: BytesLike;
  /** Whether two entries may have one name. Readers differ on which they take. Default: false. */
  allowDuplicates?: boolean;
}

const LITTLE_ENDIAN = { littleEndian: true };
const ZIP64_VERSION = 45;
/** What a count of entries holds when its value is in the Zip64 end record. */
const SEE_ZIP64_COUNT = 0xffff;
/** The Zip64 end record, without its signature and this size. */
const END64_REST = 44;

/**
 * Writes a zip archive with its entries in the order given, and with Zip64 only where it is needed.
 * The same entries give the same bytes. Throws an `EncodeError` for an entry that cannot be written.
 */
export function writeZip(entries: Iterable<NewZipEntry>, options: WriteZipOptions = {}): Bytes {
  const prefix = toBytes(options.prefix ?? new Uint8Array());
  const pieces: Uint8Array[] = [prefix];
  const directory = new Writer(LITTLE_ENDIAN);
  const names = new Set<string>();
  let offset = options.skipsPrefix ? 0 : prefix.length;
  let count = 0;
  for (const entry of entries) {
    directory.path.splice(0, Infinity, "entries", count++);
    const prepared = prepare(directory, entry);
    if (names.has(entry.name))
      directory.fail(`an earlier entry is named ${entry.name} too`, "name");
    if (!options.allowDuplicates) names.add(entry.name);
    writeCentral(directory, prepared, offset);
    for (const piece of localPieces(directory, prepared)) {
      pieces.push(piece);
      offset += piece.length;
    }
  }
  directory.path.length = 0;
  writeEnd(directory, count, offset, toBytes(options.comment ?? new Uint8Array()));
  return join([...pieces, directory.peek()]);
}

function localPieces(outer: Writer, entry: Prepared): Uint8Array[] {
  const sizes = [entry.size, entry.data.length];
  const isWide = Math.max(...sizes) >= SEE_ZIP64;
  const header = outer.nested((writer) => {
    writer.u32(LOCAL_SIGNATURE);
    writeShared(writer, entry, isWide ? sizes : [], entry.localExtra);
    writer.bytes(entry.nameBytes);
    writeExtra(writer, isWide ? sizes : [], entry.localExtra);
  });
  if (!(entry.flags & HAS_DESCRIPTOR)) return [header, entry.data];
  const descriptor = outer.nested((writer) => {
    writer.u32(DESCRIPTOR_SIGNATURE);
    writer.u32(entry.checksum);
    for (const size of [entry.data.length, entry.size]) writer[isWide ? "u64" : "u32"](size);
  });
  return [header, entry.data, descriptor];
}

function writeCentral(writer: Writer, entry: Prepared, offset: number): void {
  const numbers = [entry.size, entry.data.length, offset];
  const isWide = Math.max(...numbers) >= SEE_ZIP64;
  writer.u32(CENTRAL_SIGNATURE);
  writer.u16(entry.versionMadeBy);
  writeShared(writer, entry, isWide ? numbers : [], entry.extra);
  writer.u16(entry.comment.length);
  writer.u16(0, "disk");
  writer.u16(entry.internalAttributes);
  writer.u32(entry.externalAttributes);
  writer.u32(isWide ? SEE_ZIP64 : offset);
  writer.bytes(entry.nameBytes);
  writeExtra(writer, isWide ? numbers : [], entry.extra);
  writer.bytes(entry.comment);
}

/** Writes the fields that both headers have. `wide` is what goes into a Zip64 field, if anything. */
function writeShared(writer: Writer, entry: Prepared, wide: number[], extra: Bytes): void {
  const isWide = wide.length > 0;
  writer.u16(Math.max(entry.versionNeeded, isWide ? ZIP64_VERSION : 0));
  writer.u16(entry.flags);
  writer.u16(entry.method);
  writer.u32(entry.time);
  writer.u32(entry.checksum);
  writer.u32(isWide ? SEE_ZIP64 : entry.data.length);
  writer.u32(isWide ? SEE_ZIP64 : entry.size);
  writer.u16(entry.nameBytes.length);
  writer.u16(extra.length + (isWide ? 4 + 8 * wide.length : 0), "extra");
}

function writeExtra(writer: Writer, wide: number[], extra: Bytes): void {
  if (wide.length > 0) {
    writer.u16(ZIP64_FIELD);
    writer.u16(8 * wide.length);
    for (const number of wide) writer.u64(number);
  }
  writer.bytes(extra);
}

/** Ends the directory, which is all that `writer` holds and will lie at `start`. */
function writeEnd(writer: Writer, count: number, start: number, comment: Uint8Array): void {
  const size = writer.length;
  if (count >= SEE_ZIP64_COUNT || Math.max(size, start) >= SEE_ZIP64) {
    writer.u32(END64_SIGNATURE);
    writer.u64(END64_REST);
    writer.u16(ZIP64_VERSION, "versionMadeBy");
    writer.u16(ZIP64_VERSION, "versionNeeded");
    writer.u64(0, "disks");
    for (const number of [count, count, size, start]) writer.u64(number);
    writer.u32(LOCATOR_SIGNATURE);
    writer.u32(0, "disk");
    writer.u64(start + size);
    writer.u32(1, "diskCount");
  }
  writer.u32(END_SIGNATURE);
  writer.u32(0, "disks");
  writer.u16(Math.min(count, SEE_ZIP64_COUNT), "countOnDisk");
  writer.u16(Math.min(count, SEE_ZIP64_COUNT), "count");
  writer.u32(Math.min(size, SEE_ZIP64));
  writer.u32(Math.min(start, SEE_ZIP64));
  writer.u16(comment.length, "comment.length");
  writer.bytes(comment);
}

/** A `Writer` would hold up to twice the archive as it grows, and then copy it. */
function join(pieces: Uint8Array[]): Bytes {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}
