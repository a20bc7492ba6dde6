import { Opcode } from "../operations.js";
import { countLive, execute, LIVE_SIZE, read16, read32, reduce } from "./execute.js";
import { IDLE, NEAR_CYCLES, NEAR_MASK, WAITS } from "./processes.js";
import { ADDRESS_MASK, CYCLE_DELTA, MAX_CHECKS, NBR_LIVE } from "./rules.js";
import { CYCLE_OVER, type State } from "./state.js";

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
  const { near, words, opcodes, pcs, dues, carries, lastLives, readAhead } = processes;
  const thisSet = (cycle & NEAR_MASK) * words;
  const nextSet = ((cycle + 1) & NEAR_MASK) * words;
  const isQuiet = state.listener === undefined;
  let steps = 0;
  for (let word = state.cursor >> 5; word >= 0; word--) {
    let waiting = near[thisSet + word];
    if (waiting === 0) continue;
    let idle = 0;
    do {
      const slot = (word << 5) | (31 - Math.clz32(waiting));
      const bit = 1 << slot;
      const opcode = opcodes[slot];
      const pc = pcs[slot];
      if (opcode === IDLE) {
        const wait = WAITS[memory[pc]];
        if (wait === 0) {
          pcs[slot] = (pc + 1) & ADDRESS_MASK;
          idle |= bit;
        } else {
          opcodes[slot] = memory[pc];
          dues[slot] = cycle + wait;
          if (wait < NEAR_CYCLES) near[((cycle + wait) & NEAR_MASK) * words + word] |= bit;
          else processes.schedule(slot, cycle + wait, cycle);
        }
      } else {
        let isPlain = true;
        // A crowded game is nearly all of these two.
        if (steps < budget && isQuiet && opcode === Opcode.Zjmp && carries[slot] === 1) {
          pcs[slot] = (pc + reduce(read16(memory, pc + 1))) & ADDRESS_MASK;
        } else if (steps < budget && isQuiet && opcode === Opcode.Live) {
          lastLives[slot] = cycle;
          countLive(state, read32(memory, pc + 1));
          pcs[slot] = (pc + LIVE_SIZE) & ADDRESS_MASK;
        } else {
          // A write may call a process of this very word back to read its opcode again.
          near[thisSet + word] = waiting;
          state.cursor = slot;
          if (steps === budget || !execute(state, slot, opcode)) break;
          waiting = near[thisSet + word];
          isPlain = false;
        }
        steps++;

        // Reading the next opcode now saves the process a visit in the next cycle.
        const next = pcs[slot];
        const wait = WAITS[memory[next]];
        if (wait > 0 && wait < NEAR_MASK) {
          const nextOpcode = memory[next];
          const due = cycle + 1 + wait;
          let moved = bit;
          opcodes[slot] = nextOpcode;
          dues[slot] = due;
          // Copies of a process march in step, and all end up as the first of them has.
          for (let rest = isPlain ? waiting ^ bit : 0; rest !== 0 && steps < budget; steps++) {
            const other = (word << 5) | (31 - Math.clz32(rest));
            if (pcs[other] !== pc || opcodes[other] !== opcode) break;
            if (opcode === Opcode.Live) lastLives[other] = cycle;
            else if (carries[other] === 0) break;
            pcs[other] = next;
            opcodes[other] = nextOpcode;
            dues[other] = due;
            rest ^= 1 << other;
            moved |= 1 << other;
            state.lives += opcode === Opcode.Live ? 1 : 0;
          }
          waiting ^= moved ^ bit;
          near[(due & NEAR_MASK) * words + word] |= moved;
          readAhead[next] = cycle + 1;
        } else {
          opcodes[slot] = IDLE;
          idle |= bit;
        }
      }
      waiting ^= bit;
    } while (waiting !== 0);
    near[thisSet + word] = waiting;
    near[nextSet + word] |= idle;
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
