import { Fit, quote, type Attempt, type NotationReader, type OffsetBase } from "./notation.js";
import { UNCOUNTED_REPEAT } from "./numbers.js";
import { writeRows, type Row } from "./offsets.js";
import { characterCells, hexCell, isCharacterRow, littleEndian, numberCells } from "./rows.js";
import type { CellReader } from "./rows.js";
import { shapeOf, splitRow, type Shape } from "./shape.js";

// The dumps of xxd, hexdump, od and their like: lines that start with an offset.

/** The bytes in a cell, by its octal digits. */
const OCTAL_SIZES: Partial<Record<number, number>> = { 3: 1, 6: 2, 11: 4, 22: 8 };
/** The bytes in a decimal cell, by the columns that it takes with its sign and its spaces. */
const DECIMAL_SIZES: Partial<Record<number, number>> = {
  4: 1,
  5: 1,
  6: 2,
  7: 2,
  8: 2,
  11: 4,
  12: 4,
};
const HEXDUMP_PITCH = 8;
/** The numbers of the columns, which some hex editors put above a dump. */
const RULER = /^(?:Offset\S*)?\s+00 01 02 03 04 05 06 07\b/;

function table(
  fit: (shape: Shape) => Fit,
  readerFor: (shape: Shape) => CellReader,
): NotationReader {
  return {
    fit(sample) {
      const shape = shapeOf(sample);
      return shape ? Math.min(shape.fit, fit(shape)) : Fit.None;
    },
    read(attempt) {
      const { text } = attempt;
      const shape = shapeOf(text);
      if (shape) writeRows(attempt, readRows(attempt, shape, readerFor(shape)), basesOf(shape));
      else if (/\S/.test(text)) attempt.fail(text.search(/\S/), "expected an offset and bytes");
    },
  };
}

function readRows(attempt: Attempt, shape: Shape, readCells: CellReader): Row[] {
  const rows: Row[] = [];
  for (const { 0: line, index } of attempt.text.matchAll(/^.*\S.*$/gm)) {
    const last = rows.at(-1);
    if (last && line.trim() === "*") {
      last.isRepeated = true;
      continue;
    }
    // Given several formats, `od` shows the same bytes again on lines with no offset.
    const isAgain = shape.isOd && line.search(/\S/) >= shape.indent + shape.offset.length;
    if (last ? isAgain : RULER.test(line)) continue;
    const parts = splitRow(line);
    if (!parts) {
      const [word] = line.trim().split(/\s/, 1);
      attempt.fail(index + line.indexOf(word), `expected an offset, found ${quote(word)}`);
    }
    const { offset, rest } = parts;
    const isBare = rest.trim() === "" && readCells !== characterCells;
    const start = index + line.length - rest.length;
    const cells = isBare ? { bytes: [], slack: 0 } : readCells(attempt, rest, start);
    rows.push({ ...cells, offset, index });
  }
  return rows;
}

/** The bases that a dump's offsets may have, the likeliest first. */
function basesOf({ hasColon, offset, isOd, pitch, width }: Shape): OffsetBase[] {
  if (hasColon) return ["hexadecimal", "decimal"];
  // `od` and `hexdump` both write seven digits. Hexadecimal words are what `hexdump` writes unasked.
  if (offset.length !== 7) return isOd ? ["hexadecimal"] : ["hexadecimal", "decimal"];
  const isHexdump = pitch === HEXDUMP_PITCH || (width === 4 && pitch === 5);
  return isHexdump ? ["hexadecimal", "octal", "decimal"] : ["octal", "hexadecimal", "decimal"];
}

function hexCells({ width, hasColon, isXxd }: Shape, isSwapped: boolean): CellReader {
  return numberCells({
    expected: `a group of ${width} hexadecimal digits`,
    isPadded: !hasColon,
    hasText: isXxd,
    read(word) {
      const bytes = hexCell(word, width, hasColon);
      return isSwapped ? bytes?.reverse() : bytes;
    },
  });
}

/** `xxd -b` writes six groups of eight bits to a line, and shows one character for each. */
function isBinary({ hasColon, words, rest }: Shape): boolean {
  const bits = words.findIndex((word) => !/^[01]{8}$/.test(word));
  const count = bits < 0 ? words.length : bits;
  return hasColon && count > 0 && rest.slice(9 * count).trim().length <= count;
}

