import { decodeUtf8 } from "@vm/binary";

/** Up to this length an ASCII string is quickest to make with one call, from its codes. */
const SHORT_TEXT = 31;
/** One array of codes for each length, which is used again and again. */
const CODES = /* @__PURE__ */ Array.from({ length: SHORT_TEXT + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

/** The text of a string's bytes. Undefined if they are not UTF-8. */
export function textAt(bytes: Uint8Array, start: number, length: number): string | undefined {
  if (length <= SHORT_TEXT) {
    const codes = CODES[length];
    let bits = 0;
    for (let index = 0; index < length; index++) bits |= codes[index] = bytes[start + index];
    if (bits < 0x80) return String.fromCharCode.apply(undefined, codes);
  }
  return decodeUtf8(bytes, start, start + length);
}
