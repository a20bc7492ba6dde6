import { countOf } from "@vm/asm";
import { clamp } from "@vm/binary";
import type { GridWorld, GridWorlds } from "@vm/catalog/editing";
import { GridDrawing } from "../views/grid.js";
import { carry, paint, squareAt, stepTowards } from "./kind.js";
import type { Kind, Point, Size, Stroke, Tool } from "./kind.js";

type Cell = GridWorld["cells"][number][number];
/** A wall is kept by the square on its left, or above it. */
type Edge = [cell: Cell, side: "hasEastWall" | "hasSouthWall"];

const DIRECTIONS = ["north", "east", "south", "west"] as const;
const STEPS = [
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
];
const EMPTY: Cell = { balls: 0, hasEastWall: false, hasSouthWall: false };
/** How far the pointer goes from a corner before the wall follows it to the next. */
const REACH = 0.65;

export function gridKind(files: GridWorlds): Kind<GridWorld> {
  const { maxBalls } = files;
  return {
    ...files,
    tools: listTools(maxBalls),
    shiftHint: "adds or removes the wall on that side",
    shift(draft, square, step) {
      toggle(edgeBeside(draft, square, step));
      return false;
    },
    sizeOf,
    resize,
    clear: (draft) => draft.cells.flat().forEach((cell) => Object.assign(cell, EMPTY)),
    settings: ({ cells, direction, bag }, { x, y }) => [
      {
        name: "Facing",
        value: DIRECTIONS.indexOf(direction),
        ...{ min: 0, max: DIRECTIONS.length - 1, choices: DIRECTIONS },
        set: (draft, index) => (draft.direction = DIRECTIONS[index]),
      },
      {
        name: "Bag",
        value: bag,
        min: 0,
        max: maxBalls,
        set: (draft, count) => (draft.bag = count),
      },
      {
        name: "Balls here",
        value: cells[y][x].balls,
        ...{ min: 0, max: maxBalls },
        set: (draft, count) => (draft.cells[y][x].balls = count),
      },
    ],
    describe,
    draw: (world) => <GridDrawing {...world} />,
  };
}

function listTools(maxBalls: number): Tool<GridWorld>[] {
  const addBalls =
    (count: number): Tool<GridWorld>["begin"] =>
    (draft, point) =>
      paint(point, sizeOf(draft), ({ x, y }) => {
        const cell = draft.cells[y][x];
        cell.balls = clamp(cell.balls + count, 0, maxBalls);
      });
  return [
    {
      name: "Wall",
      hint: "Click a line to add or remove a wall, or drag along the lines.",
      begin: drawWalls,
    },
    { name: "Add ball", hint: "Click or drag to put a ball on each square.", begin: addBalls(1) },
    {
      name: "Take ball",
      hint: "Click or drag to take a ball off each square.",
      begin: addBalls(-1),
    },
    {
      name: "Niki",
      hint: "Click a square or drag to move Niki. Click Niki to turn.",
      begin: (draft, point) =>
        carry(point, sizeOf(draft), {
          square: { x: draft.column, y: draft.row },
          put: ({ x, y }) => Object.assign(draft, { column: x, row: y }),
          turn() {
            const next = DIRECTIONS.indexOf(draft.direction) + 1;
            draft.direction = DIRECTIONS[next % DIRECTIONS.length];
          },
        }),
    },
  ];
}

function sizeOf({ cells }: GridWorld): Size {
  return { width: cells[0].length, height: cells.length };
}

/** A drag goes from corner to corner, and does to every edge what it does to the first. */
function drawWalls(draft: GridWorld, start: Point): Stroke {
  const size = sizeOf(draft);
  const inside = ({ x, y }: Point): Point => ({
    x: clamp(x, 0, size.width),
    y: clamp(y, 0, size.height),
  });
  let corner = inside({ x: Math.round(start.x), y: Math.round(start.y) });
  let isAdding: boolean | undefined;
  let hasMoved = false;
  return {
    move(point) {
      const goal = inside(point);
      while (Math.max(Math.abs(goal.x - corner.x), Math.abs(goal.y - corner.y)) > REACH) {
        const next = stepTowards(corner, goal);
        const square = { x: Math.min(corner.x, next.x), y: Math.min(corner.y, next.y) };
        const edge = edgeBeside(draft, square, next.y === corner.y ? STEPS[0] : STEPS[3]);
        if (edge) edge[0][edge[1]] = isAdding ??= !edge[0][edge[1]];
        [corner, hasMoved] = [next, true];
      }
    },
    end() {
      if (hasMoved) return;
      const square = squareAt(start, size);
      const [across, down] = [start.x - square.x - 0.5, start.y - square.y - 0.5];
      toggle(
        edgeBeside(draft, square, stepTowards({ x: 0, y: 0 }, { x: across || 0.01, y: down })),
      );
    },
  };
}

/** The edge that a step from a square would cross. The border is none, since it is always a wall. */
function edgeBeside(world: GridWorld, square: Point, step: Point): Edge | undefined {
  const { width, height } = sizeOf(world);
  const [x, y] = [square.x + Math.min(0, step.x), square.y + Math.min(0, step.y)];
  const isInside =
    x >= 0 && y >= 0 && x + Math.abs(step.x) < width && y + Math.abs(step.y) < height;
  return isInside ? [world.cells[y][x], step.x === 0 ? "hasSouthWall" : "hasEastWall"] : undefined;
}

function toggle(edge: Edge | undefined): void {
  if (edge) edge[0][edge[1]] = !edge[0][edge[1]];
}

function resize(draft: GridWorld, { width, height }: Size): void {
  const { cells } = draft;
  draft.cells = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => ({ ...(cells.at(y)?.at(x) ?? EMPTY) })),
  );
  draft.column = Math.min(draft.column, width - 1);
  draft.row = Math.min(draft.row, height - 1);
}

function describe(world: GridWorld, square: Point): string {
  const { balls } = world.cells[square.y][square.x];
  const sides = DIRECTIONS.filter((_, at) => {
    const edge = edgeBeside(world, square, STEPS[at]);
    return !edge || edge[0][edge[1]];
  });
  const parts = [
    square.x === world.column && square.y === world.row && `Niki, facing ${world.direction}`,
    balls > 0 && countOf(balls, "ball"),
    sides.length > 0 && `wall to the ${sides.join(", ")}`,
  ];
  return parts.filter(Boolean).join("; ") || "empty";
}
