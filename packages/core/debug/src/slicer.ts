import { clamp } from "@vm/binary";

const FIRST_SLICE = 2 ** 6;
const MAX_SLICE = 2 ** 22;
/**
 * The milliseconds that a slice should take. It is far less than anyone notices, because a program
 * may turn to steps that are a hundred times as slow in the middle of one.
 */
const SLICE_TIME = 0.25;
/** Where even a few steps are slow, a slice takes longer, so that starting it is not most of the work. */
const LONGEST_TIME = 8;
const TIMES_THE_QUICKEST = 16;

/** Finds how many steps can be run at a time, so that a move stays quick to interrupt. */
export class Slicer {
  steps = FIRST_SLICE;
  #quickest = Infinity;

  constructor(private readonly machine: { readonly steps: number }) {}

  /** Does a slice, and sizes the next by how long it took. */
  time<Result>(work: () => Result): Result {
    const [started, before] = [performance.now(), this.machine.steps];
    const result = work();
    const [time, count] = [performance.now() - started, this.machine.steps - before];
    this.#quickest = this.steps <= FIRST_SLICE ? time : Math.min(this.#quickest, time);
    const wanted = clamp(TIMES_THE_QUICKEST * this.#quickest, SLICE_TIME, LONGEST_TIME);
    if (time > 2 * wanted) this.steps = Math.max(1, Math.floor((count * wanted) / time));
    else if (time < wanted && count >= this.steps) this.steps = Math.min(MAX_SLICE, 2 * count);
    return result;
  }
}
