import { Reader, Writer, type Bytes } from "@vm/binary";
import { stored } from "@vm/machine";
import type { Robot } from "./robot.js";
import { ARROWS, parseWorld, type World } from "./world.js";

/** Where a {@link Rover} is and what it does. Lengths are in centimetres from the top left. */
export interface RoverState {
  /** Its distance from the left. */
  x: number;
  /** Its distance from the top. */
  y: number;
  /** Radians anticlockwise from east. */
  heading: number;
  /** The right wheel's speed, in centimetres a second. */
  right: number;
  /** The left wheel's. */
  left: number;
  /** Milliseconds since the start. */
  time: number;
  /** How far it has gone. */
  distance: number;
  /** How many times it has tried to move into a wall. */
  collisions: number;
  /** Each cell that it has been in, as `column,row`. */
  visited: string[];
}

/** The centimetres of a cell's side. */
export const CELL_SIZE = 20;
const RADIUS = 8;
const AXLE = 14;
const MAX_SPEED = 50;
const RANGE = 200;
const TICK = 100;
/** The direction of each distance sensor, in eighths of a turn from straight ahead. */
const SENSORS = [2, 1, 0, -1, -2];

const STATE = /* @__PURE__ */ (() => {
  const { number } = stored;
  const motion = { x: number, y: number, heading: number, right: number, left: number };
  return stored.record<RoverState>({
    ...motion,
    time: number,
    distance: number,
    collisions: number,
    visited: stored.list(stored.text),
  });
})();

/**
 * A round robot on two wheels. Each `rsens` lets a tenth of a second pass, and gives the distances
 * to the left, front left, front, front right and right, and then 1 if it has just hit a wall.
 */
export class Rover implements Robot {
  /** Where it is now. */
  state: RoverState;
  /** The visited cells as a set, so that a step costs the same however far it has gone. */
  #trail: { list: string[]; length: number; keys: Set<string> } | undefined;

  constructor(
    /** Its room. */
    readonly world: World = parseWorld(),
  ) {
    const { column, row, heading } = world.start;
    const place = {
      x: (column + 0.5) * CELL_SIZE,
      y: (row + 0.5) * CELL_SIZE,
      heading: (heading * Math.PI) / 180,
    };
    this.state = { ...place, right: 0, left: 0, time: 0, distance: 0, collisions: 0, visited: [] };
  }

  init(): void {
    this.drive(0, 0);
  }

  drive(right: number, left: number): void {
    [this.state.right, this.state.left] = [right, left].map((speed) =>
      Math.max(-MAX_SPEED, Math.min(MAX_SPEED, speed)),
    );
  }

  sense(): number[] {
    const hasHit = !this.#move();
    return [
      ...SENSORS.map((eighths) => this.#measure(this.state.heading + (eighths * Math.PI) / 4)),
      Number(hasHit),
    ];
  }

  save(): Bytes {
    return Writer.encode((writer) => STATE.write(writer, this.state));
  }

  restore(state: Uint8Array): void {
    this.state = STATE.read(new Reader(state));
  }

  /** The room in characters, two for a cell, with the robot and its trail. */
  draw(): string[] {
    const { x, y, heading, visited } = this.state;
    const trail = new Set(visited);
    const arrow = ARROWS[Math.round(heading / (Math.PI / 2)) & 3];
    const cellOf = (isWall: boolean, key: string): string =>
      isWall ? "##" : key === keyOf(x, y) ? `${arrow} ` : trail.has(key) ? ". " : "  ";
    return this.world.walls.map((cells, row) =>
      cells.map((isWall, column) => cellOf(isWall, `${column},${row}`)).join(""),
    );
  }

  #move(): boolean {
    const { state } = this;
    const step = (((state.right + state.left) / 2) * TICK) / 1000;
    state.time += TICK;
    state.heading =
      (state.heading + (((state.right - state.left) / AXLE) * TICK) / 1000) % (2 * Math.PI);
    const [x, y] = [
      state.x + step * Math.cos(state.heading),
      state.y - step * Math.sin(state.heading),
    ];
    const touches = (_: unknown, at: number): boolean =>
      this.#isWall(
        x + RADIUS * Math.cos((at * Math.PI) / 8),
        y + RADIUS * Math.sin((at * Math.PI) / 8),
      );
    if (Array.from({ length: 16 }).some(touches)) {
      state.collisions++;
      return false;
    }
    this.#visit(keyOf(state.x, state.y));
    Object.assign(state, { x, y, distance: state.distance + Math.abs(step) });
    return true;
  }

  #visit(key: string): void {
    const { visited } = this.state;
    // The state is open to its owner, who may have replaced or cut the list.
    if (this.#trail?.list !== visited || this.#trail.length !== visited.length) {
      this.#trail = { list: visited, length: visited.length, keys: new Set(visited) };
    }
    if (this.#trail.keys.has(key)) return;
    this.#trail.keys.add(key);
    this.#trail.length = visited.push(key);
  }

  /** The distance from the robot's rim to the nearest wall in a direction. */
  #measure(angle: number): number {
    const { x, y } = this.state;
    const [across, down] = [Math.cos(angle), -Math.sin(angle)];
    let distance = 0;
    while (
      distance < RANGE &&
      !this.#isWall(x + across * (RADIUS + distance + 0.5), y + down * (RADIUS + distance + 0.5))
    )
      distance++;
    return distance;
  }

  #isWall(x: number, y: number): boolean {
    const { walls } = this.world;
    const [row, column] = [Math.floor(y / CELL_SIZE), Math.floor(x / CELL_SIZE)];
    const isInside = row >= 0 && row < walls.length && column >= 0 && column < walls[row].length;
    return !isInside || walls[row][column];
  }
}

function keyOf(x: number, y: number): string {
  return `${Math.floor(x / CELL_SIZE)},${Math.floor(y / CELL_SIZE)}`;
}
