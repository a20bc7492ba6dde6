import { fromHex } from "@vm/binary";
import { blank, Fit, lineAt, quote, type Attempt, type NotationReader } from "./notation.js";

// Lists of numbers with no offsets, all in one base.

/** Comments and angle brackets. A bracket that stands alone may mark a direction, and is refused. */
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))|#(?!\S).*|<Buffer\b|<(?=\w+>)|(?<=\w)>/gi;
/** A dash parts two numbers, unless it is the sign of the second. So does the next `0x`. */
const WORD = /0x[\dA-Fa-f]{1,2}(?=0x)|(?:(?<!\w)-(?=\w))?(?:\\x)?[^\s,;:|"'()[\]{}\\–-]+|\\/g;
const HEX_WORD = /^(0x|\\x|\$)?([\da-f]+)h?$/i;
/** A time, a date or a count in brackets, followed by numbers with spaces between them. */
const HEADING = /^ *(\d\d:\d\d:\d\d|\d{4}-\d\d-\d\d|[[(]?\d+[\])]) +\w+(?: |$)/m;
const EMPTY_CELL = /[,;] *[,;] *"?\w/;
/** Lines of right-aligned columns, as `od -An -t u1` prints. */
const DECIMAL_COLUMNS = /^(?:(?: {3}\d| {2}\d\d| \d{3})+(?:\n+|$))+$/;
/** `od -An` starts each line with one space. */
const OD_INDENT = /^ \w/;

export const UNCOUNTED_REPEAT =
  '"*" stands for repeated lines, and with no offsets nothing says how many; dump again with -v';
export const MAYBE_PADDING =
  "the last byte is 0, and may only fill the last word: no final offset gives the length";

function wordsOf(sample: string): string[] {
  return blank(sample, COMMENT).match(WORD) ?? [];
}

function areAll(words: string[], pattern: RegExp): boolean {
  return words.length > 0 && words.every((word) => pattern.test(word));
}

export function refuseOpenComment(attempt: Attempt): void {
  for (const { 0: found, index } of attempt.text.matchAll(COMMENT)) {
    if (found.startsWith("/*") && !found.slice(2).endsWith("*/"))
      attempt.fail(index, "this comment is never closed");
  }
}

function eachWord(attempt: Attempt, read: (word: string, index: number) => void): void {
  const { text, warnings } = attempt;
  refuseOpenComment(attempt);
  const numbers = blank(text, COMMENT);
  const gap = numbers.search(EMPTY_CELL);
  if (gap >= 0) attempt.fail(gap, "a number is missing after this");
  const heading = HEADING.exec(text);
  if (heading) {
    warnings.push(
      `${quote(heading[1])} on line ${lineAt(text, heading.index)} was read as bytes, but may be a time or a count`,
    );
  }
  for (const { 0: word, index } of numbers.matchAll(WORD)) {
    if (word === "*") attempt.fail(index, UNCOUNTED_REPEAT);
    if (/^[g-z]\w*$/i.test(word) && text[index + word.length] === ":")
      attempt.fail(index, `${quote(word)} is one of several labels; keep the lines of one side`);
    read(word, index);
  }
}

/** Whether a word is hexadecimal, or is a long run of digits with a slip in it. */
function isNearlyHex(word: string): boolean {
  const digits = word.match(/[\da-f]/gi)?.length ?? 0;
  return HEX_WORD.test(word) || (/^[\da-f]/i.test(word) && digits >= 0.8 * word.length);
}

export const hex: NotationReader = {
  fit(sample) {
    const words = wordsOf(sample);
    if ((words.length === 0 && /\S/.test(sample)) || /(?<!\w)b["'][^,;\s]/.test(sample))
      return Fit.None;
    return 2 * words.filter(isNearlyHex).length >= words.length ? Fit.Likely : Fit.None;
  },

  read(attempt) {
    const { output, warnings } = attempt;
    const seen: { words: number; unpadded?: string; run?: string; number?: number } = { words: 0 };
    eachWord(attempt, (word, index) => {
      const [, prefix, digits] = HEX_WORD.exec(word) ?? refuseHex(attempt, word, index);
      seen.words++;
      if (digits.length === 1) seen.unpadded ??= word;
      if (digits.length <= 2) return output.u8(parseInt(digits, 16));
      seen.run ??= word;
      if (prefix) seen.number ??= index;
      const odd = `${quote(word)} has ${digits.length} digits, so it is not clear where each byte starts`;
      output.bytes(fromHex(digits) ?? attempt.fail(index, odd));
    });
    if (seen.number !== undefined && seen.words > 1)
      attempt.fail(seen.number, "this number is wider than a byte, and its byte order is unknown");
    if (seen.unpadded && seen.run) {
      warnings.push(
        `${quote(seen.unpadded)} has no leading zero, so ${quote(seen.run)} may lack some too; it was read two digits to a byte`,
      );
    }
  },
};

function refuseHex(attempt: Attempt, word: string, index: number): never {
  const wrong = isNearlyHex(word) ? word.search(/(?!^0x)(?<!^0(?=x))[^\da-f]/i) : -1;
  if (wrong < 0) attempt.fail(index, `${quote(word)} is not a hexadecimal byte`);
  attempt.fail(index + wrong, `${quote(word[wrong])} is not a hexadecimal digit`);
}

export const hexSwapped: NotationReader = {
  fit(sample) {
    const words = wordsOf(sample);
    if (!areAll(words, /^(0x)?[\da-f]{4}$/i) && !areAll(words, /^(0x)?[\da-f]{8}$/i))
      return Fit.None;
    if (OD_INDENT.test(sample) && !/x/i.test(sample)) return Fit.Likely;
    // With a prefix they are numbers, which only the user can give a byte order.
    return words.length > 1 && !/x/i.test(sample) ? Fit.Possible : Fit.None;
  },

  read(attempt: Attempt) {
    let last: number | undefined;
    eachWord(attempt, (word, index) => {
      const bytes = fromHex(HEX_WORD.exec(word)?.[2] ?? "?");
      if (!bytes) attempt.fail(index, `${quote(word)} is not a word of whole hexadecimal bytes`);
      last = bytes[0];
      attempt.output.bytes(bytes.reverse());
    });
    if (last === 0) attempt.warnings.push(MAYBE_PADDING);
  },
};

export const decimal: NotationReader = {
  fit(sample) {
    const words = wordsOf(sample);
    if (/\w[:-]\w/.test(blank(sample, COMMENT))) return Fit.None;
    if (!areAll(words, /^-?(0|[1-9]\d{0,2})$/))
      return areAll(words, /^\d{3}$/) ? Fit.Possible : Fit.None;
    const isPlain = words.some((word) => word.length > 2 || word.startsWith("-"));
    return isPlain || DECIMAL_COLUMNS.test(sample) ? Fit.Likely : Fit.Possible;
  },

  read(attempt) {
    eachWord(attempt, (word, index) => {
      const value = /^-?\d+$/.test(word) ? Number(word) : NaN;
      attempt.output.u8(toByte(attempt, value, word, index));
    });
  },
};

/** Java's bytes are signed, so -1 is 255. */
export function toByte(attempt: Attempt, value: number, word: string, index: number): number {
  if (value >= -0x80 && value <= 0xff) return value & 0xff;
  attempt.fail(index, `${quote(word)} is not a number from -128 to 255`);
}

const OCTAL_BYTE = /^[0-3]?[0-7]{1,2}$/;
const OCTAL_WORD = /^[01][0-7]{5}$/;

export const octal: NotationReader = {
  fit(sample) {
    const words = wordsOf(sample);
    if (areAll(words, OCTAL_WORD)) return OD_INDENT.test(sample) ? Fit.Likely : Fit.Possible;
    if (!areAll(words, /^[0-3][0-7]{2}$/)) return Fit.None;
    return words.some((word) => word.startsWith("0")) ? Fit.Likely : Fit.Possible;
  },

  read(attempt) {
    const { output } = attempt;
    let last: number | undefined;
    eachWord(attempt, (word, index) => {
      const value = parseInt(word, 8);
      if (OCTAL_BYTE.test(word)) return output.u8(value);
      if (!OCTAL_WORD.test(word))
        attempt.fail(index, `${quote(word)} is neither an octal byte nor a word of six digits`);
      last = value >> 8;
      output.bytes(Uint8Array.of(value & 0xff, last));
    });
    if (last === 0) attempt.warnings.push(MAYBE_PADDING);
  },
};

const BINARY_BYTE = /^(?:0b|B)?([01]{1,8})$/;

export const binary: NotationReader = {
  fit(sample) {
    const words = wordsOf(sample);
    if (!areAll(words, BINARY_BYTE) || words.every((word) => word.length < 5)) return Fit.None;
    return words.length > 1 && words.every((word) => word.length >= 8) ? Fit.Likely : Fit.Possible;
  },

  read(attempt: Attempt) {
    eachWord(attempt, (word, index) => {
      const digits = BINARY_BYTE.exec(word)?.[1];
      if (!digits) attempt.fail(index, `${quote(word)} is not a byte of up to eight binary digits`);
      attempt.output.u8(parseInt(digits, 2));
    });
  },
};
