import {
  describeCharacter,
  Diagnostics,
  linesOf,
  replaceRows,
  Source,
  type SourceInput,
} from "@vm/asm";

/** A room of square cells. Everything outside it is wall. */
export interface World {
  /** Whether each cell is a wall, row by row from the top. */
  walls: boolean[][];
  /** The cell in whose middle the robot starts, and its heading in degrees, anticlockwise from east. */
  start: { column: number; row: number; heading: number };
}

/** How the robot is drawn when facing east, north, west and south. */
export const ARROWS = ">^<v";
const VERSION = 1;
const MAX_SIDE = 200;
const VERSION_LINE = /^\s*version\s*:\s*(.*)/i;
const QUARTER_TURN = 90;

/** The most cells on a side of a world's text. */
export const WORLD_LIMITS = { side: MAX_SIDE } as const;

/** The room that is used unless another is given. */
export const DEFAULT_WORLD = `
####################
#..................#
#..>...............#
#..........###.....#
#..........###.....#
#....##............#
#....##............#
#..................#
#..................#
####################`;

/**
 * Reads a map: `#` is a wall, `.` or a space is floor, and one of `> ^ < v` is the robot. It may
 * start with `version: 1`, and `;` starts a comment. Throws a `SourceError`.
 */
export function parseWorld(input: SourceInput = DEFAULT_WORLD): World {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const walls: boolean[][] = [];
  let start: World["start"] | undefined;
  for (const range of linesOf(source)) {
    const line = source.text
      .slice(range.offset, range.offset + range.length)
      .split(";")[0]
      .trimEnd();
    const version = VERSION_LINE.exec(line)?.[1];
    if (version !== undefined && version !== String(VERSION))
      diagnostics.fatal(range, `this release reads version ${VERSION}`);
    if (version !== undefined || line === "") continue;
    if (line.length > MAX_SIDE || walls.length === MAX_SIDE)
      diagnostics.fatal(range, `a world has at most ${MAX_SIDE} cells a side`);
    const cells = line.split("").map((cell, column) => {
      const place = { offset: range.offset + column, length: 1 };
      const quarter = ARROWS.indexOf(cell.toLowerCase());
      if (quarter >= 0 && start) diagnostics.error(place, "there is a robot already");
      else if (quarter >= 0) start = { column, row: walls.length, heading: QUARTER_TURN * quarter };
      else if (!/[#.\s]/.test(cell))
        diagnostics.error(place, `expected # . > ^ < or v, found ${describeCharacter(cell)}`);
      return cell === "#";
    });
    walls.push(cells);
  }
  if (!start)
    return diagnostics.fatal(
      { offset: 0, length: 1 },
      "the world has no robot; mark it with > ^ < or v",
    );
  diagnostics.finish();
  return { walls, start };
}

/**
 * A room as the text that {@link parseWorld} reads. Given the `original` text that it was made
 * from, it keeps that text's comments. Throws a `RangeError` for a start that a map cannot show.
 */
export function formatWorld(
  { walls, start }: World,
  { original = "" }: { original?: SourceInput } = {},
): string {
  const { column, row, heading } = start;
  if (heading % QUARTER_TURN !== 0)
    throw new RangeError(
      `a map's heading is a multiple of ${QUARTER_TURN}, but this is ${heading}`,
    );
  if (!(row in walls && column in walls[row]) || walls[row][column])
    throw new RangeError(`the robot starts at column ${column} and row ${row}, where no floor is`);
  const arrow = ARROWS.at((heading / QUARTER_TURN) % ARROWS.length);
  // A line with no cells would be passed over.
  const rows = walls.map(
    (cells, y) =>
      cells.map((isWall, x) => (x === column && y === row ? arrow : isWall ? "#" : ".")).join("") ||
      "#",
  );
  return replaceRows(original, rows, { comment: /;/, isRow: (code) => !VERSION_LINE.test(code) });
}
