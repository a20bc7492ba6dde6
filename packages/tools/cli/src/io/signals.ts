import { setImmediate } from "node:timers/promises";

const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/**
 * Keeps Ctrl-C and its like from ending the process until {@link release}, so that files can be
 * saved first. Node notices a signal only when the event loop turns.
 */
export class HeldSignals {
  /** The first signal that has come. */
  signal: NodeJS.Signals | undefined;
  /** Settles when one comes. */
  readonly interrupted: Promise<void>;
  #wake: () => void = () => undefined;
  readonly #listener = (signal: NodeJS.Signals): void => {
    this.signal ??= signal;
    this.#wake();
  };

  constructor(private readonly signals = SIGNALS) {
    this.interrupted = new Promise((resolve) => (this.#wake = resolve));
    for (const signal of signals) process.on(signal, this.#listener);
  }

  /** Ends the process by the signal that came, if one did, so that a shell sees it as interrupted. */
  async release(): Promise<void> {
    // The first turn may be one that has already looked for signals.
    await setImmediate();
    await setImmediate();
    for (const signal of this.signals) process.off(signal, this.#listener);
    if (this.signal) process.kill(process.pid, this.signal);
  }
}

/** Holds the signals that nobody handles until the running code returns to the event loop. */
export function holdSignalsBriefly(): void {
  const unhandled = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  if (unhandled.length > 0) void new HeldSignals(unhandled).release();
}
