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
import { Decompress } from "fzstd";
import type { Compression } from "./compress.js";

const MAGIC = "\x28\xb5\x2f\xfd";
const LARGEST_BLOCK = 2 ** 17;
/** What the reference decoder allows by default. */
const LARGEST_WINDOW = 2 ** 27;
const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const RUN_BLOCK = 1;
/** A window of 128 KiB, which a block as it is needs. */
const SMALL_WINDOW = 7 << 3;

/** Reads a Zstandard frame that holds exactly `size` bytes. A checksum in it is not checked. */
export function readZstd(reader: Reader, { limit, size }: { limit: number; size: number }): Bytes {
  const start = reader.offset;
  if (size > limit)
    reader.fail("limit", `the stream inflates to ${size} bytes, past the limit of ${limit}`);
  const blocks = skipFrame(reader, size);
  if (size > blocks * LARGEST_BLOCK)
    reader.fail("truncated", `the stream cannot inflate to ${size} bytes`, start);

  const data = new Uint8Array(size);
  let length = 0;
  try {
    // Past its end, `set` throws, which stops the decoder.
    new Decompress((block) => data.set(block, (length += block.length) - block.length)).push(
      reader.source.subarray(start, reader.offset),
      true,
    );
  } catch {
    if (length <= size) reader.fail("invalid", "the Zstandard stream is damaged", start);
  }
  if (length !== size)
    reader.fail("invalid", `the stream does not inflate to its stated ${size} bytes`, start);
  return data;
}

/** Checks what the decoder would allocate for, and returns the count of blocks. */
function skipFrame(reader: Reader, size: number): number {
  const start = reader.offset;
  reader.magic(MAGIC);
  const flags = reader.u8();
  const isSingle = (flags & SINGLE_SEGMENT) !== 0;
  const window = isSingle ? 0 : 2 ** (10 + (reader.u8() >> 3));
  if (flags & 3) reader.fail("unsupported", "the stream needs a dictionary", start);
  const sizeBytes = flags >> 6 === 0 ? Number(isSingle) : 2 ** (flags >> 6);
  const stated = readLittleEndian(reader, sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  if (sizeBytes > 0 && stated !== size)
    reader.fail("invalid", `the stream holds ${stated} bytes, not ${size}`, start);
  if (window > LARGEST_WINDOW)
    reader.fail("limit", `the stream's window passes ${LARGEST_WINDOW} bytes`, start);

  let blocks = 0;
  for (let isLast = false; !isLast; blocks++) {
    const header = readLittleEndian(reader, 3);
    isLast = (header & 1) === 1;
    reader.take(((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3);
  }
  if (flags & HAS_CHECKSUM) reader.take(4);
  return blocks;
}

function readLittleEndian(reader: Reader, size: number): number {
  return reader.bytes(size).reduceRight((value, byte) => value * 256 + byte, 0);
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
