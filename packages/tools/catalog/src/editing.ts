// What an editor needs is an entry of its own, so that the command's start reads nothing of it.
export { loadAnalyzer, type Analyzer } from "./analyzers.js";
export { loadWorlds } from "./worlds/load.js";
export type { GridWorld, GridWorlds, RoomWorld, RoomWorlds, WorldFiles } from "./worlds/load.js";
