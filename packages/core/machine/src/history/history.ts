import type { Machine } from "../contract.js";
import type { Driver } from "../recorder.js";
import { Checkpoints, PIECE, type Checkpoint } from "./checkpoints.js";
import { Journal, NOT_RUN } from "./journal.js";

/** The fewest steps between two checkpoints. A large state has them further apart. */
const MIN_INTERVAL = 2 ** 16;
const STEPS_PER_BYTE = 16;
/** They also spread out as a run goes on, so a step back costs at most this share of the run. */
const SHARE_OF_RUN = 1 / 64;
/** A snapshot above this share of the limit is taken only where old history has to go. */
const LARGEST_SHARE = 1 / 4;

/** A journal and its checkpoints, kept within one limit on memory. */
export class History {
  readonly journal = new Journal();
  readonly #machine: Pick<Machine, "steps">;
  readonly #driver: Driver;
  readonly #limit: number;
  #checkpoints: Checkpoints;
  /** When a checkpoint was last tried, whether or not it has been kept. */
  #latest = { steps: 0, size: 0, journalBytes: 0 };

  constructor(machine: Pick<Machine, "steps">, driver: Driver, limit: number) {
    this.#machine = machine;
    this.#driver = driver;
    this.#limit = limit;
    this.#checkpoints = this.#begin();
  }

  get firstStep(): number {
    return this.#checkpoints.first.steps;
  }

  /** The bytes that it holds. */
  get size(): number {
    return this.#checkpoints.size + this.#journalSize;
  }

  /** Whether so much has been recorded that a checkpoint is due, however few steps have run. */
  get hasGrown(): boolean {
    return this.journal.bytesBefore - this.#latest.journalBytes > PIECE * this.#limit;
  }

  /** The step at which the next checkpoint is due. They close in on the goal of a replay. */
  dueAt(goal?: number): number {
    const { steps, size } = this.#latest;
    const spread =
      goal === undefined ? (steps - this.firstStep) * SHARE_OF_RUN : (goal - steps) / 2;
    return steps + Math.max(MIN_INTERVAL, STEPS_PER_BYTE * size, Math.floor(spread));
  }

  /** Takes a checkpoint of the present, and drops what no longer fits. */
  keep(horizon: number): void {
    const checkpoints = this.#checkpoints;
    // A replay adds nothing to the journal, so it must never cost any history.
    const isFull = (): boolean => !this.journal.upcoming && this.#journalSize > this.#limit / 2;
    const snapshot = this.#driver.snapshotWithin(isFull() ? Infinity : LARGEST_SHARE * this.#limit);
    if (snapshot) checkpoints.add(this.#checkpointOf(snapshot, horizon));
    this.#noteAttempt(snapshot?.length ?? Math.max(2 * this.#latest.size, this.#limit / 2));

    // Room is left for what may be recorded until the next checkpoint.
    const room = (1 - PIECE) * this.#limit;
    while (this.size > room && isFull() && checkpoints.dropFirst()) {
      this.journal.dropBefore(checkpoints.first.bookmark);
    }
    checkpoints.thin(room - this.#journalSize);
  }

  /** The step of the last checkpoint at or before a step. */
  checkpointBefore(steps: number): number {
    return this.#checkpoints.before(steps).steps;
  }

  /** Restores the last checkpoint at or before a step, and returns its horizon. */
  rewind(steps: number): number {
    const { snapshot, bookmark, horizon } = this.#checkpoints.rewind(steps);
    this.#driver.restore(snapshot);
    this.journal.returnTo(bookmark);
    this.#noteAttempt(snapshot.length);
    return horizon;
  }

  /** Forgets all but the present, and the input that the guest has not yet used. */
  restart(): void {
    this.journal.dropFuture();
    this.#checkpoints = this.#begin();
    this.journal.dropBefore(this.#checkpoints.first.bookmark);
  }

  get #journalSize(): number {
    return this.journal.bytesInAll - this.#checkpoints.first.bookmark.bytes;
  }

  #begin(): Checkpoints {
    const snapshot = this.#driver.snapshot();
    this.#noteAttempt(snapshot.length);
    return new Checkpoints(this.#checkpointOf(snapshot, NOT_RUN), this.#limit);
  }

  #checkpointOf(snapshot: Uint8Array, horizon: number): Checkpoint {
    return { steps: this.#machine.steps, horizon, snapshot, bookmark: this.journal.bookmark() };
  }

  #noteAttempt(size: number): void {
    this.#latest = { steps: this.#machine.steps, size, journalBytes: this.journal.bytesBefore };
  }
}
