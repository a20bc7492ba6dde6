import type { Cursor } from "./cursor.js";

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|x\{([\da-fA-F]+)\}|\^([^])|([^x^]))/uy;
const NAMED_ESCAPES: Partial<Record<string, string>> = {
  b: "\b",
  d: "\x7f",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
};
const CONTROL_BITS = 0x1f;
const TRIPLE_QUOTE = /"{3,}/y;
const REST_OF_LINE = /[^\S\n]*\n/y;
const SIGIL = /~([\w@]*)/y;
const CLOSERS: Partial<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const OWN_CLOSERS = "/|'\"`#";

/** Whether a number is a code point that has a character. */
export function isCharacter(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/** Reads one character or escape. */
export function readCharacter(cursor: Cursor): string {
  const start = cursor.offset;
  if (cursor.text[start] !== "\\") {
    return cursor.match(/[^]/uy)?.[0] ?? cursor.fail(start, "expected a character, found the end");
  }
  const found: (string | undefined)[] | undefined = cursor.match(ESCAPE);
  if (!found) return cursor.fail(start, "expected an escape such as \\n, \\x41 or \\x{20AC}");
  const [, octal, byte, hex = byte, control, other] = found;
  if (other !== undefined) return NAMED_ESCAPES[other] ?? other;
  if (control === "?") return "\x7f";
  if (control) return String.fromCharCode((control.codePointAt(0) ?? 0) & CONTROL_BITS);
  const code = hex ? parseInt(hex, 16) : parseInt(octal ?? "", 8);
  return isCharacter(code)
    ? String.fromCodePoint(code)
    : cursor.fail(start, "no character has this code");
}

/** Reads from an opening mark to its `closer`. */
export function readQuoted(cursor: Cursor, closer: string, hasEscapes = true): string {
  const start = cursor.offset++;
  const text = readUpTo(cursor, cursor.text.length, closer, hasEscapes);
  return cursor.text[cursor.offset++] === closer ? text : refuseUnclosed(cursor, start, closer);
}

/** The text has taken the rest of the file, so there is no next term to go on with. */
function refuseUnclosed(cursor: Cursor, offset: number, closer: string): never {
  return cursor.diagnostics.fatal({ offset, length: 1 }, `this text has no closing ${closer}`);
}

/** Reads a string in one or in three quotes, and those that follow it, which Erlang joins. */
export function readStrings(cursor: Cursor): string {
  let text = "";
  do text += readTripleQuoted(cursor, false) ?? readQuoted(cursor, '"');
  while (cursor.peek() === '"');
  return text;
}

/** Reads a sigil of OTP 27, such as `~"text"` or `~S(text)`. */
export function readSigil(cursor: Cursor): { text: string; isBinary: boolean } {
  const start = cursor.offset;
  const name = cursor.match(SIGIL)?.[1] ?? "";
  if (!/^[bBsS]?$/.test(name)) cursor.fail(start, "the sigils are ~, ~b, ~B, ~s and ~S");
  const isBinary = name.toLowerCase() !== "s";
  const block = readTripleQuoted(cursor, name === "b" || name === "s");
  if (block !== undefined) return { text: block, isBinary };
  const opener = cursor.text.charAt(cursor.offset);
  const closer = CLOSERS[opener] ?? (opener && OWN_CLOSERS.includes(opener) ? opener : undefined);
  if (!closer) return cursor.fail(start, "expected a quote or a bracket just after the sigil");
  return { text: readQuoted(cursor, closer, name === name.toLowerCase()), isBinary };
}

/** The lines between two rows of quotes, without the indentation of the second (OTP 27). */
function readTripleQuoted(cursor: Cursor, hasEscapes: boolean): string | undefined {
  const { text, offset: start } = cursor;
  const quotes = cursor.match(TRIPLE_QUOTE)?.[0];
  if (!quotes) return undefined;
  if (!cursor.match(REST_OF_LINE))
    cursor.fail(start, "text in three quotes starts on the next line");
  const closer = new RegExp(`\\n([^\\S\\n]*)"{${quotes.length}}`, "g");
  closer.lastIndex = cursor.offset - 1;
  const last = closer.exec(text) ?? refuseUnclosed(cursor, start, "row of quotes");
  const indent = last[1];
  const lines: string[] = [];
  while (cursor.offset <= last.index) {
    const end = text.indexOf("\n", cursor.offset);
    if (end > cursor.offset && !text.startsWith(indent, cursor.offset)) {
      cursor.fail(cursor.offset, "this line is not indented as the closing quotes are");
    }
    cursor.offset = Math.min(end, cursor.offset + indent.length);
    const line = readUpTo(cursor, end, "\n", hasEscapes);
    // A backslash at the end of a line has taken the line's ending, which stands for itself.
    lines.push(cursor.offset > end ? line.slice(0, -1) : line);
    cursor.offset = end + 1;
  }
  cursor.offset = closer.lastIndex;
  // Erlang takes a last `\r` for a part of the line's ending, even if it was an escape.
  return lines.join("\n").replace(/\r$/, "");
}

function readUpTo(cursor: Cursor, end: number, closer: string, hasEscapes: boolean): string {
  const { text } = cursor;
  let result = "";
  let start = cursor.offset;
  while (cursor.offset < end && text[cursor.offset] !== closer) {
    if (hasEscapes && text[cursor.offset] === "\\") {
      result += text.slice(start, cursor.offset) + readCharacter(cursor);
      start = cursor.offset;
    } else {
      cursor.offset++;
    }
  }
  return result + text.slice(start, cursor.offset);
}
