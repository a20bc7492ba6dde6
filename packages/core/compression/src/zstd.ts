import {
  DecodeError,
  equalBytes,
  Reader,
  toBytes,
  unshared,
  Writer,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import type { Compression } from "./compress.js";
import { BlockDecoder, LARGEST_BLOCK, readLittleEndian, Storage } from "./zstd-blocks.js";

const MAGIC = "\x28\xb5\x2f\xfd";
/** What the reference decoder allows by default. */
const LARGEST_WINDOW = 2 ** 27;
const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const RESERVED_FLAG = 0x08;
const CHECKSUM_SIZE = 4;
/** A window of 128 KiB, which a block as it is needs. */
const SMALL_WINDOW = 7 << 3;

/** Reads a Zstandard frame that holds exactly `size` bytes. A checksum in it is not checked. */
export function readZstd(reader: Reader, { limit, size }: { limit: number; size: number }): Bytes {
  const start = reader.offset;
  if (size > limit)
    reader.fail("limit", `the stream inflates to ${size} bytes, past the limit of ${limit}`);
  const flags = readFrameHeader(reader, size);

  // The blocks are measured first, so that a frame cannot ask for more memory than it could fill.
  const firstBlock = reader.offset;
  let most = 0;
  forEachBlock(reader, (storage, length) => {
    most += storage === Storage.Compressed ? LARGEST_BLOCK : length;
    reader.take(storage === Storage.Run ? 1 : length);
  });
  if (size > most) reader.fail("truncated", `the stream cannot inflate to ${size} bytes`, start);

  reader.offset = firstBlock;
  const data = new Uint8Array(size);
  const decoder = new BlockDecoder(reader, data);
  forEachBlock(reader, (storage, length) => decoder.read(storage, length));
  if (decoder.length !== size)
    reader.fail("invalid", `the stream does not inflate to its stated ${size} bytes`, start);
  if (flags & HAS_CHECKSUM) reader.take(CHECKSUM_SIZE);
  return data;
}

/** Checks a frame's header, and returns its flags. */
function readFrameHeader(reader: Reader, size: number): number {
  const start = reader.offset;
  reader.magic(MAGIC);
  const flags = reader.u8();
  const isSingle = (flags & SINGLE_SEGMENT) !== 0;
  const window = isSingle ? 0 : 2 ** (10 + (reader.u8() >> 3));
  if (flags & RESERVED_FLAG) reader.fail("invalid", "the stream sets a reserved flag", start);
  if (flags & 3) reader.fail("unsupported", "the stream needs a dictionary", start);
  const sizeBytes = flags >> 6 === 0 ? Number(isSingle) : 2 ** (flags >> 6);
  const stated = readLittleEndian(reader, sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  if (sizeBytes > 0 && stated !== size)
    reader.fail("invalid", `the stream holds ${stated} bytes, not ${size}`, start);
  if (window > LARGEST_WINDOW)
    reader.fail("limit", `the stream's window passes ${LARGEST_WINDOW} bytes`, start);
  return flags;
}

/** Reads each block's header. `read` must move past the block's content. */
function forEachBlock(reader: Reader, read: (storage: Storage, length: number) => void): void {
  for (let isLast = false; !isLast;) {
    const header = reader.u8() | (reader.u8() << 8) | (reader.u8() << 16);
    isLast = (header & 1) === 1;
    read((header >> 1) & 3, header >> 3);
  }
}

/** A Zstandard frame of the data: the original if it still holds exactly this, else one of plain blocks. */
export function zstd(input: BytesLike, original: Compression = true): Bytes {
  const data = toBytes(input);
  try {
    const sizes = { limit: data.length, size: data.length };
    if (original !== true && equalBytes(readZstd(new Reader(original), sizes), data))
      return unshared(original);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  const writer = new Writer({ littleEndian: true });
  writer.latin1(MAGIC);
  writer.bytes(Uint8Array.of(0, SMALL_WINDOW));
  for (let at = 0, isLast = false; !isLast; at += LARGEST_BLOCK) {
    const block = data.subarray(at, at + LARGEST_BLOCK);
    isLast = at + block.length === data.length;
    const header = (block.length << 3) | Number(isLast);
    writer.u16(header & 0xffff);
    writer.u8(header >> 16);
    writer.bytes(block);
  }
  return writer.finish();
}
