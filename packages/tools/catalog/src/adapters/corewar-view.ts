import type { Arena } from "@vm/corewar";
import type { Animation, Line, Stretch } from "../picture.js";

const COLOURS = ["grey", "green", "blue", "red", "cyan"] as const;
const COLUMNS = 128;
const CYCLES_PER_FRAME = 40;

/** A character for each byte, in its owner's colour, and inverted under a process. */
export function animateArena(arena: Arena, names: string[]): Animation {
  return {
    interval: 30,
    advance: (budget) => arena.runToCycle(arena.cycle + CYCLES_PER_FRAME, budget),
    draw() {
      const isVisited = new Uint8Array(arena.memory.length);
      const counts = names.map(() => 0);
      for (const { pc, player } of arena.processes()) {
        isVisited[pc] = 1;
        counts[player - 1]++;
      }
      const players = names.map((name, at): Stretch => ({
        text: `${at + 1} ${name}: ${counts[at]}${arena.leader === at + 1 ? ", leading" : ""}   `,
        colour: COLOURS[at + 1],
      }));
      const rows = Array.from({ length: isVisited.length / COLUMNS }, (_, row) =>
        drawRow(arena.owners, isVisited, row * COLUMNS),
      );
      return [`cycle ${arena.cycle}, checked every ${arena.cycleToDie}`, players, ...rows];
    },
  };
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
