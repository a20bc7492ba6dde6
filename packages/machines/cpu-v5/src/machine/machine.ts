import type { Reader, Writer } from "@vm/binary";
import {
  BaseMachine,
  checkEngine,
  type CodeLocation,
  type Engine,
  type Host,
  type Machine,
  type SnapshotIdentity,
  type Stop,
} from "@vm/machine";
import { INSTRUCTION_SIZE, isFetchable } from "../architecture.js";
import type { Program } from "../assemble.js";
import { CompiledEngine } from "../compiler/engine.js";
import { formatInstruction } from "../format.js";
import { readFields } from "../opcodes.js";
import { completeRecord, type CpuFault } from "./faults.js";
import { interpret } from "./interpret.js";
import { reset, type ResetOptions } from "./reset.js";
import { identify, readState, writeState } from "./snapshot.js";
import type { State } from "./state.js";
import { Tracer, type StepRecord } from "./tracer.js";
import { dueTrap } from "./traps.js";
import { describeState, listRegisters, type CpuState, type Registers } from "./views.js";

/** How {@link createMachine} runs a program. */
export interface MachineOptions extends ResetOptions {
  /**
   * By default code is compiled once it has run long enough to repay that. `compiled` does it at
   * the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** Is told what each instruction did, once it has run. With it, the interpreter runs. */
  onStep?: (record: StepRecord) => void;
}

/** Why the CPU stopped. A fault comes with its whole diagnostic record. */
export type CpuStop = Exclude<Stop, { status: "fault" }> | { status: "fault"; fault: CpuFault };

/** A CPU with a program in its memory. {@link createMachine} returns one. */
export interface CpuMachine extends Machine {
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
  /** Runs at most `budget` instructions, by default without limit, and says why it stopped. */
  run(budget?: number): CpuStop;
  /** Runs one instruction, even at a breakpoint. */
  step(): CpuStop;
  /** The registers. While an interrupt is due, `PC` is where it will return, and `pc` its handler. */
  registers(): Registers;
  /** The flags and the state of traps. */
  state(): CpuState;
}

/**
 * Loads a memory image at address 0, and resets the CPU. An assembled program brings its version,
 * labels and lines. Throws a `DecodeError` for an image over 64 KiB, and an `OptionError`.
 */
export function createMachine(
  program: Uint8Array | Program,
  host: Host = {},
  options: MachineOptions = {},
): CpuMachine {
  const { engine, onStep } = options;
  checkEngine(engine);
  const loaded: Loaded = "bytes" in program ? program : { bytes: program };
  const state = reset(loaded.bytes, host, { ...options, cpu: options.cpu ?? loaded.cpu });
  const tracer = (host.trace ?? onStep) && new Tracer(state, onStep);
  return new Runner(loaded, state, tracer?.annotate(host) ?? host, tracer, engine);
}

type Loaded = Pick<Program, "bytes"> & Partial<Program>;

/** The most steps between two deliveries of output. */
const SLICE = 2 ** 24;

class Runner extends BaseMachine implements CpuMachine {
  readonly #program: Loaded;
  readonly #state: State;
  readonly #tracer: Tracer | undefined;
  readonly #engine: CompiledEngine | undefined;
  #identity: SnapshotIdentity | undefined;
  #hasEnded = false;

  constructor(program: Loaded, state: State, host: Host, tracer?: Tracer, engine?: Engine) {
    super(host);
    this.#program = { ...program, bytes: new Uint8Array(program.bytes) };
    this.#state = state;
    this.#tracer = tracer;
    if (engine !== "interpreter") this.#engine = new CompiledEngine(state, engine === "compiled");
  }

  get pc(): number {
    const handler = this.#hasEnded ? undefined : dueTrap(this.#state)?.handler;
    return handler !== undefined && isFetchable(handler) ? handler : this.#state.pc;
  }

  get compiledSteps(): number {
    return this.#engine?.steps ?? 0;
  }

  override run(budget?: number): CpuStop {
    const stop = super.run(budget);
    if (stop.status !== "fault") return stop;
    return { status: "fault", fault: completeRecord(this.#state, stop.fault) };
  }

  override step(): CpuStop {
    return super.step() as CpuStop;
  }

  override restore(snapshot: Uint8Array): void {
    super.restore(snapshot);
    this.#hasEnded = this.run(0).status !== "budget";
  }

  registers(): Registers {
    return listRegisters(this.#state);
  }

  state(): CpuState {
    return describeState(this.#state);
  }

  override labels(): ReadonlyMap<string, number> {
    return this.#program.labels ?? super.labels();
  }

  override lines(): ReadonlyMap<number, number> {
    return this.#program.lines ?? super.lines();
  }

  locate(pc: number): CodeLocation | undefined {
    if (!isFetchable(pc)) return undefined;
    const { view, version } = this.#state;
    const line = this.#program.lines?.get(pc);
    const next = pc + INSTRUCTION_SIZE;
    return {
      text: formatInstruction(readFields(view, pc), version),
      ...(line !== undefined && { line }),
      ...(isFetchable(next) && { next }),
    };
  }

  protected execute(budget: number): Stop | undefined {
    const state = this.#state;
    const end = state.count + budget;
    while (state.count < end && !state.stop) {
      const { count } = state;
      try {
        const sliceEnd = Math.min(end, count + SLICE);
        if (this.#tracer) this.#tracer.step(this);
        else if (this.#engine && budget > 1) this.#engine.run(sliceEnd);
        else interpret(state, sliceEnd);
      } finally {
        // The host may throw, and the machine must still know how far it came.
        this.steps += state.count - count;
      }
      state.console.flush();
    }
    const { stop } = state;
    state.stop = undefined;
    if (stop?.status === "fault") this.steps++;
    this.#hasEnded = stop !== undefined && stop.status !== "waiting";
    return stop;
  }

  protected override memoryAt(address: number): Uint8Array {
    return this.#state.ram.subarray(address);
  }

  protected identity(): SnapshotIdentity {
    return (this.#identity ??= identify(this.#program.bytes, this.#state));
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader): () => void {
    const apply = readState(reader, this.#state);
    return () => {
      apply();
      this.#engine?.distrust();
    };
  }
}
