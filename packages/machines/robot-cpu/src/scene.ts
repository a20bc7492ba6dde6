import type { RobotMachine } from "./machine.js";
import { CELL_SIZE, Rover } from "./rover.js";

/** The robot CPU's room. Lengths are in cells. */
export interface RoomScene {
  /** The kind of scene, by which a view is chosen. */
  kind: "room";
  /** Row by row. */
  walls: boolean[][];
  /** Each cell that the robot has been in, as `column,row`. */
  visited: string[];
  /** The robot's distance from the left. */
  x: number;
  /** Its distance from the top. */
  y: number;
  /** Radians anticlockwise from east. */
  heading: number;
  /** How often it has hit a wall. */
  collisions: number;
  /** Virtual milliseconds. */
  time: number;
}

/** The room as it is now, for a view to draw. The machine's robot must be a {@link Rover}. */
export function sceneOf({ robot }: RobotMachine): RoomScene {
  if (!(robot instanceof Rover))
    throw new TypeError("only a machine that drives a Rover has a scene");
  const { x, y, visited, ...rest } = robot.state;
  const place = { x: x / CELL_SIZE, y: y / CELL_SIZE, visited: [...visited] };
  return { ...rest, ...place, kind: "room", walls: robot.world.walls };
}
