import { waitOf } from "../operations.js";
import { execute, isFork } from "./execute.js";
import { EPOCH, highestSlot } from "./processes.js";
import { IDLE } from "./record.js";
import { CYCLE_DELTA, MAX_CHECKS, NBR_LIVE } from "./rules.js";
import { CYCLE_OVER, type State } from "./state.js";

/** Whether to stop before the instruction at an address. */
type Interrupt = (pc: number) => boolean;

/**
 * The reference engine. It plays to the end of the game or of `lastCycle`, and returns how many
 * instructions ran. Once `budget` have, at an interrupt, or before a fork that has no room, it stops
 * within a cycle, with the cursor on the process that would execute.
 */
export function play(
  state: State,
  budget: number,
  lastCycle: number,
  interrupt?: Interrupt,
): number {
  let steps = 0;
  for (;;) {
    if (state.cursor === CYCLE_OVER) {
      if (state.processes.count === 0 || state.cycle >= lastCycle) return steps;
      beginCycle(state);
    }
    steps += takeTurns(state, budget - steps, interrupt);
    if (state.cursor !== CYCLE_OVER) return steps;
    if (state.cycle - state.lastCheck >= state.cycleToDie) check(state);
  }
}

function beginCycle(state: State): void {
  const { processes } = state;
  state.cycle++;
  state.cursor = processes.count - 1;
  if (state.cycle % EPOCH === 0) processes.wake(state.cycle);
  state.listener?.({ type: "cycle", cycle: state.cycle });
}

/** Gives each process that is due its turn, newest first. */
function takeTurns(state: State, budget: number, interrupt: Interrupt | undefined): number {
  const { processes, memory, cycle } = state;
  const { sets, words } = processes;
  const start = (cycle % EPOCH) * words;
  let steps = 0;
  for (let word = state.cursor >> 5; word >= 0; word--) {
    while (sets[start + word] !== 0) {
      const slot = highestSlot(word, sets[start + word]);
      const process = processes.at(slot);
      const { opcode } = process;
      const wait = opcode === IDLE ? waitOf(memory[process.pc]) : 0;
      if (opcode !== IDLE) {
        state.cursor = slot;
        if (steps === budget || interrupt?.(process.pc)) return steps;
        if (isFork(opcode) && processes.count === processes.capacity) return steps;
        execute(state, slot, opcode);
        process.opcode = IDLE;
        steps++;
      } else if (wait > 0) {
        process.opcode = memory[process.pc];
        process.due = cycle + wait;
      } else {
        process.pc++;
      }
      sets[start + word] ^= 1 << slot;
      processes.schedule(slot, cycle + Math.max(wait, 1), cycle);
    }
  }
  state.cursor = CYCLE_OVER;
  return steps;
}

/** Removes the processes that have not lived, and hurries the game on. */
function check(state: State): void {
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
  const { count } = processes;
  for (let slot = count - 1; listener && slot >= 0; slot--) {
    const { id, lastLive } = processes.at(slot);
    const idleCycles = cycle - lastLive;
    if (idleCycles >= cycleToDie) listener({ type: "death", process: id, idleCycles, cycleToDie });
  }
  let kept = 0;
  for (let slot = 0; slot < count; slot++) {
    if (cycle - processes.at(slot).lastLive >= cycleToDie) continue;
    if (kept !== slot) processes.copy(slot, kept);
    kept++;
  }
  processes.count = kept;
  if (kept < count) processes.reschedule(cycle, CYCLE_OVER);
}
