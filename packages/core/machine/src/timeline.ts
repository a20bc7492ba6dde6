import type { Host, Machine, Stop } from "./contract.js";

/** A moment to return to. */
interface Checkpoint {
  steps: number;
  snapshot: Uint8Array;
  /** How many reads the guest had made, and how many bytes it had written. */
  reads: number;
  written: number;
}

/** The fewest steps between two checkpoints. A large state has them further apart. */
const MIN_INTERVAL = 2 ** 16;
const STEPS_PER_BYTE = 8;
const MAX_CHECKPOINTS = 64;
const MAX_CHECKPOINT_BYTES = 256 * 2 ** 20;

/**
 * Runs any machine forwards and backwards. Going back restores a snapshot and runs on from there:
 * the guest reads the same input again, and what it has written once is not written twice.
 */
export class Timeline<M extends Machine = Machine> {
  /** The machine. Set its breakpoints and look at it, but run it only through the timeline. */
  readonly machine: M;
  #checkpoints: Checkpoint[] = [];
  readonly #inputs: Uint8Array[] = [];
  #reads = 0;
  #written = 0;
  #mostWritten = 0;

  /** `create` must give its machine the host that it is passed, which stands in for `host`. */
  constructor(create: (host: Host) => M, host: Host = {}) {
    this.machine = create({
      read: (maxLength) => {
        if (this.#reads === this.#inputs.length) {
          const bytes = host.read ? host.read(maxLength) : new Uint8Array();
          // "Not yet" is no part of the run: the guest asks again.
          if (!bytes) return undefined;
          this.#inputs.push(new Uint8Array(bytes));
        }
        return this.#inputs[this.#reads++].slice();
      },
      write: (bytes) => {
        const fresh = bytes.subarray(this.#mostWritten - this.#written);
        this.#written += bytes.length;
        this.#mostWritten += fresh.length;
        if (fresh.length > 0) host.write?.(fresh);
      },
    });
    this.#remember();
  }

  /** Runs at most `budget` instructions. A breakpoint on the first of them does not stop it. */
  forward(budget = Infinity): Stop {
    const { machine } = this;
    const end = machine.steps + budget;
    let stop = budget > 0 ? machine.step() : machine.run(0);
    while (stop.status === "budget" && machine.steps < end) {
      if (machine.steps >= this.#nextCheckpoint()) this.#remember();
      stop = machine.run(Math.min(end, this.#nextCheckpoint()) - machine.steps);
    }
    // A budget that ends on a breakpoint must not hide it from a caller who runs in slices.
    const isHidden = stop.status === "budget" && budget > 0 && machine.breakpoints.has(machine.pc);
    return isHidden ? { status: "breakpoint", pc: machine.pc } : stop;
  }

  /** Keeps this moment. Call it after changing the machine from outside, which no replay repeats. */
  mark(): void {
    this.#remember();
  }

  /** Undoes `count` instructions, or all that have run. */
  back(count = 1): void {
    const steps = Math.max(this.#checkpoints[0].steps, this.machine.steps - count);
    const { breakpoints } = this.machine;
    const kept = [...breakpoints];
    breakpoints.clear();
    this.#restore(steps);
    if (steps > this.machine.steps) this.machine.run(steps - this.machine.steps);
    for (const address of kept) breakpoints.add(address);
  }

  /** Goes back to the last time that a breakpoint was reached. If never, to the start, with false. */
  backToBreakpoint(): boolean {
    const { machine } = this;
    const first = this.#checkpoints[0].steps;
    for (let end = machine.steps; end > first && machine.breakpoints.size > 0;) {
      this.#restore(end - 1);
      const start = machine.steps;
      let found: number | undefined;
      while (machine.steps < end && machine.run(end - machine.steps).status === "breakpoint") {
        found = machine.steps;
      }
      if (found !== undefined) {
        this.back(machine.steps - found);
        return true;
      }
      end = start;
    }
    this.back(Infinity);
    return false;
  }

  #nextCheckpoint(): number {
    const { steps, snapshot } = this.#checkpoints[this.#checkpoints.length - 1];
    return steps + Math.max(MIN_INTERVAL, STEPS_PER_BYTE * snapshot.length);
  }

  #remember(): void {
    const { steps } = this.machine;
    const snapshot = this.machine.snapshot();
    const count = this.#checkpoints.push({
      steps,
      snapshot,
      reads: this.#reads,
      written: this.#written,
    });
    const size = this.#checkpoints.reduce((sum, point) => sum + point.snapshot.length, 0);
    if (count <= MAX_CHECKPOINTS && size <= MAX_CHECKPOINT_BYTES) return;
    // Every other one goes, so they thin out with age. The first and the last stay.
    this.#checkpoints = this.#checkpoints.filter((_, at) => at % 2 === 0 || at === count - 1);
  }

  /** Restores the last checkpoint at or before a step, and forgets the later ones. */
  #restore(steps: number): void {
    const index = this.#checkpoints.findLastIndex((point) => point.steps <= steps);
    const { snapshot, reads, written } = this.#checkpoints[index];
    this.#checkpoints.length = index + 1;
    this.machine.restore(snapshot);
    this.#reads = reads;
    this.#written = written;
  }
}
