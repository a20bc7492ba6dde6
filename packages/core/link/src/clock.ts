/** Time in milliseconds, real or not. */
export interface Clock {
  /** The time now. Only differences mean anything. */
  now(): number;
  /** Calls back once after a delay. What it returns cancels that. */
  after(delay: number, callback: () => void): () => void;
}

/** A longer delay makes `setTimeout` fire at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** The time of the world. */
export const realClock: Clock = {
  now: () => performance.now(),
  after(delay, callback) {
    let timer: ReturnType<typeof setTimeout>;
    const wait = (left: number): void => {
      const then = left > LONGEST_TIMEOUT ? (): void => wait(left - LONGEST_TIMEOUT) : callback;
      timer = setTimeout(then, Math.min(left, LONGEST_TIMEOUT));
    };
    wait(delay);
    return () => clearTimeout(timer);
  },
};

interface Timer {
  due: number;
  callback: () => void;
}

const HOUR = 3_600_000;

/** A clock that moves only when it is told to, so that a test of a time-out takes no time. */
export class VirtualClock implements Clock {
  #now = 0;
  /** The next one due is last. */
  #timers: Timer[] = [];

  now(): number {
    return this.#now;
  }

  after(delay: number, callback: () => void): () => void {
    const timer = { due: this.#now + Math.max(0, delay), callback };
    this.#timers.splice(this.#timers.findLastIndex(({ due }) => due > timer.due) + 1, 0, timer);
    return () => {
      const index = this.#timers.lastIndexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  /** Moves on, and calls each timer at its time. No promise runs in between; see {@link run}. */
  advance(duration: number): void {
    const end = this.#now + duration;
    while (this.#fireNext(end));
    this.#now = end;
  }

  /**
   * Moves on whenever nothing else can happen, until a promise settles. It rejects if that would
   * never be, or not within `limit`, so a hang is an error. The work must wait on no real I/O.
   */
  async run<Result>(work: Promise<Result>, limit = HOUR): Promise<Result> {
    const end = this.#now + limit;
    const state = { isSettled: false };
    const settle = (): void => void (state.isSettled = true);
    work.then(settle, settle);
    for (await nextTask(); !state.isSettled; await nextTask()) {
      if (!this.#fireNext(end)) throw new Error(`the work has not ended after ${limit} virtual ms`);
    }
    return work;
  }

  #fireNext(end: number): boolean {
    const timer = this.#timers.at(-1);
    if (!timer || timer.due > end) return false;
    this.#timers.pop();
    this.#now = timer.due;
    timer.callback();
    return true;
  }
}

/** Resolves once every promise that can go on has. */
function nextTask(): Promise<void> {
  const host: { setImmediate?: (callback: () => void) => unknown } = globalThis;
  return new Promise((resolve) => (host.setImmediate ?? setTimeout)(resolve));
}

/** Resolves after a delay. */
export function sleep(clock: Clock, delay: number): Promise<void> {
  return new Promise((resolve) => clock.after(delay, resolve));
}
