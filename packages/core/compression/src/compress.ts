import {
  DecodeError,
  equalBytes,
  Reader,
  toBytes,
  unshared,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import { gzipSync, zlibSync } from "fflate/browser";
import { readGzip, readZlib } from "./containers.js";

/**
 * How a model says that a part is compressed. A decoder stores the stream that it read, because
 * no two compressors agree on the bytes. `true` asks for compression when there is no such stream.
 */
export type Compression = Uint8Array | true;

/** A zlib stream of the data: the original one if it still holds exactly this data. */
export function zlib(input: BytesLike, original: Compression = true): Bytes {
  const data = toBytes(input);
  if (original !== true && holds(original, data, readZlib)) return unshared(original);
  return zlibSync(data);
}

/** A gzip file of the data: the original one if it still holds exactly this data. */
export function gzip(input: BytesLike, original: Compression = true): Bytes {
  const data = toBytes(input);
  if (original !== true && holds(original, data, readGzip)) return unshared(original);
  return gzipSync(data, { mtime: 0 });
}

function holds(stream: Uint8Array, data: Uint8Array, read: typeof readZlib): boolean {
  try {
    return equalBytes(read(new Reader(stream), { limit: data.length, size: data.length }), data);
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}
