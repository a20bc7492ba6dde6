import { encodeLatin1, encodeUtf8 } from "@vm/binary";
import { Fit, quote, type Attempt, type NotationReader } from "./notation.js";

// Notations in which most characters stand for themselves.

/** The letters that may follow a backslash, each at the place of its byte in the next text. */
const ESCAPE_LETTERS = "abtnvfre\\'\"?";
const ESCAPED_BYTES = "\x07\b\t\n\v\f\r\x1b\\'\"?";
/** As in Python, `\x` takes two digits at most, so the third in `\x24A` is a letter. */
const PIECE = /\\(?:x[\da-fA-F]{1,2}|[0-7]{1,3}|u00[0-7][\da-fA-F]|[^]?)|[^\\]+/g;
const OPENING = /b?(["'])/y;
/** What may stand between literals: comments, a declaration, Python's wrappers and punctuation. */
const BETWEEN =
  /[\s,;+()[\]]+|\/\/.*|#.*|\/\*[^]*?\*\/|\\\n|bytes\(|bytearray\(|[a-z_][\w *[\]]*=/iy;

/** The byte that an escape such as `\x24`, `\0` or `\n` stands for. */
export function escapedByte(escape: string): number | undefined {
  const rest = escape.slice(1);
  if (/^[xu][\da-f]+$/i.test(rest)) return parseInt(rest.slice(1), 16);
  if (/^[0-3]?[0-7]{1,2}$/.test(rest)) return parseInt(rest, 8);
  const index = rest.length === 1 ? ESCAPE_LETTERS.indexOf(rest) : -1;
  return index < 0 ? undefined : ESCAPED_BYTES.charCodeAt(index);
}

function writeText(attempt: Attempt, text: string, index: number): void {
  const bytes = encodeUtf8(text) ?? attempt.fail(index, "the text is not valid Unicode");
  const warning = "characters beyond ASCII were taken as UTF-8";
  if (bytes.length > text.length && !attempt.warnings.includes(warning))
    attempt.warnings.push(warning);
  attempt.output.bytes(bytes);
}

function writeEscaped(attempt: Attempt, text: string, start: number): void {
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    if (!piece.startsWith("\\")) {
      writeText(attempt, piece.replaceAll("\n", ""), start + index);
      continue;
    }
    const reason = `${quote(piece.trim())} is not an escape that stands for one byte`;
    attempt.output.u8(escapedByte(piece) ?? attempt.fail(start + index, reason));
  }
}

/** A regular expression would run out of stack in a literal of some million escapes. */
function endOfLiteral(text: string, start: number, mark: string): number | undefined {
  for (let at = start; at < text.length && text[at] !== "\n"; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === mark) return at;
  }
  return undefined;
}

export const string: NotationReader = {
  fit(sample) {
    if (/^[^\\]*?(?<!\w)b["']|^[^\\"']*["'].*\\/.test(sample)) return Fit.Likely;
    // A spreadsheet puts each number in quotes.
    if (/^\s*"\w{1,4}"\s*[,;]/.test(sample)) return Fit.None;
    return /^\s*(?:[a-z_][\w *[\]]*=\s*)?["']/i.test(sample) ? Fit.Possible : Fit.None;
  },

  read(attempt) {
    const { text } = attempt;
    for (let at = 0; at < text.length;) {
      OPENING.lastIndex = BETWEEN.lastIndex = at;
      const mark = OPENING.exec(text)?.[1];
      if (mark) {
        const start = OPENING.lastIndex;
        const end =
          endOfLiteral(text, start, mark) ?? attempt.fail(at, "this string is never closed");
        writeEscaped(attempt, text.slice(start, end), start);
        at = end + 1;
      } else if (BETWEEN.test(text)) {
        at = BETWEEN.lastIndex;
      } else {
        attempt.fail(at, `${quote(text.slice(at).split(/\s/, 1)[0])} is in no string`);
      }
    }
  },
};

export const escaped: NotationReader = {
  fit(sample) {
    if (!/\\(?:x[\da-f]|[0-7nrt])/i.test(sample) || string.fit(sample) !== Fit.None)
      return Fit.None;
    // The columns of `od -c` have escapes too.
    if (/^( {3}[^\n]| {2}\\\w| \d{3}){2}/.test(sample)) return Fit.None;
    // In `\x24 \x48` the spaces only part the bytes.
    return /^\s*(?:\\x[\da-f]{1,2}[ ,]+)+\\x/i.test(sample) ? Fit.Possible : Fit.Likely;
  },

  read(attempt) {
    if (attempt.text.trimEnd().includes("\n")) attempt.warnings.push("line breaks were left out");
    writeEscaped(attempt, attempt.text, 0);
  },
};

export const base64: NotationReader = {
  fit(sample) {
    if (!/^[a-z\d+/\n]+={0,2}\s*$/i.test(sample)) return Fit.None;
    const isMixed = [/[g-z]/, /[G-Z]/, /[\d+/]/].every((kind) => kind.test(sample));
    const isWhole = sample.replace(/\s/g, "").length % 4 === 0;
    return sample.includes("=") || (isMixed && isWhole) ? Fit.Likely : Fit.None;
  },

  read(attempt) {
    const { text } = attempt;
    const wrong = text.search(/[^a-z\d+/=\s]|=(?!=?\s*$)/i);
    if (wrong >= 0) attempt.fail(wrong, `${quote(text[wrong])} cannot stand here in Base64`);
    const digits = text.replace(/[\s=]/g, "");
    if (digits.length % 4 === 1) attempt.fail(text.trimEnd().length - 1, "the text is cut short");
    attempt.output.bytes(encodeLatin1(atob(digits)) ?? new Uint8Array());
  },
};

export const text: NotationReader = {
  fit: () => Fit.None,
  read: (attempt) => writeText(attempt, attempt.text, 0),
};
