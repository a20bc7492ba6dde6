import { Fit } from "./notation.js";

/** How the first lines of a dump look, which tells what wrote it. */
export interface Shape {
  /** How sure it is that the lines start with offsets at all. */
  fit: Fit;
  /** Whether that is so sure that the text must not be read as a plain list of numbers. */
  isCertain: boolean;
  /** The spaces before the first offset. */
  indent: number;
  /** The digits of the first offset. */
  offset: string;
  hasColon: boolean;
  /** Whether the offsets are written as `xxd` writes them. */
  isXxd: boolean;
  /** Whether they are written as `od` and plain `hexdump` write them. */
  isOd: boolean;
  /** All that follows the first offset. */
  rest: string;
  /** The words that follow it, up to a text column where that is marked. */
  words: string[];
  /** The digits of a whole word. */
  width: number;
  /** The columns from the end of each word to the end of the next, or 0 if that varies. */
  pitch: number;
}

interface RowParts {
  offset: string;
  hasColon: boolean;
  rest: string;
}

const OFFSET = /^\s*(?:0x)?([\da-f]{1,16})(h?(?: <[^>]*>)?:)?(?=\s|$)/i;
const SHORTEST_BARE_OFFSET = 4;
const WORD_DIGITS = 8;
/** A title or a row of column numbers may come before the first line of bytes. */
const MOST_LINES_BEFORE = 4;

export function splitRow(line: string): RowParts | undefined {
  const match = OFFSET.exec(line);
  if (!match) return undefined;
  const [all, offset, colon] = match;
  if (!colon && offset.length < SHORTEST_BARE_OFFSET) return undefined;
  return { offset, hasColon: Boolean(colon), rest: line.slice(all.length) };
}

/** Undefined if none of the first lines starts with what could be an offset. */
export function shapeOf(text: string): Shape | undefined {
  const lines: string[] = [];
  for (const [line] of text.matchAll(/^.*\S.*$/gm)) {
    if (lines.push(line) > MOST_LINES_BEFORE + 2) break;
  }
  const place = lines.findIndex((line) => splitRow(line)?.rest);
  const first = place >= 0 && place <= MOST_LINES_BEFORE ? splitRow(lines[place]) : undefined;
  if (!first) return undefined;

  const { offset, hasColon, rest } = first;
  const isOd = !hasColon && (offset.length === 6 || offset.length === 7);
  const numbers = isOd ? rest.replace(/ {2}>.*<$/, "") : rest.trim().replace(/( {3}| +\|).*/, "");
  const found = Array.from(numbers.matchAll(/\S+/g));
  const words = found.map(([word]) => word);
  const ends = found.map(({ 0: word, index }) => index + word.length);
  const pitch = ends.every((end, index) => end === ends[0] * (index + 1)) ? (ends.at(0) ?? 0) : 0;
  // `xxd -e` puts the spaces of a short word before it.
  const isShort = hasColon && /^ {3,7}[\da-f]+ /.exec(rest)?.[0].length === WORD_DIGITS + 2;
  const width = isShort ? WORD_DIGITS : (words.at(0)?.replace(/^0x/, "").length ?? 0);
  const indent = lines[place].search(/\S/);
  const isXxd = hasColon && offset.length >= 7 && !/^\s*0x/.test(lines[place]);
  const shape = { indent, offset, hasColon, isXxd, isOd, rest, words, width, pitch };
  return { ...shape, ...judge(shape, lines.slice(place + 1), place === 0) };
}

function judge(
  { offset, hasColon, rest, words, width }: Omit<Shape, "fit" | "isCertain">,
  later: string[],
  isFirstLine: boolean,
): Pick<Shape, "fit" | "isCertain"> {
  const isAtZero = /^0+$/.test(offset);
  const next = later.map(splitRow).find((row) => row?.offset.length === offset.length)?.offset;
  const rises = next !== undefined && parseInt(next, 16) > parseInt(offset, 16);
  const standsOut = offset.length > width;
  const hasText = /\s\s\S*[^\da-f\s]/i.test(rest) && !/\/\/|\/\*|#/.test(rest);
  const isCertain = hasColon
    ? words.length > 0 && !words[0].endsWith(":")
    : offset.length === 7
      ? isAtZero || rises || /^0.*[2-9a-f]/i.test(offset + rest)
      : (standsOut && (rises || hasText)) || (isAtZero && /^0{4,}10$/.test(next ?? ""));
  if (isCertain) return { fit: Fit.Likely, isCertain };
  if (!isFirstLine) return { fit: Fit.None, isCertain };
  if (rises || (standsOut && isAtZero && later.length === 0)) return { fit: Fit.Likely, isCertain };
  return { fit: standsOut ? Fit.Possible : Fit.None, isCertain };
}
