import { REGISTER_COUNT } from "../operations.js";

/** Every wait but a fork's is shorter than this many cycles. */
export const NEAR_CYCLES = 64;
const FAR_CYCLES = 1024;
const NONE = -1;
/** The opcode of a process that has yet to read one. */
export const IDLE = 0;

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
  /** The cycle in which a process that is not idle executes. */
  dues = new Int32Array();
  pcs = new Uint16Array();
  opcodes = new Uint8Array();
  carries = new Uint8Array();
  players = new Uint8Array();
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
    this.pcs = copyInto(new Uint16Array(size), this.pcs);
    this.opcodes = copyInto(new Uint8Array(size), this.opcodes);
    this.carries = copyInto(new Uint8Array(size), this.carries);
    this.players = copyInto(new Uint8Array(size), this.players);
  }

  copy(from: number, to: number): void {
    const { registers } = this;
    for (let index = 0; index < REGISTER_COUNT; index++)
      registers[to * REGISTER_COUNT + index] = registers[from * REGISTER_COUNT + index];
    this.ids[to] = this.ids[from];
    this.lastLives[to] = this.lastLives[from];
    this.dues[to] = this.dues[from];
    this.pcs[to] = this.pcs[from];
    this.opcodes[to] = this.opcodes[from];
    this.carries[to] = this.carries[from];
    this.players[to] = this.players[from];
  }

  schedule(slot: number, due: number, now: number): void {
    if (due - now < NEAR_CYCLES) {
      this.near[(due & (NEAR_CYCLES - 1)) * this.words + (slot >> 5)] |= 1 << slot;
    } else {
      this.#farNexts[slot] = this.#farHeads[due % FAR_CYCLES];
      this.#farHeads[due % FAR_CYCLES] = slot;
    }
  }

  /** Moves the forks that are due into the cycle's set. */
  wake(cycle: number): void {
    for (let slot = this.#farHeads[cycle % FAR_CYCLES]; slot !== NONE; slot = this.#farNexts[slot])
      this.schedule(slot, cycle, cycle);
    this.#farHeads[cycle % FAR_CYCLES] = NONE;
  }

  /** Schedules all afresh, after slots have moved. Those above `cursor` have had this cycle's turn. */
  reschedule(cycle: number, cursor: number): void {
    this.near.fill(0);
    this.#farHeads.fill(NONE);
    for (let slot = 0; slot < this.count; slot++) {
      this.schedule(
        slot,
        this.opcodes[slot] === IDLE ? cycle + Number(slot > cursor) : this.dues[slot],
        cycle,
      );
    }
  }
}

function copyInto<Numbers extends Int32Array | Uint16Array | Uint8Array>(
  target: Numbers,
  source: Numbers,
): Numbers {
  target.set(source);
  return target;
}
