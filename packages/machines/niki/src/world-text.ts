import {
  describeCharacter,
  Diagnostics,
  linesOf,
  replaceRows,
  Source,
  type Range,
  type SourceInput,
} from "@vm/asm";
import type { MappableOptions } from "@vm/binary";
import { DIRECTIONS, emptyWorld, type Cell, type World } from "./world.js";

interface Line extends Range {
  /** The line's text, with its tabs turned into spaces. */
  text: string;
}

/** How Niki is drawn when facing north, west, south and east. */
const ARROWS = "^<v>";
const VERSION = 1;
const MAX_SIDE = 200;
const MAX_BALLS = 999_999;
const TAB_SIZE = 4;
const COMMENT = /[#;]/;
const SETTING = /^\s*(\w+)\s*:\s*(.*)/;
const BAG = /^([^\S\n]*bag[^\S\n]*:[^\S\n]*)\d+/gim;

/** The most cells on a side of a world's text, and the most balls in a cell or in the bag. */
export const WORLD_LIMITS = { side: MAX_SIDE, balls: MAX_BALLS } as const;

/**
 * A world as the text that {@link parseWorld} reads. Given the `original` text that it was made
 * from, it keeps that text's comments and settings.
 */
export function formatWorld(
  world: World,
  { original }: { original?: SourceInput } & MappableOptions = {},
): string {
  const bag = `bag: ${world.bag}`;
  if (original === undefined) return `${[...drawGrid(world), bag].join("\n")}\n`;
  const drawn = replaceRows(original, drawGrid(world), {
    comment: COMMENT,
    isRow: (code) => !SETTING.test(code),
  });
  if (drawn.search(BAG) >= 0)
    return drawn.replace(BAG, (_, start: string) => start + String(world.bag));
  return world.bag > 0 ? `${drawn}${bag}\n` : drawn;
}

function drawGrid({ cells, column, row, direction }: World): string[] {
  const textOf = ({ balls }: Cell, x: number, y: number): string =>
    (x === column && y === row ? ARROWS[DIRECTIONS.indexOf(direction)] : "") +
    (balls > 1 ? String(balls) : "o".repeat(balls));
  const texts = cells.map((line, y) => line.map((cell, x) => textOf(cell, x, y)));
  const width = texts.flat().reduce((most, { length }) => Math.max(most, length), 3);
  const rule = (hasWall: (x: number) => boolean): string =>
    `+${cells[0].map((_, x) => `${(hasWall(x) ? "-" : " ").repeat(width)}+`).join("")}`;
  const lines = cells.flatMap((line, y) => {
    const pad = (text: string): string => (text.length < width ? ` ${text}` : text).padEnd(width);
    const inside = line.map(
      ({ hasEastWall }, x) => pad(texts[y][x]) + (hasEastWall || x === line.length - 1 ? "|" : " "),
    );
    return [`|${inside.join("")}`, rule((x) => line[x].hasSouthWall || y === cells.length - 1)];
  });
  return [rule(() => true), ...lines];
}

/** Reads a world that is drawn with `+`, `-` and `|`. Throws a `SourceError` with every error. */
export function parseWorld(input: SourceInput): World {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  if (source.text.trim() === "") diagnostics.fatal({ offset: 0, length: 1 }, "the world is empty");
  const grid: Line[] = [];
  let bag = 0;
  for (const range of linesOf(source)) {
    const text = expandTabs(
      source.text.slice(range.offset, range.offset + range.length).split(COMMENT)[0],
    ).trimEnd();
    const [, key = "", value = ""] = SETTING.exec(text.toLowerCase()) ?? [];
    if (key === "version") {
      if (value !== String(VERSION))
        diagnostics.fatal(range, `this release reads version ${VERSION}`);
    } else if (key === "bag") {
      bag = /^\d+$/.test(value) ? Number(value) : NaN;
      if (!(bag <= MAX_BALLS)) diagnostics.error(range, `the bag holds 0 to ${MAX_BALLS} balls`);
    } else if (key) {
      diagnostics.unknown(range, "setting", key, ["bag", "version"]);
    } else if (text) {
      grid.push({ ...range, text });
    }
  }
  const world = grid.length > 0 ? readGrid(grid, diagnostics) : emptyWorld();
  diagnostics.finish();
  return { ...world, bag };
}

function expandTabs(text: string): string {
  let added = 0;
  return text.replace(/\t/g, (_, offset: number) => {
    const count = TAB_SIZE - ((offset + added) % TAB_SIZE);
    added += count - 1;
    return " ".repeat(count);
  });
}

/** The corners of the top line say where the columns are. */
function readGrid(lines: Line[], diagnostics: Diagnostics): World {
  const corners = Array.from(lines[0].text.matchAll(/\+/g), ({ index }) => index);
  const [width, height] = [corners.length - 1, (lines.length - 1) / 2];
  const at = (line: Line, column: number): Range => ({
    offset: line.offset + Math.min(column, line.length - 1),
    length: 1,
  });
  if (width < 1)
    diagnostics.fatal(lines[0], 'the grid starts with its top border, such as "+---+---+"');
  if (width > MAX_SIDE || height > MAX_SIDE)
    diagnostics.fatal(lines[0], `a world has at most ${MAX_SIDE} cells a side`);
  lines.forEach((line, index) => {
    const isRule = index % 2 === 0;
    const stray = (isRule ? /[^-+\s]/u : /[^|\s\do.^<v>]/iu).exec(line.text);
    const wanted = isRule ? "a line of + and -" : "a row of cells, with | ^ < v > o or a number";
    if (stray)
      diagnostics.fatal(
        at(line, stray.index),
        `expected ${wanted}, found ${describeCharacter(stray[0])}`,
      );
    for (const { index: column } of line.text.matchAll(/[+|]/g)) {
      if (!corners.includes(column))
        diagnostics.error(at(line, column), "this is not below a + of the top line");
    }
    for (const { index: column } of line.text.matchAll(/[^-+|\s]/g)) {
      const isInside = column > corners[0] && column < corners[width] && !corners.includes(column);
      if (!isInside) diagnostics.error(at(line, column), "this is not inside a cell");
    }
  });
  if (!Number.isInteger(height) || height < 1)
    diagnostics.fatal(lines.at(-1), "the grid must end with its bottom border");

  const world = emptyWorld(width, height);
  let hasRobot = false;
  world.cells.forEach((cells, row) => {
    const [line, below] = [lines[2 * row + 1], lines[2 * row + 2]];
    cells.forEach((cell, column) => {
      const [left, right] = [corners[column] + 1, corners[column + 1]];
      const content = line.text.slice(left, right).toLowerCase();
      cell.hasEastWall = column < width - 1 && line.text[right] === "|";
      cell.hasSouthWall = row < height - 1 && below.text.slice(left, right).includes("-");
      cell.balls = (content.match(/o|\d+/g) ?? []).reduce(
        (sum, part) => sum + (part === "o" ? 1 : Number(part)),
        0,
      );
      if (cell.balls > MAX_BALLS)
        diagnostics.error(at(line, left), `a cell holds at most ${MAX_BALLS} balls`);
      for (const { 0: arrow, index } of content.matchAll(/[<v>^]/g)) {
        if (hasRobot) diagnostics.error(at(line, left + index), "Niki is in the world already");
        Object.assign(world, { column, row, direction: DIRECTIONS[ARROWS.indexOf(arrow)] });
        hasRobot = true;
      }
    });
  });
  return world;
}
