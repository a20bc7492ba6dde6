import { DecodeError, equalBytes, unshared, type Bytes } from "@vm/binary";

/** Keeps the bytes of a compiled text file in its model if they are saved unusually, such as with CRLF. */
export function withOriginal<Model extends { original?: Uint8Array }>(
  model: Model,
  bytes: Uint8Array,
  usual: Uint8Array,
): Model {
  return equalBytes(bytes, usual) ? model : { ...model, original: Uint8Array.from(bytes) };
}

/** The bytes that a model was read from, if they still mean the same as it does, or else its usual bytes. */
export function originalOr(
  usual: Uint8Array,
  original: Uint8Array | undefined,
  normalize: (bytes: Uint8Array) => Uint8Array,
): Bytes {
  try {
    return unshared(original && equalBytes(normalize(original), usual) ? original : usual);
  } catch (error) {
    if (error instanceof DecodeError) return unshared(usual);
    throw error;
  }
}
