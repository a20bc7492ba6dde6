import { toBytes, type Bytes, type BytesLike } from "./input.js";
import { decodeLatin1, encodeLatin1 } from "./text.js";

const CODES_PER_CALL = 4096;

/**
 * Decodes Java's Modified UTF-8. Like `DataInput.readUTF`, it accepts a plain zero byte and a
 * character written longer than it need be. Undefined if the bytes are not well formed.
 */
export function decodeModifiedUtf8(
  input: BytesLike,
  start = 0,
  end = input.byteLength,
): string | undefined {
  const bytes = toBytes(input);
  let at = start;
  while (at < end && bytes[at] < 0x80) at++;
  let text = decodeLatin1(bytes, start, at);
  const codes: number[] = [];
  while (at < end) {
    let code = bytes[at++];
    if (code >= 0x80) {
      const next = at + (code < 0xe0 ? 1 : 2);
      if (code < 0xc0 || code >= 0xf0 || next > end) return undefined;
      for (code &= 0x1f; at < next; at++) {
        if (bytes[at] >> 6 !== 2) return undefined;
        code = (code << 6) | (bytes[at] & 0x3f);
      }
    }
    if (codes.push(code) < CODES_PER_CALL && at < end) continue;
    text += String.fromCharCode.apply(undefined, codes);
    codes.length = 0;
  }
  return text;
}

/** Encodes Java's Modified UTF-8: NUL takes two bytes, and each half of a surrogate pair three. */
export function encodeModifiedUtf8(text: string): Bytes {
  if (!/[^ -~]/.test(text)) return encodeLatin1(text) as Bytes;
  const bytes = new Uint8Array(3 * text.length);
  return bytes.slice(0, encodeModifiedUtf8Into(text, bytes, 0));
}

/** The same, into `bytes`, which need room for three for each character. Returns where it ends. */
export function encodeModifiedUtf8Into(text: string, bytes: Uint8Array, start: number): number {
  let at = start;
  const { length } = text;
  for (let index = 0; index < length; index++) {
    // V8 would look `text.charCodeAt` up on every call, once it has seen strings of many inner kinds.
    const code = String.prototype.charCodeAt.call(text, index);
    if (code > 0 && code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
    } else {
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  return at;
}