const binaryCells = /* @__PURE__ */ numberCells({
  expected: "a group of 8 binary digits",
  isPadded: false,
  hasText: true,
  read: (word) => (/^[01]{8}$/.test(word) ? Uint8Array.of(parseInt(word, 2)) : undefined),
});

function isHex({ words, width, hasColon }: Shape): boolean {
  const hasUsualWidth = hasColon || [2, 4, 8, 16].includes(width);
  const cells = hasColon ? words.slice(0, 1) : words;
  return hasUsualWidth && cells.every((word) => hexCell(word, width, hasColon));
}

export const dump = /* @__PURE__ */ table(
  (shape) => {
    const { width, hasColon, isOd, pitch } = shape;
    if (!isHex(shape)) return Fit.None;
    if (width === 2) return pitch === 4 ? Fit.Possible : Fit.Likely;
    // Words of four bytes come more often from `xxd -e` than from `xxd -g 4`.
    if (hasColon) return width === 8 && !isBinary(shape) ? Fit.Possible : Fit.Likely;
    return isOd ? Fit.Remote : Fit.Likely;
  },
  (shape) => (isBinary(shape) ? binaryCells : hexCells(shape, false)),
);

export const dumpSwapped = /* @__PURE__ */ table(
  (shape) => {
    const { width, hasColon, isOd } = shape;
    if (!isHex(shape) || width === 2 || isBinary(shape)) return Fit.None;
    if (hasColon) return width === 8 ? Fit.Likely : Fit.Remote;
    return isOd ? Fit.Likely : Fit.Possible;
  },
  (shape) => hexCells(shape, true),
);

export const dumpOctal = /* @__PURE__ */ table(
  ({ words, width, hasColon }) => {
    const areOctal = words.every((word) => word.length === width && /^[0-7]+$/.test(word));
    return areOctal && !hasColon && OCTAL_SIZES[width] ? Fit.Likely : Fit.None;
  },
  ({ width }) =>
    numberCells({
      expected: "an octal number of 3, 6, 11 or 22 digits, like the first",
      isPadded: true,
      read(word) {
        const size = word.length === width && /^[0-7]+$/.test(word) && OCTAL_SIZES[width];
        return size ? littleEndian(BigInt(`0o${word}`), size) : undefined;
      },
    }),
);

export const dumpDecimal = /* @__PURE__ */ table(
  ({ words, pitch, hasColon }) => {
    const number = pitch === HEXDUMP_PITCH ? /^\d{5}$/ : /^(0|-?[1-9]\d*)$/;
    if (hasColon || !words.every((word) => number.test(word))) return Fit.None;
    const areUneven = words.some(({ length }) => length !== words[0].length);
    return DECIMAL_SIZES[pitch] || areUneven ? Fit.Likely : Fit.None;
  },
  ({ pitch }) => {
    const size = DECIMAL_SIZES[pitch] ?? 1;
    return numberCells({
      expected: `a decimal number of ${8 * size} bits`,
      isPadded: true,
      read: (word) => (/^-?\d+$/.test(word) ? littleEndian(BigInt(word), size) : undefined),
    });
  },
);

export const dumpCharacters = /* @__PURE__ */ table(
  ({ rest, hasColon }) => {
    if (hasColon) return Fit.None;
    // Remote, so that the names of `od -a` are refused for what they are.
    if (!isCharacterRow(rest))
      return /^( {3}.| {1,2}[a-z]{2,3}\d?)+$/.test(rest) ? Fit.Remote : Fit.None;
    return Fit.Likely;
  },
  () => characterCells,
);

/** What `od -An -c` prints. */
export const characters: NotationReader = {
  fit(sample) {
    const lines = sample.split("\n").filter((line) => line !== "" && line !== "*");
    if (!/\S/.test(sample) || !lines.every(isCharacterRow)) return Fit.None;
    return /[^\da-f\s*]/i.test(sample) ? Fit.Likely : Fit.Possible;
  },
  read(attempt) {
    const lines = [...attempt.text.matchAll(/^.+$/gm)];
    const width = lines.reduce((most, [line]) => Math.max(most, line.length), 0);
    for (const [number, { 0: line, index }] of lines.entries()) {
      if (line === "*") attempt.fail(index, UNCOUNTED_REPEAT);
      if (line.length < width && number < lines.length - 1)
        attempt.fail(index + line.length, "this line is short, and may have lost spaces");
      attempt.output.bytes(Uint8Array.from(characterCells(attempt, line, index).bytes));
    }
  },
};
