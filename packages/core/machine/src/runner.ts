import {
  EncodeError,
  equalBytes,
  toBytes,
  type Bytes,
  type BytesLike,
  type Reader,
  type Writer,
} from "@vm/binary";
import type { CodeLocation, Host, Stop, Watchpoint } from "./contract.js";
import { GuestError } from "./guest-error.js";
import { checkCount } from "./options.js";
import { HostPort } from "./port.js";
import { REENTRY, type Driver, type Recorder, type RunRequest } from "./recorder.js";
import { decodeSnapshot, encodeSnapshot, type SnapshotIdentity } from "./snapshot.js";

/** An instruction at one point of a run. */
interface Visit {
  steps: number;
  pc: number;
}

const NO_BREAKPOINTS: ReadonlySet<number> = /* @__PURE__ */ new Set();

/**
 * The half of {@link BaseMachine} that runs a program: budgets, breakpoints, tracing, faults and
 * the snapshot's envelope.
 */
export abstract class MachineRunner {
  readonly breakpoints = new Set<number>();
  readonly watchpoints = new Set<Watchpoint>();
  /** {@link execute} adds to it. */
  steps = 0;
  /** The way to the host. */
  protected readonly port: HostPort;
  /**
   * Whether {@link execute} returns before each of {@link activeBreakpoints} by itself. If not, it
   * is given one step at a time while there are any.
   */
  protected readonly stopsAtBreakpoints: boolean = false;
  /**
   * The reading of the machine's own clock that this run may not pass. There {@link execute} stops
   * as `waiting` for `time`.
   */
  protected horizon = Infinity;
  #end: Stop | undefined;
  #isBlind = false;
  /** The breakpoint that was last reported, so that the next run gets past it. */
  #reported: Visit | undefined;
  /** The instruction that was last traced, so that one which waits is not traced again. */
  #traced: Visit | undefined;

  constructor(
    /** The guest's outside world. Call it only through {@link port}. */
    protected readonly host: Host,
  ) {
    this.port = new HostPort(host);
  }

  /** The address of the next instruction. */
  abstract get pc(): number;
  /** What is at an address. Undefined if no instruction is. */
  abstract locate(pc: number): CodeLocation | undefined;
  /** The source line of each instruction, by its address. */
  abstract lines(): ReadonlyMap<number, number>;
  /** A copy of up to `length` bytes of data memory. */
  abstract readMemory(address: number, length: number): Bytes;

  /**
   * Runs `budget` instructions, unless the guest stops first, and then says why it did. The budget
   * may be zero or infinite, and a budget of one is always interpreted. It may return early, as it
   * must when the port asks it to yield. It always rests just before an instruction, with all of
   * its output written, and how a run is cut into calls makes no difference to the state.
   */
  protected abstract execute(budget: number): Stop | undefined;
  /** What this machine's snapshots are of. */
  protected abstract identity(): SnapshotIdentity;
  /** Writes the system's part of a snapshot. Numbers are little-endian. */
  protected abstract writeState(writer: Writer): void;
  /** How many bytes that part has now. With it, a large snapshot is made without any copy. */
  protected sizeOfState?(): number;
  /** Reads and checks that part. Nothing may change until the function that it returns is called. */
  protected abstract readState(reader: Reader, version: number, fingerprint: number): () => void;

  /** Runs at most `budget` instructions, and says why it stopped. */
  run(budget = Infinity): Stop {
    return this.runTo(Infinity, budget);
  }

  /** Runs one instruction, even at a breakpoint. */
  step(): Stop {
    if (!this.port.isInCallback) this.#reported = this.#here();
    const { steps } = this;
    const stop = this.run(1);
    // Time may have passed first, and brought the machine to a breakpoint elsewhere.
    return stop.status === "breakpoint" && this.steps === steps ? this.run(1) : stop;
  }

  /** The whole state as bytes. */
  snapshot(): Bytes {
    return this.#snapshot(Infinity);
  }

  /** Returns to a snapshot of the same program. */
  restore(input: BytesLike): void {
    const snapshot = toBytes(input);
    this.#refuseReentry();
    this.#restore(snapshot);
    this.#traced = undefined;
    this.port.recorder?.restart();
  }

  /**
   * Has all that enters the machine go through a recorder.
   * @internal
   */
  attachRecorder(recorder: Recorder): Driver {
    if (this.port.recorder) throw new TypeError("the machine already belongs to a timeline");
    this.port.recorder = recorder;
    return {
      run: (request) => this.#run(request),
      flush: () => this.port.flush(),
      snapshot: () => this.#snapshot(Infinity),
      snapshotWithin: (maxLength) => this.#snapshotWithin(maxLength),
      restore: (snapshot) => this.#restore(snapshot),
      isInCallback: () => this.port.isInCallback,
    };
  }

  /** The breakpoints that count in this run. */
  protected get activeBreakpoints(): ReadonlySet<number> {
    return this.#isBlind ? NO_BREAKPOINTS : this.breakpoints;
  }

  /** The breakpoints that {@link execute} stops at. A single step has none, since it is how a run passes one. */
  protected breakpointsWithin(budget: number): ReadonlySet<number> {
    return budget > 1 && this.activeBreakpoints.size > 0 ? this.activeBreakpoints : NO_BREAKPOINTS;
  }

  /** Whether the guest has halted or faulted. */
  protected get hasEnded(): boolean {
    return this.#end !== undefined;
  }

  /** Like `run`, but the clock may not pass `horizon`. */
  protected runTo(horizon: number, budget = Infinity): Stop {
    checkCount("a budget", budget);
    this.#refuseReentry();
    const request = { budget, horizon, isBlind: false };
    return this.port.recorder ? this.port.recorder.run(request) : this.#run(request);
  }

