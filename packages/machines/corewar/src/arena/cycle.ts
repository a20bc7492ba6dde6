import { Opcode } from "../operations.js";
import { countLive, execute, LIVE_SIZE, read16, read32, reduce } from "./execute.js";
import { Head, headOf, IDLE, opcodeOf, pcOf } from "./head.js";
import { NEAR_CYCLES, NEAR_MASK, WAITS } from "./processes.js";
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
  const { processes, memory, view, cycle } = state;
  const { near, words, heads, lastLives, readAhead } = processes;
  const thisSet = (cycle & NEAR_MASK) * words;
  const nextSet = ((cycle + 1) & NEAR_MASK) * words;
  const isQuiet = state.listener === undefined;
  let steps = 0;
  for (let word = state.cursor >> 5; word >= 0; word--) {
    while (word > 0 && near[thisSet + word] === 0) word--;
    let waiting = near[thisSet + word];
    if (waiting === 0) break;
    let idle = 0;
    do {
      const slot = (word << 5) | (31 - Math.clz32(waiting));
      const bit = 1 << slot;
      const head = heads[slot];
      const opcode = opcodeOf(head);
      const pc = pcOf(head);
      if (opcode === IDLE) {
        const wait = WAITS[memory[pc]];
        if (wait === 0) {
          heads[slot] = headOf(pc + 1, IDLE, head & Head.Carry);
          idle |= bit;
        } else {
          heads[slot] = headOf(pc, memory[pc], head & Head.Carry);
          if (wait < NEAR_CYCLES) near[((cycle + wait) & NEAR_MASK) * words + word] |= bit;
          else processes.schedule(slot, cycle + wait, cycle);
        }
      } else {
        let carry = head & Head.Carry;
        let next: number;
        /** Those in this word that may be copies of this process, and so need no turn of their own. */
        let rest = waiting ^ bit;
        // A crowded game is nearly all of these two.
        if (steps < budget && isQuiet && opcode === Opcode.Zjmp && carry !== 0) {
          next = (pc + reduce(read16(view, pc + 1))) & ADDRESS_MASK;
        } else if (steps < budget && isQuiet && opcode === Opcode.Live) {
          lastLives[slot] = cycle;
          countLive(state, read32(view, pc + 1));
          next = (pc + LIVE_SIZE) & ADDRESS_MASK;
        } else {
          // A write may call a process of this very word back to read its opcode again.
          near[thisSet + word] = waiting;
          state.cursor = slot;
          if (steps === budget || !execute(state, slot, opcode)) break;
          waiting = near[thisSet + word];
          next = pcOf(heads[slot]);
          carry = heads[slot] & Head.Carry;
          rest = 0;
        }
        steps++;

        // Reading the next opcode now saves the process a visit in the next cycle.
        const wait = WAITS[memory[next]];
        if (wait > 0 && wait < NEAR_MASK) {
          const nextHead = headOf(next, memory[next], carry);
          const isLive = opcode === Opcode.Live;
          const before = steps;
          let moved = bit;
          heads[slot] = nextHead;
          // Copies of a process march in step, and all end up as the first of them has.
          for (; rest !== 0 && steps < budget; steps++) {
            const other = (word << 5) | (31 - Math.clz32(rest));
            if (heads[other] !== head) break;
            heads[other] = nextHead;
            if (isLive) lastLives[other] = cycle;
            rest ^= 1 << other;
            moved |= 1 << other;
          }
          if (isLive) state.lives += steps - before;
          waiting ^= moved ^ bit;
          near[((cycle + 1 + wait) & NEAR_MASK) * words + word] |= moved;
          readAhead[next] = cycle + 1;
        } else {
          heads[slot] = headOf(next, IDLE, carry);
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
  processes.recordDues(cycle);
  let kept = 0;
  for (let slot = 0; slot < count; slot++) {
    if (cycle - lastLives[slot] >= cycleToDie) continue;
    if (kept !== slot) processes.copy(slot, kept);
    kept++;
  }
  processes.count = kept;
  if (kept < count) processes.reschedule(cycle, CYCLE_OVER);
}
