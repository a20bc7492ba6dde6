import type { Generation } from "../model.js";
import type { Activity } from "./activity.js";
import { raise } from "./faults.js";

/** Virtual time is counted in slots. A token takes one, which is 50 µs. */
export const SLOTS_PER_MS = 20;
/** The firmware's timers, and so all devices, move in ticks. */
export const MS_PER_TICK = 10;
export const SLOTS_PER_TICK = SLOTS_PER_MS * MS_PER_TICK;
const REGISTER_COUNT = 256;

/** How many elements each memory has. */
export interface Sizes {
  byteCount: number;
  wordCount: number;
  stackSize: number;
}

/** What the processor and the modules share: the memories and the clock. */
export class Board {
  /** All four memories as one, to be copied and compared at once. */
  readonly memory: Int32Array;
  readonly words: Int16Array;
  readonly stack: Int16Array;
  readonly bytes: Uint8Array;
  readonly registers: Uint8Array;
  /** The time, in slots. */
  now = 0;
  /** The tick up to which the modules have run. */
  tick = 0;
  /** No token runs before this time. */
  busyUntil = 0;
  isInHandler = false;
  /** Set by whatever moves a deadline or shows outside. It ends a run of tokens. */
  isDisturbed = false;

  constructor(
    readonly generation: Generation,
    { byteCount, wordCount, stackSize }: Sizes,
    private readonly listener: (activity: Activity) => void,
  ) {
    const bytesOffset = 2 * (wordCount + stackSize);
    this.memory = new Int32Array(Math.ceil((bytesOffset + byteCount + REGISTER_COUNT) / 4));
    const { buffer } = this.memory;
    this.words = new Int16Array(buffer, 0, wordCount);
    this.stack = new Int16Array(buffer, 2 * wordCount, stackSize);
    this.bytes = new Uint8Array(buffer, bytesOffset, byteCount);
    this.registers = new Uint8Array(buffer, bytesOffset + byteCount, REGISTER_COUNT);
  }

  emit(activity: Activity): void {
    this.isDisturbed = true;
    this.listener(activity);
  }

  /** Returns an address if the 8-bit space has it. */
  byteAt(address: number): number {
    return address < this.bytes.length ? address : outOfRange("8", address, this.bytes.length);
  }

  /** Returns an address if the 16-bit space has it. */
  wordAt(address: number): number {
    return address < this.words.length ? address : outOfRange("16", address, this.words.length);
  }
}

function outOfRange(bits: string, address: number, count: number): never {
  raise("OutOfRange", `there is no ${bits}-bit variable ${address}; the program has ${count}`);
}
