import { DecodeError, equalBytes, unshared, type Bytes } from "@vm/binary";

/** For a compiled file that is text: keeps how it was saved, such as with CRLF, if that is unusual. */
export function withOriginal<Model extends { original?: Uint8Array }>(
  model: Model,
  bytes: Uint8Array,
  usual: Uint8Array,
): Model {
  return equalBytes(bytes, usual) ? model : { ...model, original: Uint8Array.from(bytes) };
}

/** The file as it was saved while it still says the same, and otherwise its usual form. */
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
