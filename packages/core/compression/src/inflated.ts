import { DecodeError, Reader } from "@vm/binary";

/**
 * Decodes data that was inflated from the stream at `streamOffset`. Inflated bytes have no place
 * in the file, so an error points at the stream and gives the inner offset in its message.
 */
export function decodeInflated<T>(
  outer: Reader,
  streamOffset: number,
  data: Uint8Array,
  read: (reader: Reader) => T,
): T {
  const inner = new Reader(data);
  inner.path.push(...outer.path);
  try {
    return read(inner);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const reason = `${error.reason} (at offset 0x${error.offset.toString(16)} of the inflated data)`;
    throw new DecodeError(error.code, streamOffset, error.path, reason);
  }
}
