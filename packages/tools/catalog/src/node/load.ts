import type { Adapter, System } from "@vm/catalog";
import type { Server } from "./server.js";

const LOADERS: Partial<Record<string, (system: System) => Promise<Server>>> = {
  violet: async () => (await import("./violet.js")).server,
  flipdots: async (system) => (await import("./flipdots.js")).serverOf(await system.load()),
};

/** Loads a system's server. Undefined if it has none. */
export async function loadServer(system: System): Promise<Server | undefined> {
  return LOADERS[system.id]?.(system);
}

const EQUIPPERS: Partial<Record<string, (adapter: Adapter) => Promise<Adapter>>> = {
  "java-class": async (adapter) => (await import("./java-class.js")).withClassPath(adapter),
};

/** Loads a system's adapter, with whatever its assembler can find on this computer, such as a JDK. */
export async function loadForSource(system: System): Promise<Adapter> {
  const adapter = await system.load();
  return EQUIPPERS[system.id]?.(adapter) ?? adapter;
}
