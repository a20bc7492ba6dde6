import {
  crc32,
  decodeUtf8,
  equalBytes,
  Reader,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import { readZip, zlib } from "@vm/compression";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";
import { readEscriptBody } from "./escript.js";
import { SEPARATOR, unpack } from "./unpack.js";

/** One record of a zip archive's directory. */
interface Listed {
  name: string | undefined;
  /** Where the record is. */
  at: number;
  /** Where the entry's own header is. */
  offset: number;
}

const END_SIGNATURE = 0x06054b50;
const CENTRAL_SIGNATURE = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;
/** The flag that says that the checksum and the sizes follow the data. */
const HAS_DESCRIPTOR = 8;
const STORED = 0;

// The offsets of fields in the end record, in a record of the directory, and in an entry's header.
const END = { size: 12, offset: 16, fixed: 22 };
const CENTRAL = { flags: 8, lengths: 28, offset: 42, fixed: 46 };
const LOCAL = { flags: 6, lengths: 26, fixed: 30 };
/** Both kinds of header have these, so far after their flags. */
const AFTER_FLAGS = { method: 2, checksum: 8, storedSize: 12, size: 16 };

/**
 * An archive in which the file at a path, as {@link unpack} gives it, has other content. Every other
 * file keeps its bytes. Throws an `InputError` for an archive that is damaged or needs Zip64.
 */
export function replaceInArchive(archive: NamedBytes, path: string, input: BytesLike): Bytes {
  const content = toBytes(input);
  const bytes = replace(archive, path, content);
  const found = [...unpack({ name: archive.name, bytes }, { entry: path })];
  if (found.length === 1 && !found[0].damage && equalBytes(found[0].bytes, content)) return bytes;
  throw new InputError(`${path} could not be read back from the new archive`);
}

function replace(archive: NamedBytes, path: string, content: Uint8Array): Bytes {
  const body = readEscriptBody(archive);
  if (body)
    return join(archive.bytes.subarray(0, archive.bytes.length - body.bytes.length), content);
  const [name, ...rest] = path.split(SEPARATOR);
  if (rest.length === 0) return replaceEntry(archive.bytes, name, content);
  const entry = readZip(archive.bytes, { limit: Infinity }).find((each) => each.name === name);
  if (!entry) throw new InputError(`the archive has no file ${name}`);
  const inner = replace({ name, bytes: entry.read() }, rest.join(SEPARATOR), content);
  return replaceEntry(archive.bytes, name, inner);
}

function replaceEntry(bytes: Uint8Array, name: string, content: Uint8Array): Bytes {
  const { records, start, end } = readDirectory(bytes);
  const named = records.filter((record) => record.name === name);
  if (named.length !== 1)
    throw new InputError(`the archive has ${named.length} files whose name is ${name} in UTF-8`);
  const [{ at, offset }] = named;
  const next = records.reduce(
    (least, each) => (each.offset > offset ? Math.min(least, each.offset) : least),
    start,
  );

  const old = new Reader(bytes).view;
  const lengths = [0, 2].map((step) => old.getUint16(offset + LOCAL.lengths + step, true));
  const isStored = old.getUint16(at + CENTRAL.flags + AFTER_FLAGS.method, true) === STORED;
  // A zlib stream is DEFLATE between a header of two bytes and a checksum of four.
  const data = isStored ? content : zlib(content).subarray(2, -4);
  const head = bytes.subarray(0, offset + LOCAL.fixed + lengths[0] + lengths[1]);
  const result = join(head, data, bytes.subarray(next));

  const { view } = new Reader(result);
  const growth = result.length - bytes.length;
  const move = (field: number): void =>
    view.setUint32(field + growth, old.getUint32(field, true) + growth, true);
  for (const flags of [offset + LOCAL.flags, at + growth + CENTRAL.flags]) {
    view.setUint16(flags, view.getUint16(flags, true) & ~HAS_DESCRIPTOR, true);
    view.setUint32(flags + AFTER_FLAGS.checksum, crc32(content), true);
    view.setUint32(flags + AFTER_FLAGS.storedSize, data.length, true);
    view.setUint32(flags + AFTER_FLAGS.size, content.length, true);
  }
  for (const record of records) if (record.offset > offset) move(record.at + CENTRAL.offset);
  move(end + END.offset);
  return result;
}

/** Where each record lies, which a reader of the archive has no need to say. */
function readDirectory(bytes: Uint8Array): { records: Listed[]; start: number; end: number } {
  const { view } = new Reader(bytes);
  const word = (at: number): number => view.getUint32(at, true);
  const refuse = (): never => {
    throw new InputError("the archive is damaged or uses Zip64, so it cannot be written again");
  };
  let end = bytes.length - END.fixed;
  while (end >= 0 && word(end) !== END_SIGNATURE) end--;
  const start = end < 0 ? -1 : end - word(end + END.size);
  if (start < 0) refuse();
  // A launching script before the archive is not counted in its offsets.
  const prefix = start - word(end + END.offset);
  const records: Listed[] = [];
  for (let at = start; at < end;) {
    if (at + CENTRAL.fixed > end || word(at) !== CENTRAL_SIGNATURE) refuse();
    const sizes = at + CENTRAL.flags + AFTER_FLAGS.storedSize;
    const offset = prefix + word(at + CENTRAL.offset);
    if (word(sizes) === SEE_ZIP64 || word(sizes + 4) === SEE_ZIP64) refuse();
    if (offset < 0 || offset + LOCAL.fixed > start) refuse();
    const [name, extra, comment] = [0, 2, 4].map((step) =>
      view.getUint16(at + CENTRAL.lengths + step, true),
    );
    const nameAt = at + CENTRAL.fixed;
    records.push({ name: decodeUtf8(bytes, nameAt, Math.min(end, nameAt + name)), at, offset });
    at = nameAt + name + extra + comment;
  }
  return { records, start, end };
}

function join(...pieces: Uint8Array[]): Bytes {
  return Writer.encode((writer) => pieces.forEach((piece) => writer.bytes(piece)));
}
