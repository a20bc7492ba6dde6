// What the editor needs to know of one kind of world, and the strokes that its tools share.
import { clamp } from "@vm/binary";
import type { WorldFiles } from "@vm/catalog/editing";
import type { JSX } from "preact";

/** A place on the board, in squares from its top left corner. A square's are whole numbers. */
export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** One use of a tool, from a press to its release. It changes a copy of the world as it goes. */
export interface Stroke {
  move(point: Point): void;
  end?(): void;
}

export interface Tool<World> {
  name: string;
  hint: string;
  begin(draft: World, point: Point): Stroke;
}

/** A value of the world that is typed, or chosen from `choices` by its index. */
export interface Setting<World> {
  name: string;
  value: number;
  min: number;
  max: number;
  choices?: readonly string[];
  set(draft: World, value: number): void;
}

export interface Kind<World> extends Pick<WorldFiles<World>, "read" | "write" | "maxSide"> {
  tools: Tool<World>[];
  /** What Shift and an arrow key do, in words. */
  shiftHint: string;
  /** Does that, and says whether the cursor then takes the step. */
  shift(draft: World, square: Point, step: Point): boolean;
  sizeOf(world: World): Size;
  resize(draft: World, size: Size): void;
  /** Takes away all that has been drawn, but not the robot. */
  clear(draft: World): void;
  settings(world: World, square: Point): Setting<World>[];
  /** What is in a square, in words. */
  describe(world: World, square: Point): string;
  draw(world: World): JSX.Element;
}

export const isSame = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;

/** The square that a point is in, or the nearest one. */
export function squareAt({ x, y }: Point, { width, height }: Size): Point {
  return { x: clamp(Math.floor(x), 0, width - 1), y: clamp(Math.floor(y), 0, height - 1) };
}

/** One step along the axis on which two points are further apart. */
export function stepTowards(from: Point, to: Point): Point {
  const [across, down] = [to.x - from.x, to.y - from.y];
  return Math.abs(across) >= Math.abs(down)
    ? { x: from.x + Math.sign(across), y: from.y }
    : { x: from.x, y: from.y + Math.sign(down) };
}

/** A stroke that visits each square on its way once, however fast the pointer moves. */
export function paint(start: Point, size: Size, visit: (square: Point) => void): Stroke {
  const seen = new Set<number>();
  let square = squareAt(start, size);
  function enter(): void {
    const key = square.y * size.width + square.x;
    if (!seen.has(key)) visit(square);
    seen.add(key);
  }
  enter();
  return {
    move(point) {
      const goal = squareAt(point, size);
      while (!isSame(square, goal)) {
        square = stepTowards(square, goal);
        enter();
      }
    },
  };
}

/** A stroke that carries a robot along. A press on the robot that goes nowhere turns it. */
export function carry(
  start: Point,
  size: Size,
  robot: { square: Point; put(square: Point): void; turn(): void },
): Stroke {
  let hasMoved = false;
  function move(point: Point): void {
    const square = squareAt(point, size);
    hasMoved ||= !isSame(square, robot.square);
    robot.put(square);
  }
  move(start);
  return { move, end: () => (hasMoved ? undefined : robot.turn()) };
}
