import type { Reader, Writer } from "@vm/binary";
import type { CodeLocation, Host, Machine, Scalar, Stop } from "./contract.js";
import { GuestError } from "./guest-error.js";
import { decodeSnapshot, encodeSnapshot, type SnapshotIdentity } from "./snapshot.js";

/**
 * The part of {@link Machine} that is the same for every system: budgets, breakpoints, tracing
 * and the snapshot's envelope. A system adds how to execute, and how to store its own state.
 */
export abstract class BaseMachine implements Machine {
  readonly breakpoints = new Set<number>();
  readonly unitSize: number = 1;
  /** {@link execute} adds to it. */
  steps = 0;
  #end: Stop | undefined;
  /** The step at which a breakpoint was last reported, so that the next run gets past it. */
  #reportedAt = -1;

  constructor(
    /** The guest's outside world. */
    protected readonly host: Host,
    /** What the program's source says of its addresses, if there is one. */
    private readonly sourceMap?: {
      labels: ReadonlyMap<string, number>;
      lines: ReadonlyMap<number, number>;
    },
  ) {}

  abstract get pc(): number;
  abstract registers(): Record<string, Scalar>;
  abstract state(): Record<string, unknown>;
  abstract locate(pc: number): CodeLocation | undefined;

  /**
   * Runs exactly `budget` instructions, unless the guest stops first, and then says why it did.
   * The budget may be zero or infinite. A budget of one is always interpreted.
   */
  protected abstract execute(budget: number): Stop | undefined;
  /** Data memory from an address on: `length` bytes or more, or as many as there are. */
  protected memoryAt?(address: number, length: number): Uint8Array | undefined;
  /** What this machine's snapshots are of. */
  protected abstract identity(): SnapshotIdentity;
  /** Writes the system's part of a snapshot. Numbers are little-endian. */
  protected abstract writeState(writer: Writer): void;
  /** Reads and checks that part. Nothing may change until the function that it returns is called. */
  protected abstract readState(reader: Reader, version: number): () => void;

  labels(): ReadonlyMap<string, number> {
    return this.sourceMap?.labels ?? new Map();
  }

  lines(): ReadonlyMap<number, number> {
    return this.sourceMap?.lines ?? new Map();
  }

  readMemory(address: number, length: number): Uint8Array {
    const view = address >= 0 && length > 0 ? this.memoryAt?.(address, length) : undefined;
    return new Uint8Array(view?.subarray(0, length) ?? []);
  }

  run(budget = Infinity): Stop {
    if (!(budget >= 0) || Math.floor(budget) !== budget) {
      throw new RangeError(`a budget must be a whole number of steps, but is ${budget}`);
    }
    if (this.#end) return this.#end;
    const isWatched = this.breakpoints.size > 0 || this.host.trace !== undefined;
    const stop = isWatched && budget > 0 ? this.#runWatched(budget) : this.execute(budget);
    if (stop?.status === "halted" || stop?.status === "fault") this.#end = stop;
    return stop ?? { status: "budget" };
  }

  step(): Stop {
    this.#reportedAt = this.steps;
    return this.run(1);
  }

  snapshot(): Uint8Array {
    const progress = { steps: this.steps, end: this.#end };
    return encodeSnapshot(this.identity(), progress, (writer) => this.writeState(writer));
  }

  restore(snapshot: Uint8Array): void {
    const read = this.readState.bind(this);
    const { steps, end, state: apply } = decodeSnapshot(snapshot, this.identity(), read);
    apply();
    this.steps = steps;
    this.#end = end;
    this.#reportedAt = -1;
  }

  /** The stop for a `GuestError`, with the instruction and its line. Anything else is thrown on. */
  protected faultAt(pc: number, error: unknown): Stop {
    if (!(error instanceof GuestError)) throw error;
    const { text, scope, line = this.lines().get(pc) } = this.locate(pc) ?? {};
    const place = line === undefined ? `address ${pc}` : `line ${line}`;
    const where = `${place}${scope === undefined ? "" : `, in ${scope}`}${text ? ` (${text})` : ""}`;
    return {
      status: "fault",
      fault: { code: error.code, pc, message: `${where}: ${error.message}` },
    };
  }

  #runWatched(budget: number): Stop | undefined {
    for (let left = budget; left > 0; left--) {
      const { pc, steps, host } = this;
      if (this.breakpoints.has(pc) && this.#reportedAt !== steps) {
        this.#reportedAt = steps;
        return { status: "breakpoint", pc };
      }
      const location = host.trace && this.locate(pc);
      if (location) host.trace?.({ step: steps, pc, ...location });
      const stop = this.execute(1);
      if (stop) return stop;
    }
    return undefined;
  }
}
