import { bigintToBytes, fromHex } from "@vm/binary";
import { quote, type Attempt } from "./notation.js";
import { escapedByte } from "./strings.js";

// What follows the offset on one line of a dump: cells of bytes, and perhaps the same bytes as text.

/** The bytes of one line. */
export interface Cells {
  bytes: number[];
  /** How many of the last bytes may only fill a word or a line. The next offset decides. */
  slack: number;
  /** Whether it may have lost spaces at its end, which are bytes in a dump of characters. */
  mayLackSpaces?: boolean;
  /** Whether its text column shows other bytes. */
  isContradicted?: boolean;
}

/** Reads what follows an offset. `start` is its index in the text. */
export type CellReader = (attempt: Attempt, rest: string, start: number) => Cells;

/** How the numbers of a dump are written. */
export interface NumberFormat {
  /** What a cell is, for an error. */
  expected: string;
  /** A cell's bytes, in the order of the stream. Undefined if the word is no cell. */
  read(word: string): Uint8Array | undefined;
  /** Whether a short last cell is filled with zeros, as `od` and `hexdump` do and `xxd` does not. */
  isPadded: boolean;
  /** Whether each line must have a text column, as those of `xxd` do. */
  hasText?: boolean;
}

/** No tool writes so many to a line, and the search for a text column grows with their square. */
const MOST_CELLS_SEARCHED = 512;
const SPACE = 0x20;
const CHARACTER_WIDTH = 4;

/** A number as `size` bytes, low byte first. Undefined if it does not fit, signed or not. */
export function littleEndian(value: bigint, size: number): Uint8Array | undefined {
  const unsigned = BigInt.asUintN(8 * size, value);
  if (value !== unsigned && value !== BigInt.asIntN(8 * size, value)) return undefined;
  return bigintToBytes(unsigned, size).reverse();
}

/** Cells of up to `width` hexadecimal digits. Only `xxd` ends a line with a narrower one. */
export function hexCell(word: string, width: number, mayBeShort: boolean): Uint8Array | undefined {
  const digits = word.startsWith("0x") ? word.slice(2) : word;
  const fits = digits.length === width || (mayBeShort && digits !== "" && digits.length < width);
  return fits ? fromHex(digits) : undefined;
}

interface Word {
  text: string;
  start: number;
  /** The spaces before it. */
  gap: number;
}

export function numberCells(format: NumberFormat): CellReader {
  return (attempt, rest, start) => {
    const words = Array.from(
      rest.trimEnd().matchAll(/(\s*)(\S+)/g),
      ({ 1: gap, 2: text, index }): Word => {
        return { text, start: index + gap.length, gap: gap.length };
      },
    );
    const cells: Uint8Array[] = [];
    for (const { text } of words) {
      const cell = format.read(text);
      if (!cell) break;
      cells.push(cell);
    }
    const usualGap = cells.length > 1 ? Math.min(words[0].gap, words[1].gap) : 1;
    const take = (count: number, isContradicted?: boolean): Cells => {
      const bytes: number[] = [];
      for (let index = 0; index < count; index++) for (const byte of cells[index]) bytes.push(byte);
      return { bytes, slack: format.isPadded ? cells[count - 1].length - 1 : 0, isContradicted };
    };

    // A text column may look like cells, so it is known by showing the bytes that come before it.
    const fewest = cells.length > MOST_CELLS_SEARCHED ? cells.length - 1 : 0;
    for (let count = Math.min(cells.length, words.length - 1); count > fewest; count--) {
      const next = words[count];
      if (count < cells.length && next.gap <= usualGap && !format.hasText) continue;
      const row = take(count);
      if (showsBytes(rest.slice(next.start), row.bytes, row.slack)) return row;
    }
    // Where someone has changed a byte and not its character, only a wider gap marks the text.
    const wide = words.findIndex(({ gap }, index) => index > 0 && gap > usualGap + 1);
    if (format.hasText && wide > 0 && wide <= cells.length) return take(wide, true);
    const next = words.at(cells.length);
    if (!next) return take(cells.length);
    const isText = next.gap > usualGap && !words.slice(cells.length + 1).some(isApart);
    if (cells.length > 0 && (isText || /^[|>]/.test(next.text))) return take(cells.length, true);
    return attempt.fail(start + next.start, `${quote(next.text)} is not ${format.expected}`);
  };
}

function isApart({ gap }: Word): boolean {
  return gap > 1;
}

/** Whether a text column, with or without the bars around it, shows these bytes. */
function showsBytes(column: string, bytes: number[], slack: number): boolean {
  const shown = column.replace(/\s/g, "").replace(/[^!-~]/g, ".");
  let expected = "";
  for (const byte of bytes) {
    if (byte !== SPACE) expected += byte > SPACE && byte < 0x7f ? String.fromCharCode(byte) : ".";
  }
  const matches = (text: string): boolean =>
    expected.startsWith(text) && expected.length - text.length <= slack;
  return matches(shown) || (/^(\|.*\||>.*<)$/.test(shown) && matches(shown.slice(1, -1)));
}

/** Whether a line has only the cells of `od -c`, each right-aligned in four columns. */
export function isCharacterRow(rest: string): boolean {
  return /^(?: {3}[ -~]| {2}\\[0abtnvfr]| [0-3][0-7]{2})+ {0,3}$/.test(rest);
}

export const characterCells: CellReader = (attempt, rest, start) => {
  const bytes: number[] = [];
  for (let at = 0; at < rest.length; at += CHARACTER_WIDTH) {
    const cell = rest.slice(at, at + CHARACTER_WIDTH);
    const word = cell.trim();
    if (cell.length < CHARACTER_WIDTH && word === "") break;
    if (!isCharacterRow(cell)) {
      const hint = /^[a-z]{2,3}\d?$/.test(word)
        ? "; od -a drops each byte's top bit, so use -c"
        : "";
      attempt.fail(start + at, `${quote(word)} is not a character in a column of four${hint}`);
    }
    const byte = word.length > 1 ? escapedByte(word.replace(/^\\?/, "\\")) : undefined;
    bytes.push(byte ?? cell.charCodeAt(CHARACTER_WIDTH - 1));
  }
  const slack = bytes.length - 1 - bytes.findLastIndex((byte) => byte !== SPACE);
  return { bytes, slack, mayLackSpaces: true };
};
