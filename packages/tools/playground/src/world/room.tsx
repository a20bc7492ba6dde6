import type { RoomWorld, RoomWorlds } from "@vm/catalog/editing";
import { Rules } from "../views/grid.js";
import { RoomDrawing, widthOf } from "../views/room.js";
import { carry, paint, squareAt, type Kind, type Point, type Size, type Tool } from "./kind.js";

/** Each is a quarter turn anticlockwise from the one before. */
const DIRECTIONS = ["east", "north", "west", "south"];
const QUARTER_TURN = 90;

const TOOLS: Tool<RoomWorld>[] = [
  {
    name: "Wall",
    hint: "Click or drag to build walls. Start on a wall to take walls away.",
    begin(draft, point) {
      const { x, y } = squareAt(point, sizeOf(draft));
      const isWall = !draft.walls[y][x];
      return paint(point, sizeOf(draft), (square) => build(draft, square, isWall));
    },
  },
  {
    name: "Robot",
    hint: "Click a free square or drag to move the robot. Click the robot to turn it.",
    begin: (draft, point) =>
      carry(point, sizeOf(draft), {
        square: { x: draft.start.column, y: draft.start.row },
        put({ x, y }) {
          if (!draft.walls[y][x]) Object.assign(draft.start, { column: x, row: y });
        },
        turn: () => (draft.start.heading = (draft.start.heading + 3 * QUARTER_TURN) % 360),
      }),
  },
];

export function roomKind(files: RoomWorlds): Kind<RoomWorld> {
  return {
    ...files,
    read(source) {
      // What lies past the end of a short row is wall.
      const { walls, start } = files.read(source);
      const length = widthOf(walls);
      return {
        start,
        walls: walls.map((cells) => Array.from({ length }, (_, x) => cells.at(x) ?? true)),
      };
    },
    tools: TOOLS,
    shiftHint: "makes the next square like this one",
    shift(draft, { x, y }, step) {
      build(draft, squareAt({ x: x + step.x, y: y + step.y }, sizeOf(draft)), draft.walls[y][x]);
      return true;
    },
    sizeOf,
    resize,
    clear({ walls }) {
      for (const cells of walls.slice(1, -1)) cells.fill(false, 1, -1);
    },
    settings: ({ start }) => [
      {
        name: "Facing",
        value: start.heading / QUARTER_TURN,
        ...{ min: 0, max: DIRECTIONS.length - 1, choices: DIRECTIONS },
        set: (draft, index) => (draft.start.heading = index * QUARTER_TURN),
      },
    ],
    describe(world, square) {
      if (hasRobot(world, square))
        return `the robot, facing ${DIRECTIONS[world.start.heading / QUARTER_TURN]}`;
      return world.walls[square.y][square.x] ? "wall" : "floor";
    },
    draw(world) {
      const { column, row, heading } = world.start;
      return (
        <>
          <Rules {...sizeOf(world)} />
          <rect {...sizeOf(world)} fill="none" stroke="var(--muted)" stroke-width="0.07" />
          <RoomDrawing
            walls={world.walls}
            x={column + 0.5}
            y={row + 0.5}
            heading={(heading * Math.PI) / 180}
          />
        </>
      );
    },
  };
}

function sizeOf({ walls }: RoomWorld): Size {
  return { width: walls[0].length, height: walls.length };
}

function hasRobot({ start }: RoomWorld, { x, y }: Point): boolean {
  return start.column === x && start.row === y;
}

function build(draft: RoomWorld, square: Point, isWall: boolean): void {
  if (!hasRobot(draft, square)) draft.walls[square.y][square.x] = isWall;
}

/** A robot whose square has gone, or has become wall, moves to the nearest floor. */
function resize(draft: RoomWorld, { width, height }: Size): void {
  const transpose = (rows: boolean[][]): boolean[][] =>
    rows[0].map((_, x) => rows.map((cells) => cells[x]));
  draft.walls = transpose(withLength(transpose(withLength(draft.walls, width)), height));
  const { column, row } = draft.start;
  const distance = ({ x, y }: Point): number => Math.hypot(x - column, y - row);
  const floor = draft.walls.flatMap((cells, y) =>
    cells.flatMap((isWall, x) => (isWall ? [] : { x, y })),
  );
  const { x, y } = floor.sort((a, b) => distance(a) - distance(b)).at(0) ?? { x: 0, y: 0 };
  draft.walls[y][x] = false;
  Object.assign(draft.start, { column: x, row: y });
}

/** Cuts or lengthens rows. A wall that closes them all moves to their new end. */
function withLength(rows: boolean[][], length: number): boolean[][] {
  const isClosed = rows.every((cells) => cells.at(-1));
  return rows.map((cells) => {
    const inner = isClosed ? cells.slice(0, -1) : cells;
    const isSolid = cells.every(Boolean);
    return Array.from(
      { length },
      (_, x) => (isClosed && x === length - 1) || (inner.at(x) ?? isSolid),
    );
  });
}
