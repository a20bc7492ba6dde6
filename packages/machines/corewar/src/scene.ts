import type { Arena } from "./arena/contract.js";

/** Corewar's memory as plain data, for a view to draw. */
export interface ArenaScene {
  /** The kind of scene, by which a view is chosen. */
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

/** The arena as it is now. Later steps do not change the result. */
export function sceneOf(arena: Arena): ArenaScene {
  const visited = new Uint8Array(arena.memory.length);
  const players = arena.players.map(({ name }, at) => ({
    name,
    processCount: 0,
    isLeading: arena.leader === at + 1,
  }));
  for (const { pc, player } of arena.processes()) {
    visited[pc] = 1;
    players[player - 1].processCount++;
  }
  return { kind: "arena", owners: arena.owners.slice(), visited, cycle: arena.cycle, players };
}
