// The containers that the fuzzer puts a changed file into, so that its changes reach what is inside.
import { deflateSync, gzipSync } from "node:zlib";
import { Writer } from "@vm/binary";
import type { Dice } from "./mutate.js";

const ZSTD_RUN = 1;
const LARGEST_ZSTD_BLOCK = 2 ** 17;
const MARSHAL_HEADER_SIZE = 20;

/** The term as `term_to_binary` compresses it. */
export function compressTerm(bytes: Uint8Array): Uint8Array {
  const head = Buffer.of(131, 80, 0, 0, 0, 0);
  head.writeUInt32BE(Math.max(0, bytes.length - 1), 2);
  return Buffer.concat([head, deflateSync(bytes.subarray(1))]);
}

/** A Zstandard frame of plain blocks, or of run blocks where all of a block's bytes are the same. */
export function zstdFrame(data: Uint8Array, blockSize: number, windowBits: number): Uint8Array {
  const writer = new Writer({ littleEndian: true });
  writer.bytes(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, (windowBits - 10) << 3));
  for (let at = 0, isLast = false; !isLast; at += blockSize) {
    const block = data.subarray(at, at + blockSize);
    const isRun = block.length > 1 && block.every((byte) => byte === block[0]);
    isLast = at + block.length === data.length;
    const header = (block.length << 3) | ((isRun ? ZSTD_RUN : 0) << 1) | Number(isLast);
    writer.u16(header & 0xffff);
    writer.u8(header >> 16);
    writer.bytes(isRun ? block.subarray(0, 1) : block);
  }
  return writer.finish();
}

/** Gives data with a small Marshal header the compressed header of OCaml 5.1. */
export function compressMarshal(
  bytes: Uint8Array,
  compress: (data: Uint8Array) => Uint8Array,
): Uint8Array {
  if (bytes.length < MARSHAL_HEADER_SIZE) return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, MARSHAL_HEADER_SIZE);
  const data = bytes.subarray(MARSHAL_HEADER_SIZE);
  const frame = compress(data);
  const counts = [8, 12, 16].map((offset) => view.getUint32(offset));
  const sizes = [frame.length, data.length, ...counts].flatMap((size) => quantityOf(size));
  return Buffer.concat([Buffer.of(0x84, 0x95, 0xa6, 0xbd, 5 + sizes.length, ...sizes), frame]);
}

function quantityOf(value: number, more = 0): number[] {
  const higher = value >= 0x80 ? quantityOf(Math.floor(value / 0x80), 0x80) : [];
  return [...higher, more | (value % 0x80)];
}

/** How each system's files can be compressed as a whole. */
export const COMPRESSORS: Partial<Record<string, (bytes: Uint8Array, dice: Dice) => Uint8Array>> = {
  beam: (bytes) => gzipSync(bytes),
  "erlang-term": compressTerm,
  "caml-marshal": (bytes, dice) =>
    compressMarshal(bytes, (data) => {
      const smallest = Math.ceil(data.length / 2 ** 15);
      const blockSize = Math.max(smallest, dice.pick([1, 16, 1024, LARGEST_ZSTD_BLOCK]));
      return zstdFrame(data, blockSize, dice.pick([10, 17, 23, 27]));
    }),
};
