/** The way that Niki faces. North is up. */
export type Direction = "north" | "west" | "south" | "east";

/** One square. A wall belongs to the square on its left, or above it. */
export interface Cell {
  /** The balls that lie in it. */
  balls: number;
  /** Whether a wall is on its right. */
  hasEastWall: boolean;
  /** Whether a wall is below it. */
  hasSouthWall: boolean;
}

/** The grid, and Niki in it. The border is a wall whatever the cells say. */
export interface World {
  /** Row by row, from the top left. */
  cells: Cell[][];
  /** Niki's column, from 0. */
  column: number;
  /** Niki's row, from 0. */
  row: number;
  /** The way that Niki faces. */
  direction: Direction;
  /** The balls that Niki carries. */
  bag: number;
}

/** Each is a left turn from the one before, and this is their number in DIR. */
export const DIRECTIONS: readonly Direction[] = ["north", "west", "south", "east"];
export const STEPS: Record<Direction, readonly [columns: number, rows: number]> = {
  north: [0, -1],
  west: [-1, 0],
  south: [0, 1],
  east: [1, 0],
};

/** A world with no walls and no balls. Niki is at the top left, and faces north. */
export function emptyWorld(width = 15, height = 10): World {
  const createRow = (): Cell[] =>
    Array.from({ length: width }, () => ({ balls: 0, hasEastWall: false, hasSouthWall: false }));
  return {
    cells: Array.from({ length: height }, createRow),
    column: 0,
    row: 0,
    direction: "north",
    bag: 0,
  };
}

/** The direction after so many left turns. */
export function turned(direction: Direction, turns: number): Direction {
  return DIRECTIONS[(DIRECTIONS.indexOf(direction) + turns) % DIRECTIONS.length];
}

/** Whether Niki could step that way. */
export function isFree({ cells, column, row }: World, direction: Direction): boolean {
  const [across, down] = STEPS[direction];
  if (!(row + down in cells && column + across in cells[0])) return false;
  const owner = cells[Math.min(row, row + down)][Math.min(column, column + across)];
  return across === 0 ? !owner.hasSouthWall : !owner.hasEastWall;
}
