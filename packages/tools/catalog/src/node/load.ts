import type { System } from "@vm/catalog";
import type { Server } from "./server.js";

const LOADERS: Partial<Record<string, (system: System) => Promise<Server>>> = {
  violet: async () => (await import("./violet.js")).server,
  flipdots: async (system) => (await import("./flipdots.js")).serverOf(await system.load()),
};

/** Loads a system's server. Undefined if it has none. */
export async function loadServer(system: System): Promise<Server | undefined> {
  return LOADERS[system.id]?.(system);
}
