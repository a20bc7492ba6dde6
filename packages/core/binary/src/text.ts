// Without ignoreBOM a leading U+FEFF would be dropped, and could not be written back.
const utf8Decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const utf8Encoder = /* @__PURE__ */ new TextEncoder();

/** Short text is quicker to build in JavaScript than through a native call. */
const SHORT_TEXT = 32;
/** Up to this length V8 keeps a joined string flat. */
const FLAT_TEXT = 12;
const ARGUMENTS_PER_CALL = 8192;

/** Decodes true ISO 8859-1. `TextDecoder("latin1")` is Windows-1252, which differs at 0x80-0x9F. */
export function decodeLatin1(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= FLAT_TEXT) {
    let short = "";
    for (let offset = start; offset < end; offset++) short += String.fromCharCode(bytes[offset]);
    return short;
  }
  let text = "";
  for (let offset = start; offset < end; offset += ARGUMENTS_PER_CALL) {
    const codes = bytes.subarray(offset, Math.min(end, offset + ARGUMENTS_PER_CALL));
    text += Reflect.apply(String.fromCharCode, undefined, codes) as string;
  }
  return text;
}

/** Encodes ISO 8859-1. Undefined if the text has a character above U+00FF. */
export function encodeLatin1(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0xff) return undefined;
    bytes[index] = code;
  }
  return bytes;
}

/** Decodes UTF-8, keeping a byte-order mark. Undefined if the bytes are not well formed. */
export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string | undefined {
  if (end - start <= SHORT_TEXT) {
    let offset = start;
    while (offset < end && bytes[offset] < 0x80) offset++;
    if (offset === end) return decodeLatin1(bytes, start, end);
  }
  try {
    return utf8Decoder.decode(bytes.subarray(start, end));
  } catch {
    return undefined;
  }
}

/** Encodes UTF-8. Undefined if the text has half of a surrogate pair, which UTF-8 cannot hold. */
export function encodeUtf8(text: string): Uint8Array | undefined {
  if (text.length <= SHORT_TEXT && !/[^\0-\x7f]/.test(text)) return encodeLatin1(text);
  return /\p{Surrogate}/u.test(text) ? undefined : utf8Encoder.encode(text);
}
