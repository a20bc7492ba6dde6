import { OPERATIONS } from "../operations.js";
import { execute } from "./execute.js";
import { IDLE, NEAR_CYCLES } from "./processes.js";
import { ADDRESS_MASK, CYCLE_DELTA, MAX_CHECKS, NBR_LIVE } from "./rules.js";
import { CYCLE_OVER, type State } from "./state.js";

/** By the byte that a process reads: the cycles until it executes, or 0 if it is no opcode. */
const WAITS = /* @__PURE__ */ Uint16Array.from({ length: 256 }, (_, byte) =>
  byte >= 1 && byte <= OPERATIONS.length ? OPERATIONS[byte - 1].cycles - 1 : 0,
);

export function beginCycle(state: State): void {
  const { processes } = state;
  state.cycle++;
  state.cursor = processes.count - 1;
  processes.wake(state.cycle);
  state.listener?.({ type: "cycle", cycle: state.cycle });
}

/**
 * Gives each process that is due its turn, newest first, and returns how many instructions ran.
 * Once `budget` have, it stops with the cursor on the next process that would execute.
 */
export function takeTurns(state: State, budget: number): number {
  const { processes, memory, cycle } = state;
  const [thisSet, nextSet] = [cycle & (NEAR_CYCLES - 1), (cycle + 1) & (NEAR_CYCLES - 1)];
  let steps = 0;
  for (let word = state.cursor >> 5; word >= 0; word--) {
    let waiting = processes.near[thisSet * processes.words + word];
    if (waiting === 0) continue;
    let idle = 0;
    while (waiting !== 0) {
      const slot = (word << 5) + 31 - Math.clz32(waiting);
      const opcode = processes.opcodes[slot];
      if (opcode === IDLE) {
        const pc = processes.pcs[slot];
        const wait = WAITS[memory[pc]];
        if (wait === 0) {
          processes.pcs[slot] = (pc + 1) & ADDRESS_MASK;
          idle |= 1 << slot;
        } else {
          processes.opcodes[slot] = memory[pc];
          processes.dues[slot] = cycle + wait;
          processes.schedule(slot, cycle + wait, cycle);
        }
      } else if (steps < budget && execute(state, slot, opcode)) {
        steps++;
        processes.opcodes[slot] = IDLE;
        idle |= 1 << slot;
      } else {
        state.cursor = slot;
        break;
      }
      waiting ^= 1 << slot;
    }
    processes.near[thisSet * processes.words + word] = waiting;
    processes.near[nextSet * processes.words + word] |= idle;
    if (waiting !== 0) return steps;
  }
  state.cursor = CYCLE_OVER;
  return steps;
}

/** Removes the processes that have not lived, and hurries the game on, if a check is due. */
export function endCycle(state: State): void {
  if (state.cycle - state.lastCheck < state.cycleToDie) return;
  removeDead(state);
  state.lastCheck = state.cycle;
  if (state.lives >= NBR_LIVE || ++state.checks === MAX_CHECKS) {
    state.cycleToDie -= CYCLE_DELTA;
    state.checks = 0;
    state.listener?.({ type: "cycle-to-die", cycleToDie: state.cycleToDie });
  }
  state.lives = 0;
}

function removeDead({ processes, cycle, cycleToDie, listener }: State): void {
  const { count, lastLives, ids } = processes;
  for (let slot = count - 1; listener && slot >= 0; slot--) {
    const idleCycles = cycle - lastLives[slot];
    if (idleCycles >= cycleToDie)
      listener({ type: "death", process: ids[slot], idleCycles, cycleToDie });
  }
  let kept = 0;
  for (let slot = 0; slot < count; slot++) {
    if (cycle - lastLives[slot] >= cycleToDie) continue;
    if (kept !== slot) processes.copy(slot, kept);
    kept++;
  }
  processes.count = kept;
  if (kept < count) processes.reschedule(cycle, CYCLE_OVER);
}
