import { emptyWorld, formatWorld, parseWorld, WORLD_LIMITS } from "@vm/niki";
import type { GridWorlds } from "./load.js";

export const worlds: GridWorlds = {
  kind: "grid",
  maxSide: WORLD_LIMITS.side,
  maxBalls: WORLD_LIMITS.balls,
  read: (source) => (source.text === "" ? emptyWorld() : parseWorld(source)),
  write: (world, original) => formatWorld(world, { original: original || "version: 1\n" }),
};
