import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { QueuedOutput } from "./queued.js";

const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM"];
/** How long peers and the readers of the output are waited for after a signal. */
const PATIENCE = 1500;

/** A command that goes on until Ctrl-C, SIGTERM or a failure. */
export class Service {
  readonly stdout = new QueuedOutput(1, "standard output", (error) => this.fail(error));
  readonly stderr = new QueuedOutput(2, "standard error", () => undefined);
  readonly #controller = new AbortController();
  /** Is aborted when the command is to stop. */
  readonly signal = this.#controller.signal;
  /** Resolves at the same time. */
  readonly stopped: Promise<unknown> = once(this.signal, "abort");
  #failure: { error: unknown } | undefined;

  /** Stops the command, which then ends with the first such error. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#controller.abort();
  }

  /** Does the work, which must end once {@link signal} is aborted, and writes out what it printed. */
  async run(work: () => Promise<void>): Promise<void> {
    let interrupt!: (signal: NodeJS.Signals) => void;
    const interrupted = new Promise<NodeJS.Signals>((resolve) => (interrupt = resolve));
    void interrupted.then(() => this.#controller.abort());
    for (const signal of SIGNALS) process.on(signal, interrupt);

    const overdue = await Promise.race([
      this.#complete(work),
      interrupted.then((signal) => setTimeout(PATIENCE, signal, { ref: false })),
    ]);
    for (const signal of SIGNALS) process.off(signal, interrupt);
    // Node cannot exit while a thread is stuck in a write. Output is lost, so this is no success.
    if (overdue) process.kill(process.pid, overdue);
    if (this.#failure) throw this.#failure.error;
  }

  async #complete(work: () => Promise<void>): Promise<undefined> {
    await work().catch((error: unknown) => {
      if (!this.signal.aborted || error !== this.signal.reason) this.fail(error);
    });
    this.#controller.abort();
    await Promise.all([this.stdout.drained(), this.stderr.drained()]);
  }
}
