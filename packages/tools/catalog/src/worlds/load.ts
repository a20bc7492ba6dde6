import type { Source } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";
import type { World as GridWorld } from "@vm/niki";
import type { World as RoomWorld } from "@vm/robot-cpu";

export type { GridWorld, RoomWorld };

/** The files that a system's option `world` takes. */
export interface WorldFiles<World> {
  /** The most cells on a side. */
  maxSide: number;
  /** Reads one, or throws a `SourceError`. An empty text stands for the default world. */
  read(source: Source): World;
  /** Writes a world into the text that it came from, and keeps the rest of that text. */
  write(world: World, original: string): string;
}

/** Worlds of squares that have walls between them. */
export interface GridWorlds extends WorldFiles<GridWorld> {
  /** The kind of scene that such a world makes. */
  kind: "grid";
  /** The most balls in a square or in the bag. */
  maxBalls: number;
}

/** Worlds of squares that are each wall or floor. */
export interface RoomWorlds extends WorldFiles<RoomWorld> {
  /** The kind of scene that such a world makes. */
  kind: "room";
}

const LOADERS: Partial<Record<string, () => Promise<{ worlds: GridWorlds | RoomWorlds }>>> = {
  niki: () => import("./niki.js"),
  "robot-cpu": () => import("./robot-cpu.js"),
};

/** Loads the code that reads and writes a system's worlds. Undefined if it has none. */
export async function loadWorlds({
  id,
}: Pick<SystemDescription, "id">): Promise<GridWorlds | RoomWorlds | undefined> {
  return (await LOADERS[id]?.())?.worlds;
}
