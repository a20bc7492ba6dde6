import { Heap } from "./heap.js";
import type { Image, Step } from "./image.js";
import type { Limits } from "./limits.js";
import { Output } from "./output.js";
import { SLOT_SIZE, Slots } from "./values.js";

const INITIAL_SLOTS = 256;

/** Everything that changes as a program runs. Both engines work on it. */
export class State {
  pc: number;
  /** The frames of all open calls, outermost first. */
  slots: Slots;
  /** The first slot of the running function's frame. */
  base = 0;
  /** The address of each open call, outermost first. */
  readonly calls: number[] = [];
  /** How many `speculate` are open. Each keeps a copy of the frame above it. */
  speculations = 0;
  /** How many steps an engine may still run. */
  fuel = 0;
  readonly heap: Heap;
  readonly output = new Output();
  readonly maxSlots: number;

  constructor(
    readonly image: Image,
    readonly limits: Limits,
  ) {
    const { start, names } = image.main;
    this.pc = start;
    this.maxSlots = Math.max(names.length, Math.floor(limits.maxStackBytes / SLOT_SIZE));
    this.slots = new Slots(Math.min(this.maxSlots, names.length + INITIAL_SLOTS));
    this.heap = new Heap(limits.maxHeapBytes);
  }

  /** The step that runs next. */
  get step(): Step {
    return this.image.steps[this.pc];
  }

  /** The slot after the last one in use. */
  get top(): number {
    return this.base + this.step.routine.names.length * (1 + this.speculations);
  }

  /** Makes sure that there are `count` slots, unless that passes the limit. `slots` may be replaced. */
  reserve(count: number): boolean {
    if (count > this.maxSlots) return false;
    if (count > this.slots.length)
      this.slots = new Slots(Math.min(this.maxSlots, 2 * count), this.slots);
    return true;
  }
}
