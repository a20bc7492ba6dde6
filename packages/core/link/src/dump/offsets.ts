import { lineAt, quote, type Attempt, type OffsetBase } from "./notation.js";
import { MAYBE_PADDING } from "./numbers.js";
import type { Cells } from "./rows.js";

// A dump's offsets prove that no line is missing, count the lines that a "*" stands for, and say
// how much of the last word is data.

/** One line of a dump. The last may have an offset alone. */
export interface Row extends Cells {
  /** The digits of its offset. */
  offset: string;
  /** Its index in the text. */
  index: number;
  /** Whether a "*" follows it. */
  isRepeated?: boolean;
}

/** The length that each row has in the stream, if the offsets are in one base. */
interface Layout {
  base: OffsetBase;
  lengths: number[];
  total: number;
  /** Whether it had to put back spaces that were lost from the end of a line. */
  addsSpaces: boolean;
}

interface Misfit {
  row: Row;
  reason: string;
}

/** A "*" can stand for any number of bytes, so a few lines could ask for all memory. */
export const MAX_DUMP_SIZE = 2 ** 28;
const RADIXES = { hexadecimal: 16, octal: 8, decimal: 10 };
const DIGITS = { hexadecimal: /^/, octal: /^[0-7]+$/, decimal: /^\d+$/ };
const CHARACTERS_IN_ROW = 16;

/** Writes the rows' bytes, with the offsets in the first of `bases` that agrees with them. */
export function writeRows(attempt: Attempt, rows: Row[], bases: OffsetBase[]): void {
  const { warnings } = attempt;
  const [layout, ...others] = layoutsOf(attempt, rows, attempt.offsets ? [attempt.offsets] : bases);
  const [first, last] = [rows[0], rows[rows.length - 1]];
  // Size is no reason to prefer a base, or a large dump would be read as a smaller one.
  if (layout.total > MAX_DUMP_SIZE)
    attempt.fail(last.index, `the dump has more than ${MAX_DUMP_SIZE} bytes`);
  const rival = others.find(({ total }) => total !== layout.total);
  if (rival) {
    warnings.push(
      `the offsets were taken as ${layout.base}, but may be ${rival.base}, which gives ${rival.total} bytes`,
    );
  }
  attempt.offsets = layout.base;

  const bytes = new Uint8Array(layout.total);
  let at = 0;
  for (const [index, row] of rows.entries()) {
    for (let done = 0; done < layout.lengths[index]; done++)
      bytes[at++] = row.bytes[row.isRepeated ? done % row.bytes.length : done] ?? 0x20;
  }
  attempt.output.bytes(bytes);

  const restarts = rows.slice(1).filter(isAtZero).length;
  if (!isAtZero(first)) warnings.push(`the dump starts at offset ${first.offset}, not at 0`);
  if (restarts > 0) warnings.push(`${restarts + 1} dumps were joined`);
  if (last.slack > 0 && last.bytes.at(-1) === 0) warnings.push(MAYBE_PADDING);
  if (last.slack > 0 && last.mayLackSpaces)
    warnings.push("spaces at the end were read as bytes: no final offset gives the length");
  const contradicted = rows.find(({ isContradicted }) => isContradicted);
  if (contradicted) {
    attempt.isContradicted = true;
    const line = lineAt(attempt.text, contradicted.index);
    warnings.push(`the text column of line ${line} shows other bytes; the numbers were believed`);
  }
}

function isAtZero({ offset }: Row): boolean {
  return /^0+$/.test(offset);
}

function layoutsOf(attempt: Attempt, rows: Row[], bases: OffsetBase[]): Layout[] {
  const results = bases.map((base) => layOut(rows, base));
  const layouts = results.filter((result) => "base" in result);
  const exact = layouts.filter(({ addsSpaces }) => !addsSpaces);
  if (layouts.length > 0) return exact.length > 0 ? exact : layouts;
  // The base that got furthest is the dump's own.
  const misfits = results.filter((result) => "row" in result);
  const { row, reason } = misfits.reduce((a, b) => (b.row.index > a.row.index ? b : a));
  return attempt.fail(row.index, reason);
}

function layOut(rows: Row[], base: OffsetBase): Layout | Misfit {
  const layout: Layout = { base, lengths: [], total: 0, addsSpaces: false };
  const radix = RADIXES[base];
  for (const [index, row] of rows.entries()) {
    const next = rows.at(index + 1);
    const odd = [row, next].find((each) => each && !DIGITS[base].test(each.offset));
    if (odd) return { row: odd, reason: `the offset ${quote(odd.offset)} is not ${base}` };
    let length = row.bytes.length;
    if (next && !isAtZero(next)) {
      const start = parseInt(row.offset, radix);
      length = parseInt(next.offset, radix) - start;
      if (!canFill(row, length, next.bytes.length === 0)) {
        const expected = (start + row.bytes.length)
          .toString(radix)
          .padStart(next.offset.length, "0");
        const reason = row.isRepeated
          ? `no number of repeats of the line before "*" leads to the offset ${next.offset}`
          : `expected the offset ${expected}, found ${next.offset}; a line or a byte is missing or extra`;
        return { row: next, reason };
      }
      layout.addsSpaces ||= !row.isRepeated && length > row.bytes.length;
    } else if (row.isRepeated) {
      return { row, reason: 'no offset follows the "*" after this line, so its count is unknown' };
    }
    layout.lengths.push(length);
    layout.total += length;
  }
  return layout;
}

/** Whether a row can stand for `length` bytes. */
function canFill(row: Row, length: number, isLast: boolean): boolean {
  const { bytes, slack } = row;
  if (row.isRepeated) {
    // `hexdump` also counts a short last line as a repeat, if it starts as the line before does.
    return bytes.length > 0 && length > bytes.length && (isLast || length % bytes.length === 0);
  }
  if (length >= bytes.length)
    return length === bytes.length || (row.mayLackSpaces === true && length <= CHARACTERS_IN_ROW);
  const isFilling = row.mayLackSpaces ?? bytes.slice(length).every((byte) => byte === 0);
  return isLast && bytes.length - length <= slack && isFilling;
}