  /**
   * Changes the machine from outside, in a way that a replay can repeat. All that the caller may
   * alter later goes in `input`, as plain data. If `perform` throws, it must have changed nothing.
   */
  protected change<Input, Result>(input: Input, perform: (input: Input) => Result): Result {
    const result = this.respond(input, perform);
    if (!this.port.isInCallback) this.port.throwFailure();
    return result;
  }

  /**
   * Like {@link change}, for a caller that needs the result, and would ask again after a throw.
   * What a notice throws is kept for the next run.
   */
  protected respond<Input, Result>(input: Input, perform: (input: Input) => Result): Result {
    const { recorder } = this.port;
    return recorder ? recorder.change(input, perform) : perform(input);
  }

  /** The stop for a `GuestError`, with the instruction and its line. Anything else is thrown on. */
  protected faultAt(pc: number, error: unknown): Stop {
    if (!(error instanceof GuestError)) throw error;
    const message = this.describeFault(error, pc);
    return { status: "fault", fault: { code: error.code, pc, message } };
  }

  /** A fault's message. A system whose users know another form of it gives that. */
  protected describeFault(error: GuestError, pc: number): string {
    const { text, scope, line = this.lines().get(pc) } = this.locate(pc) ?? {};
    const place = line === undefined ? `address ${pc}` : `line ${line}`;
    const where = `${place}${scope === undefined ? "" : `, in ${scope}`}${text ? ` (${text})` : ""}`;
    return `${where}: ${error.message}`;
  }

  #run({ budget, horizon, isBlind }: RunRequest): Stop {
    const { port } = this;
    if (!port.isReplaying) port.flush();
    if (this.#end) return this.#end;
    this.horizon = horizon;
    this.#isBlind = isBlind;
    const stop = budget > 0 && this.#isObserved() ? this.#observe(budget) : this.execute(budget);
    const end = this.#keepIfFinal(stop);
    port.throwFailure();
    return end ?? stop ?? { status: "budget" };
  }

  #isObserved(): boolean {
    return this.activeBreakpoints.size > 0 || this.#isTraced() || this.#watched().length > 0;
  }

  #isTraced(): boolean {
    return this.host.trace !== undefined && !this.port.isReplaying;
  }

  #watched(): Watchpoint[] {
    return this.#isBlind || this.watchpoints.size === 0 ? [] : [...this.watchpoints];
  }

  /** Runs in stretches between which breakpoints, watchpoints and the trace have their turn. */
  #observe(budget: number): Stop | undefined {
    const end = this.steps + budget;
    const watched = this.#watched();
    const before = watched.map(({ address, length }) => this.readMemory(address, length));
    const hasChanged = ({ address, length }: Watchpoint, index: number): boolean =>
      !equalBytes(this.readMemory(address, length), before[index]);
    const isTraced = this.#isTraced();
    const mayStride = this.stopsAtBreakpoints && !isTraced && watched.length === 0;

    // A wait has to be over before anyone looks at `pc`, since it may end in a handler.
    let stop = this.execute(0);
    while (!stop && this.steps < end && !this.port.shouldYield) {
      const { pc, steps } = this;
      const isAtBreakpoint = this.activeBreakpoints.has(pc);
      if (isAtBreakpoint && !this.#isAt(this.#reported)) {
        this.#reported = this.#here();
        return { status: "breakpoint", pc };
      }
      if (isTraced) this.#trace();
      stop = this.execute(mayStride && !isAtBreakpoint ? end - steps : 1);
      const watchpoint = stop && isFinal(stop) ? undefined : watched.find(hasChanged);
      if (watchpoint) return { status: "breakpoint", pc: this.pc, watchpoint };
      if (this.steps === steps) break;
    }
    return stop;
  }

  #trace(): void {
    if (this.#isAt(this.#traced)) return;
    const { pc, steps } = this;
    const location = this.locate(pc);
    if (location) this.port.call(() => this.host.trace?.({ step: steps, pc, ...location }));
    this.#traced = { steps, pc };
  }

  /** Remembers a halt or a fault, and returns it with the fault's line. */
  #keepIfFinal(stop: Stop | undefined): Stop | undefined {
    this.#end = stop && isFinal(stop) ? stop : undefined;
    if (stop?.status !== "fault") return this.#end;
    const { line = this.lines().get(stop.fault.pc) } = this.locate(stop.fault.pc) ?? {};
    if (line !== undefined) this.#end = { ...stop, fault: { ...stop.fault, line } };
    return this.#end;
  }

  #snapshot(maxLength: number): Bytes {
    const progress = { steps: this.steps, end: this.#end };
    const write = this.writeState.bind(this);
    return encodeSnapshot(this.identity(), progress, write, maxLength, this.sizeOfState?.());
  }

  #snapshotWithin(maxLength: number): Uint8Array | undefined {
    try {
      return this.#snapshot(maxLength);
    } catch (error) {
      if (error instanceof EncodeError && maxLength < Infinity) return undefined;
      throw error;
    }
  }

  #restore(snapshot: Uint8Array): void {
    const read = this.readState.bind(this);
    const { steps, end, state: apply } = decodeSnapshot(snapshot, this.identity(), read);
    apply();
    this.steps = steps;
    this.#keepIfFinal(end);
    this.#reported = undefined;
  }

  #refuseReentry(): void {
    if (this.port.isInCallback) throw new TypeError(REENTRY);
  }

  #here(): Visit {
    return { steps: this.steps, pc: this.pc };
  }

  #isAt(visit: Visit | undefined): boolean {
    return visit?.steps === this.steps && visit.pc === this.pc;
  }
}

function isFinal({ status }: Stop): boolean {
  return status === "halted" || status === "fault";
}
