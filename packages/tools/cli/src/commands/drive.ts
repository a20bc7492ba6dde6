import { fstatSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import type { Animation } from "@vm/catalog";
import type { Host, Machine, Stop, TraceEvent } from "@vm/machine";
import { blame, ClosedPipe, oneLine, toFailure } from "../errors.js";
import type { HeldSignals } from "../io/signals.js";
import { readSome, readSomeLater, stderr, STDIN, stdout } from "../io/streams.js";

/** About how long Ctrl-C may go unnoticed. */
const SLICE_MILLISECONDS = 50;
const FIRST_SLICE = 1000;
const LONGEST_SLICE = 2 ** 24;

/** What a callback throws to get back to the event loop. The machine then goes on as if it had not. */
class Pause extends Error {
  constructor(readonly needsInput = false) {
    super();
  }
}

/**
 * Runs a guest on the standard streams. Where there are results to save it is given `signals`, and
 * returns to the event loop often enough to notice one, also while the guest waits for input.
 */
export class Driver {
  readonly host: Host;
  /** When the slice that is running should end. */
  #deadline = Infinity;
  #slice = FIRST_SLICE;
  #hasEnded = false;
  /** Input that has come and that the guest has yet to take. Empty once the input has ended. */
  #input: Uint8Array | undefined;
  readonly #mayWait: boolean;

  constructor(
    isTraced: boolean,
    private readonly signals?: HeldSignals,
  ) {
    this.#mayWait = !signals || fstatSync(STDIN).isFile();
    this.host = {
      write: (bytes) => this.#write(stdout, bytes),
      read: (maxLength) => this.#read(maxLength),
      trace: isTraced ? (event) => this.#write(stderr, formatTrace(event)) : undefined,
    };
  }

  /** How the machine has stopped. Undefined if a signal came, or if nobody reads its output. */
  async run(
    machine: Machine,
    maxSteps = Infinity,
    animation?: Animation,
  ): Promise<Stop | undefined> {
    const view = animation && (await import("../views/animation.js")).watch(animation);
    const advance = (budget: number): Stop =>
      animation ? animation.advance(budget) : this.#runSlice(machine, budget);
    try {
      while (!this.signals?.signal) {
        await view?.showFrame();
        const stop = await this.#attempt(() => advance(maxSteps - machine.steps));
        if (stop && (stop.status !== "budget" || machine.steps >= maxSteps)) return stop;
        if (this.signals) await setImmediate();
      }
    } catch (error) {
      if (!(error instanceof ClosedPipe)) throw error;
    } finally {
      this.#hasEnded = true;
      view?.showLast();
    }
    // This gives out the output that was held, and finds an end that came with the last of it.
    const stop = machine.run(0);
    return stop.status === "halted" || stop.status === "fault" ? stop : undefined;
  }

  #runSlice(machine: Machine, budget: number): Stop {
    if (!this.signals) return machine.run(budget);
    const stop = machine.run(Math.min(budget, this.#slice));
    if (performance.now() > this.#deadline) this.#slice = Math.ceil(this.#slice / 2);
    else this.#slice = Math.min(LONGEST_SLICE, 2 * this.#slice);
    return stop;
  }

  /** Runs one slice, and gives its stop. Undefined if a callback has paused the machine. */
  async #attempt(advance: () => Stop): Promise<Stop | undefined> {
    if (this.signals) this.#deadline = performance.now() + SLICE_MILLISECONDS;
    try {
      return advance();
    } catch (error) {
      if (!(error instanceof Pause)) throw error;
      if (error.needsInput) await Promise.race([this.#awaitInput(), this.signals?.interrupted]);
      return undefined;
    }
  }

  async #awaitInput(): Promise<void> {
    this.#input = await readSomeLater(STDIN).catch((error: unknown) => {
      throw toFailure(error, "standard input");
    });
  }

  #read(maxLength: number): Uint8Array {
    if (this.#mayWait) return blame("standard input", () => readSome(STDIN, maxLength));
    const input = this.#input;
    if (!input) throw new Pause(true);
    this.#input = input.length > maxLength ? input.subarray(maxLength) : undefined;
    return input.slice(0, maxLength);
  }

  #write(stream: typeof stdout, data: string | Uint8Array): void {
    if (this.#hasEnded) return stream.write(data);
    // Steps that print are far slower than those by which the slice was measured.
    if (this.signals && performance.now() > this.#deadline) throw new Pause();
    stream.feed(data);
  }
}

function formatTrace({ step, pc, scope, text }: TraceEvent): string {
  const place = `${scope === undefined ? "" : `${scope} `}0x${pc.toString(16).padStart(4, "0")}`;
  return `${oneLine(`${String(step).padStart(8)}  ${place.padEnd(16)}  ${text}`)}\n`;
}
