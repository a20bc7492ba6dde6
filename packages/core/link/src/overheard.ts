import { realClock, sleep } from "./clock.js";

/**
 * Holds back, for a moment, the replies that a silent host overhears. Its own first request may be
 * on the way, and it would take another host's reply for its own.
 */
export class Overheard {
  /** What is meant for the host waits behind them, so that the order is kept. */
  #held: { bytes: Uint8Array; isForOthers: boolean }[] = [];

  constructor(
    private readonly delay: number,
    private readonly send: (bytes: Uint8Array) => void,
  ) {}

  add(bytes: Uint8Array, isForOthers: boolean): void {
    const isFirst = this.#held.length === 0;
    if (isFirst && !isForOthers) return this.send(bytes);
    this.#held.push({ bytes, isForOthers });
    if (!isFirst) return;
    const moment = this.delay > 0 ? sleep(realClock, this.delay) : Promise.resolve();
    void moment.then(() => this.release());
  }

  /** Sends what is held, or with `hasSpoken` only what was meant for this host. */
  release(hasSpoken = false): void {
    for (const { bytes, isForOthers } of this.#held.splice(0))
      if (!(hasSpoken && isForOthers)) this.send(bytes);
  }
}
