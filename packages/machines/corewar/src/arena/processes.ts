import { bisect } from "@vm/binary";
import { LinearMemory } from "@vm/wasm";
import { BLOCK_SIZE, COLUMNS, headAt, IDLE, ProcessRecord } from "./record.js";
import { RECORDS, REST_SIZE, restAt } from "./record.js";

/** Every wait but a fork's is shorter than an epoch. */
export const EPOCH_BITS = 6;
export const EPOCH = 1 << EPOCH_BITS;
/** No wait ends more than this many epochs ahead. */
export const FAR_SETS = 16;
export const SET_COUNT = EPOCH + FAR_SETS;

const FIRST_CAPACITY = 1024;

/**
 * The processes, oldest first, and when each is due, in 94 bytes a process.
 *
 * A process has a bit in one set: that of its cycle if it is due within an epoch, or else that of
 * its epoch. Reading a cycle's set from the top gives the original's order with no sorting.
 */
export class Processes {
  count = 0;
  /** How many fit before the table must grow. */
  capacity = 0;
  /** The 32-bit words in one set. */
  words = 0;
  sets: Int32Array = new Int32Array();
  readonly storage = new LinearMemory(RECORDS, () => this.#renewViews());
  #view = new DataView(this.storage.buffer);
  #bytes = new Uint8Array();

  constructor(readonly limit: number) {
    this.reserve(FIRST_CAPACITY);
  }

  at(slot: number): ProcessRecord {
    return new ProcessRecord(this.#view, slot);
  }

  /** The slot of a living process. Ids rise with slots, since the oldest comes first. */
  slotOf(id: number): number {
    const found = bisect(this.count, (slot) => this.at(slot).id <= id);
    return Math.max(0, found);
  }

  /** Makes room for `count` processes, but never for more than the limit. */
  reserve(count: number): void {
    if (count <= this.capacity) return;
    const { words } = this;
    const sets = this.sets.slice();
    // The sets lie after the records, so they move, and may overlap their old place.
    this.sets.fill(0);
    const capacity = Math.min(Math.max(count, 2 * this.capacity), this.limit);
    this.storage.reserve(endOf(capacity) + 4 * SET_COUNT * wordsFor(capacity));
    this.capacity = capacity;
    this.words = wordsFor(capacity);
    this.#renewViews();
    for (let set = 0; set < SET_COUNT && words > 0; set++)
      this.sets.set(sets.subarray(set * words, (set + 1) * words), set * this.words);
  }

  copy(from: number, to: number): void {
    const view = this.#view;
    for (const column of COLUMNS) {
      view.setInt32(headAt(to) + column, view.getInt32(headAt(from) + column, true), true);
    }
    this.#bytes.copyWithin(restAt(to), restAt(from), restAt(from) + REST_SIZE);
  }

  /** Takes another table's processes in place of its own. They have yet to be scheduled. */
  copyFrom(other: Processes): void {
    this.reserve(other.count);
    this.count = other.count;
    this.#bytes.set(other.#bytes.subarray(RECORDS, endOf(other.count)), RECORDS);
  }

  /** Sends a process to an address. It gives up what it waits for, and reads there in its next turn. */
  move(slot: number, address: number, cycle: number, cursor: number): void {
    const process = this.at(slot);
    process.pc = address;
    process.opcode = IDLE;
    for (let set = 0; set < SET_COUNT; set++)
      this.sets[set * this.words + (slot >> 5)] &= ~(1 << slot);
    this.schedule(slot, nextTurnOf(slot, cycle, cursor), cycle);
  }

  schedule(slot: number, due: number, now: number): void {
    const set = due - now < EPOCH ? due & (EPOCH - 1) : farSetOf(due);
    this.sets[set * this.words + (slot >> 5)] |= 1 << slot;
  }

  /** As an epoch begins, moves each process of its set into the set of its cycle. */
  wake(cycle: number): void {
    const start = farSetOf(cycle) * this.words;
    for (let word = 0; word < wordsFor(this.count); word++) {
      for (let bits = this.sets[start + word]; bits !== 0; bits &= bits - 1) {
        const slot = highestSlot(word, bits & -bits);
        this.schedule(slot, this.at(slot).due, cycle);
      }
      this.sets[start + word] = 0;
    }
  }

  /** Schedules all afresh, after slots have moved. */
  reschedule(cycle: number, cursor: number): void {
    this.sets.fill(0);
    for (let slot = 0; slot < this.count; slot++) {
      const { opcode, due } = this.at(slot);
      this.schedule(slot, opcode === IDLE ? nextTurnOf(slot, cycle, cursor) : due, cycle);
    }
  }

  #renewViews(): void {
    const { buffer } = this.storage;
    this.#view = new DataView(buffer);
    this.#bytes = new Uint8Array(buffer);
    this.sets = new Int32Array(buffer, endOf(this.capacity), SET_COUNT * this.words);
  }
}

/** The newest process among the bits of a set's word. */
export function highestSlot(word: number, bits: number): number {
  return (word << 5) | (31 - Math.clz32(bits));
}

/** The cycle of a slot's next turn. Those above `cursor` have had this cycle's. */
export function nextTurnOf(slot: number, cycle: number, cursor: number): number {
  return slot > cursor ? cycle + 1 : cycle;
}

function farSetOf(cycle: number): number {
  return EPOCH + ((cycle >> EPOCH_BITS) % FAR_SETS);
}

/** The end of the blocks that so many processes take. Each has one word of every set. */
function endOf(count: number): number {
  return RECORDS + wordsFor(count) * BLOCK_SIZE;
}

function wordsFor(count: number): number {
  return Math.ceil(count / 32);
}
