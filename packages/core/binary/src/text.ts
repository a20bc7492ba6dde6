import { toBytes, type Bytes, type BytesLike } from "./input.js";

// Without ignoreBOM a leading U+FEFF would be dropped, and could not be written back.
const utf8Decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });
const utf8Encoder = /* @__PURE__ */ new TextEncoder();

/** Short text is quicker to build in JavaScript than through a native call. */
const SHORT_TEXT = 64;
/** Up to this length V8 keeps a joined string flat. */
const FLAT_TEXT = 12;
/** The first byte of U+FFFD, which is also what the decoder puts for bytes that are ill formed. */
const REPLACEMENT_LEAD = 0xef;
const ARGUMENTS_PER_CALL = 8192;

/** Decodes true ISO 8859-1. `TextDecoder("latin1")` is Windows-1252, which differs at 0x80-0x9F. */
export function decodeLatin1(input: BytesLike, start = 0, end = input.byteLength): string {
  const bytes = toBytes(input);
  if (end - start <= FLAT_TEXT) return joinCodes(bytes, start, end);
  if (end - start > SHORT_TEXT && isAscii(bytes, start, end)) {
    return utf8Decoder.decode(bytes.subarray(start, end));
  }
  let text = "";
  for (let offset = start; offset < end; offset += ARGUMENTS_PER_CALL) {
    const codes = new Array<number>(Math.min(end - offset, ARGUMENTS_PER_CALL));
    for (let index = 0; index < codes.length; index++) codes[index] = bytes[offset + index];
    text += String.fromCharCode.apply(undefined, codes);
  }
  return text;
}

function joinCodes(bytes: Uint8Array, start: number, end: number): string {
  const { fromCharCode } = String;
  let text = "";
  let at = start;
  for (; at + 4 <= end; at += 4) {
    text += fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  }
  if (at === end) return text;
  if (at + 1 === end) return text + fromCharCode(bytes[at]);
  if (at + 2 === end) return text + fromCharCode(bytes[at], bytes[at + 1]);
  return text + fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2]);
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && bytes[at] < 0x80) at++;
  return at === end;
}

/** Encodes ISO 8859-1. Undefined if the text has a character above U+00FF. */
export function encodeLatin1(text: string): Bytes | undefined {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0xff) return undefined;
    bytes[index] = code;
  }
  return bytes;
}

/** Decodes UTF-8, keeping a byte-order mark. Undefined if the bytes are not well formed. */
export function decodeUtf8(
  input: BytesLike,
  start = 0,
  end = input.byteLength,
): string | undefined {
  const bytes = toBytes(input);
  if (end - start <= SHORT_TEXT && isAscii(bytes, start, end)) {
    return decodeLatin1(bytes, start, end);
  }
  // A fatal decoder would throw, which takes ten times as long as the decoding.
  const part = bytes.subarray(start, end);
  const text = utf8Decoder.decode(part);
  if (!text.includes("\ufffd")) return text;
  const again = part.includes(REPLACEMENT_LEAD) ? utf8Encoder.encode(text) : undefined;
  return again?.length === part.length && again.every((byte, at) => byte === part[at])
    ? text
    : undefined;
}

/** Encodes UTF-8. Undefined if the text has half of a surrogate pair, which UTF-8 cannot hold. */
export function encodeUtf8(text: string): Bytes | undefined {
  if (text.length <= SHORT_TEXT && !/[^\0-\x7f]/.test(text)) return encodeLatin1(text);
  return /\p{Surrogate}/u.test(text) ? undefined : utf8Encoder.encode(text);
}
