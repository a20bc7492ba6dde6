import { formatWorld, parseWorld, WORLD_LIMITS } from "@vm/robot-cpu";
import type { RoomWorlds } from "./load.js";

export const worlds: RoomWorlds = {
  kind: "room",
  maxSide: WORLD_LIMITS.side,
  read: (source) => parseWorld(source.text === "" ? undefined : source),
  write: (world, original) => formatWorld(world, { original: original || "version: 1\n" }),
};
