import { sceneOf, type Arena, type ArenaScene } from "@vm/corewar";
import type { Line, Pace, Stretch } from "../picture.js";

const COLOURS = ["grey", "green", "blue", "red", "cyan"] as const;
const COLUMNS = 128;
const CYCLES_PER_FRAME = 40;
const FRAME_TIME = 30;

export function liveArena(arena: Arena): Pace & { scene(): ArenaScene } {
  return {
    interval: FRAME_TIME,
    elapsed: () => (arena.cycle * FRAME_TIME) / CYCLES_PER_FRAME,
    advance: (budget) => arena.runToCycle(arena.cycle + CYCLES_PER_FRAME, budget),
    scene: () => sceneOf(arena),
  };
}

/** A character for each byte, in its owner's colour, and inverted under a process. */
export function drawArena(
  { owners, visited, cycle, players }: ArenaScene,
  cycleToDie: number,
): Line[] {
  const legend = players.map(({ name, processCount, isLeading }, at): Stretch => ({
    text: `${at + 1} ${name}: ${processCount}${isLeading ? ", leading" : ""}   `,
    colour: COLOURS[at + 1],
  }));
  const rows = Array.from({ length: visited.length / COLUMNS }, (_, row) =>
    drawRow(owners, visited, row * COLUMNS),
  );
  return [`cycle ${cycle}, checked every ${cycleToDie}`, legend, ...rows];
}

function drawRow(owners: Uint8Array, isVisited: Uint8Array, start: number): Line {
  const stretches: Stretch[] = [];
  for (let at = start; at < start + COLUMNS; at++) {
    const cell = {
      text: owners[at] === 0 ? "·" : String(owners[at]),
      colour: COLOURS[owners[at]],
      isInverse: isVisited[at] === 1,
    };
    const last = stretches.at(-1);
    if (last?.colour === cell.colour && last.isInverse === cell.isInverse) last.text += cell.text;
    else stretches.push(cell);
  }
  return stretches;
}
