import { Opcode, OPERATIONS, REGISTER_COUNT } from "../operations.js";
import { Head, headOf, IDLE, opcodeOf } from "./head.js";
import { MEMORY_SIZE } from "./rules.js";

/** Every wait but a fork's is shorter than this many cycles. */
export const NEAR_CYCLES = 64;
export const NEAR_MASK = NEAR_CYCLES - 1;
const FAR_CYCLES = 1024;
const NONE = -1;

/** By the byte that a process reads: the cycles until it executes, or 0 if it is no opcode. */
export const WAITS = /* @__PURE__ */ Uint16Array.from({ length: 256 }, (_, byte) =>
  byte >= 1 && byte <= OPERATIONS.length ? OPERATIONS[byte - 1].cycles - 1 : 0,
);

/**
 * The processes, oldest first, at 93 bytes each, and when each is due. One that is due soon has a
 * bit in that cycle's set, so reading a set from the top gives the original's order with no sorting.
 */
export class Processes {
  count = 0;
  /** The 32-bit words in one cycle's set. */
  words = 0;
  near = new Int32Array();
  registers = new Int32Array();
  ids = new Int32Array();
  lastLives = new Int32Array();
  /** The cycle in which a process executes. For all but a fork, it is stale until `recordDues`. */
  dues = new Int32Array();
  heads = new Int32Array();
  players = new Uint8Array();
  /** By address: the last cycle for which a process has read the opcode there ahead of its turn. */
  readonly readAhead = new Int32Array(MEMORY_SIZE);
  /** A forking process waits in a list for its cycle instead. */
  readonly #farHeads = new Int32Array(FAR_CYCLES).fill(NONE);
  #farNexts = new Int32Array();

  reserve(capacity: number): void {
    if (capacity <= 32 * this.words) return;
    const words = Math.max(2 * this.words, Math.ceil(capacity / 32));
    const near = new Int32Array(NEAR_CYCLES * words);
    for (let set = 0; set < NEAR_CYCLES; set++)
      near.set(this.near.subarray(set * this.words, (set + 1) * this.words), set * words);
    this.near = near;
    this.words = words;
    const size = 32 * words;
    this.registers = copyInto(new Int32Array(size * REGISTER_COUNT), this.registers);
    this.ids = copyInto(new Int32Array(size), this.ids);
    this.lastLives = copyInto(new Int32Array(size), this.lastLives);
    this.dues = copyInto(new Int32Array(size), this.dues);
    this.#farNexts = copyInto(new Int32Array(size), this.#farNexts);
    this.heads = copyInto(new Int32Array(size), this.heads);
    this.players = copyInto(new Uint8Array(size), this.players);
  }

  copy(from: number, to: number): void {
    const start = from * REGISTER_COUNT;
    this.registers.copyWithin(to * REGISTER_COUNT, start, start + REGISTER_COUNT);
    this.ids[to] = this.ids[from];
    this.lastLives[to] = this.lastLives[from];
    this.dues[to] = this.dues[from];
    this.heads[to] = this.heads[from];
    this.players[to] = this.players[from];
  }

  /** Leaves a process at `pc`, with its opcode yet to read. */
  moveTo(slot: number, pc: number): void {
    this.heads[slot] = headOf(pc, IDLE, this.heads[slot] & Head.Carry);
  }

  setCarry(slot: number, carry: boolean): void {
    this.heads[slot] = (this.heads[slot] & ~Head.Carry) | (carry ? Head.Carry : 0);
  }

  schedule(slot: number, due: number, now: number): void {
    if (due - now < NEAR_CYCLES) {
      this.near[(due & NEAR_MASK) * this.words + (slot >> 5)] |= 1 << slot;
    } else {
      this.#scheduleFork(slot, due);
    }
  }

  /** Moves the forks that are due into the cycle's set, and makes room for their children. */
  wake(cycle: number): void {
    let forks = 0;
    for (
      let slot = this.#farHeads[cycle % FAR_CYCLES];
      slot !== NONE;
      slot = this.#farNexts[slot]
    ) {
      this.schedule(slot, cycle, cycle);
      forks++;
    }
    this.#farHeads[cycle % FAR_CYCLES] = NONE;
    this.reserve(this.count + forks);
  }

  /** An opcode is about to be overwritten: those who read it ahead of their turn read it again then. */
  recall(address: number, opcode: number, cycle: number, cursor: number): void {
    const { near, words } = this;
    this.readAhead[address] = 0;
    if (WAITS[opcode] === 0 || WAITS[opcode] >= NEAR_MASK) return;
    for (let turn = cycle; turn <= cycle + 1; turn++) {
      const set = ((turn + WAITS[opcode]) & NEAR_MASK) * words;
      for (let word = 0; word < words; word++) {
        for (let bits = near[set + word]; bits !== 0; bits &= bits - 1) {
          const slot = (word << 5) | (31 - Math.clz32(bits & -bits));
          const hasRead = turn === cycle && slot >= cursor;
          if ((this.heads[slot] & ~Head.Carry) !== headOf(address, opcode, 0) || hasRead) continue;
          near[set + word] &= ~(1 << slot);
          this.moveTo(slot, address);
          this.schedule(slot, turn, cycle);
        }
      }
    }
  }

  /** Brings `dues` up to date from the sets, which spares every turn a store. */
  recordDues(cycle: number): void {
    const { near, words, dues } = this;
    for (let due = cycle; due < cycle + NEAR_CYCLES; due++) {
      for (let word = 0; word < words; word++) {
        for (let bits = near[(due & NEAR_MASK) * words + word]; bits !== 0; bits &= bits - 1)
          dues[(word << 5) | (31 - Math.clz32(bits & -bits))] = due;
      }
    }
  }

  /** Schedules all afresh, after slots have moved. Those above `cursor` have had this cycle's turn. */
  reschedule(cycle: number, cursor: number): void {
    this.near.fill(0);
    // Nothing says any more who has read ahead, so the next write to each address looks.
    this.readAhead.fill(cycle + 1);
    this.#farHeads.fill(NONE);
    for (let slot = 0; slot < this.count; slot++) {
      const opcode = opcodeOf(this.heads[slot]);
      if (opcode === Opcode.Fork || opcode === Opcode.Lfork)
        this.#scheduleFork(slot, this.dues[slot]);
      else
        this.schedule(
          slot,
          opcode === IDLE ? cycle + Number(slot > cursor) : this.dues[slot],
          cycle,
        );
    }
    this.wake(cycle);
  }

  #scheduleFork(slot: number, due: number): void {
    this.dues[slot] = due;
    this.#farNexts[slot] = this.#farHeads[due % FAR_CYCLES];
    this.#farHeads[due % FAR_CYCLES] = slot;
  }
}

function copyInto<Numbers extends Int32Array | Uint8Array>(
  target: Numbers,
  source: Numbers,
): Numbers {
  target.set(source);
  return target;
}
