import type { Pace } from "./picture.js";

/** A run whose device can be looked at and touched, at its own speed. */
export interface Live extends Pace {
  /** The device as it is now. */
  scene(): Scene;
  /** Presses or releases one of the scene's controls, or sets its value. */
  touch?(control: string, value: number): void;
}

/** A device as plain data, for a view to draw. */
export type Scene =
  ArenaScene | BrickScene | GridScene | RoomScene | RabbitScene | EdisonScene | DotsScene;

/** Corewar's memory. */
export interface ArenaScene {
  /** Which scene it is. */
  kind: "arena";
  /** The player, from 1, who wrote each byte. */
  owners: Uint8Array;
  /** Whether a process is at each byte. */
  visited: Uint8Array;
  /** The cycle under way. */
  cycle: number;
  /** The players in order. */
  players: { name: string; processCount: number; isLeading: boolean }[];
}

/** An NXT brick. Its controls are the buttons' names, and `touch`, `percent` and `distance`. */
export interface BrickScene {
  /** Which scene it is. */
  kind: "brick";
  /** 100 × 64 pixels. */
  pixels: Uint8Array;
  /** Ports A to C. */
  motors: { power: number; degrees: number }[];
  /** Whether it makes a sound. */
  isSounding: boolean;
  /** Virtual milliseconds. */
  time: number;
}

/** Niki's world. */
export interface GridScene {
  /** Which scene it is. */
  kind: "grid";
  /** Row by row. */
  cells: { balls: number; hasEastWall: boolean; hasSouthWall: boolean }[][];
  /** Niki's column. */
  column: number;
  /** Niki's row. */
  row: number;
  /** The way that Niki faces. */
  direction: "north" | "west" | "south" | "east";
  /** The balls that Niki carries. */
  bag: number;
}

/** The robot CPU's room. Lengths are in cells. */
export interface RoomScene {
  /** Which scene it is. */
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

/** A Nabaztag. Its control is `button`. */
export interface RabbitScene {
  /** Which scene it is. */
  kind: "rabbit";
  /** Red, green and blue for the bottom, left, middle, right and nose. */
  leds: readonly (readonly number[])[];
  /** The degrees that each ear has turned. */
  ears: number[];
  /** Whether it makes a sound. */
  isSounding: boolean;
  /** Virtual milliseconds. */
  time: number;
}

/** An Edison. Its controls are `clap`, `triangle`, `round`, `obstacle` and `line`. */
export interface EdisonScene {
  /** Which scene it is. */
  kind: "edison";
  /** Whether each LED is on. */
  leds: Record<"left" | "right" | "tracker", boolean>;
  /** What each wheel does, and the centimetres that it has covered. */
  motors: Record<"left" | "right", { motion: string; speed: number; travelled: number }>;
  /** The pitch of the beeper, or 0. */
  frequency: number;
  /** Virtual milliseconds. */
  time: number;
}

/** A flip-dot panel. */
export interface DotsScene {
  /** Which scene it is. */
  kind: "dots";
  /** Each row, with `#` for a dot that shows its bright side. */
  rows: string[];
}
