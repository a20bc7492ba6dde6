import { decodeLatin1, decodeUtf8, toBytes, type BytesLike } from "@vm/binary";

/** Windows-1252 from 0x80 to 0x9F. Some versions of Node decode that encoding as ISO 8859-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const UTF8_OR_HIGH_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;
const SAMPLE_SIZE = 512;
const CTRL_Z = "\x1a";
const AFTER_THE_END = `${CTRL_Z}\0\r\n`;

/**
 * Turns a text file into a string, however it was saved: UTF-8 or UTF-16, with or without a
 * byte-order mark, or Windows-1252. Every line ends with `\n` alone. The Ctrl-Z with which DOS
 * ends a file is dropped.
 */
export function decodeText(input: BytesLike | string): string {
  const text = typeof input === "string" ? input : decodeBytes(toBytes(input));
  return withoutEndMark(text)
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n");
}

/** The mark may be repeated or padded to fill a record, and an editor may add a line ending. */
function withoutEndMark(text: string): string {
  let end = text.length;
  while (end > 0 && AFTER_THE_END.includes(text[end - 1])) end--;
  const mark = text.indexOf(CTRL_Z, end);
  return mark < 0 ? text : text.slice(0, mark);
}

function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder(detectUtf16(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    // One stray byte in a UTF-8 file must not garble the rest of it.
    return decodeLatin1(bytes).replace(UTF8_OR_HIGH_BYTE, (found, offset: number) => {
      return decodeUtf8(bytes, offset, offset + found.length) ?? fromWindows1252(found);
    });
  }
}

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

/** Without a mark, UTF-16 shows in source text as a zero in most pairs, always on one side. */
function detectUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const zeros = [0, 0];
  sample.forEach((byte, offset) => (zeros[offset & 1] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 8) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Writes out the characters that would command a terminal or reorder its text. Tabs and `\n` stay. */
export function escapeControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** What word processors and PDF files put in the place of plain characters. */
const LOOKALIKES: [characters: string, name: string][] = [
  ["\u00a0\u2007\u202f", "a non-breaking space"],
  ["\u200b\u200c\u200d\u2060\ufeff", "an invisible character"],
  ["‘’‚“”„", "a curly quote"],
  ["‐‑‒–—−", "a typographic dash"],
];

/** Names a character for a message, since the troublesome ones look like others or like nothing. */
export function describeCharacter(character: string): string {
  if (/^[!-~]$/.test(character)) return `"${character}"`;
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const name = LOOKALIKES.find(([characters]) => characters.includes(character))?.[1];
  if (name) return `${name} (U+${code})`;
  return /[\p{C}\p{Z}]/u.test(character) ? `the character U+${code}` : `"${character}" (U+${code})`;
}
