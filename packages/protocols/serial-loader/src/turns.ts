import type { Clock } from "@vm/link";

/** A host that is kept waiting is read until it has sent this much. */
const MOST_QUEUED = 4096;

/** How long a holder may be silent while another host waits, in milliseconds. */
export const PATIENCE = {
  /** In the middle of a download, which is longer than any of a client's usual time-outs. */
  loading: 5000,
  /** After one, when its `run` or its next download would follow at once. */
  loaded: 100,
};

interface Waiter {
  chunks: Uint8Array[];
  size: number;
  /** What to call once the chunks have been taken. */
  afterwards: (() => void)[];
}

/** Lets one host at a time load, and keeps the bytes of the others until it has finished. */
export class Turns<Host> {
  #holder: Host | undefined;
  #patience = 0;
  #cancelTimer: (() => void) | undefined;
  #isTaking = false;
  /** The first to have come is first. */
  readonly #waiters = new Map<Host, Waiter>();

  constructor(
    private readonly clock: Clock,
    private readonly take: (host: Host, bytes: Uint8Array) => void,
  ) {}

  /** Passes a host's bytes on, now or when its turn has come. */
  offer(host: Host, bytes: Uint8Array): void {
    const waiter = this.#waiters.get(host);
    if (!waiter && (this.#holder ?? host) === host) {
      this.#isTaking = true;
      try {
        this.take(host, bytes);
      } finally {
        this.#isTaking = false;
      }
    } else if (waiter) {
      waiter.chunks.push(Uint8Array.from(bytes));
      waiter.size += bytes.length;
      // It has waited so long that it asks again, which is longer than a finished holder is owed.
      if (this.#patience === PATIENCE.loaded) this.release();
    } else {
      this.#waiters.set(host, {
        chunks: [Uint8Array.from(bytes)],
        size: bytes.length,
        afterwards: [],
      });
    }
    this.#goOn();
  }

  /** Gives a host the target until it is released, or is silent for `patience` while another waits. */
  hold(host: Host, patience: number): void {
    this.#stopTimer();
    [this.#holder, this.#patience] = [host, patience];
  }

  /** Whether a host has the target to itself. */
  isHolder(host: Host): boolean {
    return this.#holder === host;
  }

  /** Lets the next host have its turn. */
  release(): void {
    this.#stopTimer();
    this.#holder = undefined;
    this.#goOn();
  }

  /** Forgets a host that has left, with whatever it was kept waiting for. */
  remove(host: Host): void {
    const waiter = this.#waiters.get(host);
    this.#waiters.delete(host);
    for (const callback of waiter?.afterwards ?? []) callback();
    if (this.#holder === host) this.release();
    else if (this.#waiters.size === 0) this.#stopTimer();
  }

  /** Calls back once all that a host has sent is taken. */
  afterTurn(host: Host, callback: () => void): void {
    const waiter = this.#waiters.get(host);
    if (waiter) waiter.afterwards.push(callback);
    else callback();
  }

  /** Whether no more should be read from a host until its turn. */
  isFull(host: Host): boolean {
    return (this.#waiters.get(host)?.size ?? 0) >= MOST_QUEUED;
  }

  #goOn(): void {
    if (this.#isTaking || this.#waiters.size === 0) return;
    if (this.#holder !== undefined) {
      this.#cancelTimer ??= this.clock.after(this.#patience, () => this.release());
      return;
    }
    this.#isTaking = true;
    try {
      for (const [host, { chunks, afterwards }] of this.#waiters) {
        this.#waiters.delete(host);
        for (const chunk of chunks) this.take(host, chunk);
        for (const callback of afterwards) callback();
        if (this.#isHeld) break;
      }
    } finally {
      this.#isTaking = false;
    }
    this.#goOn();
  }

  get #isHeld(): boolean {
    return this.#holder !== undefined;
  }

  #stopTimer(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }
}
