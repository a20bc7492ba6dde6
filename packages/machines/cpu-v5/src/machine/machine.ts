import type { Reader, Writer } from "@vm/binary";
import { BaseMachine, checkArguments, checkEngine, openProgram } from "@vm/machine";
import type { Call, CodeLocation, GuestError, RegisterCell, Runnable } from "@vm/machine";
import type { Signature, SnapshotIdentity, Stop } from "@vm/machine";
import { INSTRUCTION_SIZE, isFetchable } from "../architecture.js";
import { CompiledEngine } from "../compiler/engine.js";
import { gatherSourceMap, stepListenersIn, type SpreadAssembly } from "../deprecated.js";
import { encode } from "../encode.js";
import { formatInstruction } from "../format.js";
import { Unwinder } from "../frames/unwinder.js";
import type { Image } from "../model.js";
import { readFields } from "../opcodes.js";
import { overwrite } from "./access.js";
import type { CpuHost, CpuMachine, CpuStop, MachineOptions } from "./contract.js";
import { completeRecord, formatFault } from "./faults.js";
import { interpretTo } from "./interpret.js";
import { registerCells } from "./registers.js";
import { reset } from "./reset.js";
import { identify, readState, writeState } from "./snapshot.js";
import { PAUSED, type State } from "./state.js";
import { annotateTrace, Tracer, type StepRecord } from "./tracer.js";
import { enteringTrap, type Trap } from "./traps.js";
import { blameTrap } from "./unhandled.js";
import { describeState, listRegisters, type CpuState, type Registers } from "./views.js";

const SIGNATURE: Signature = {
  options: ["cpu", "engine", "registers", "sourceMap", "timerPeriod"],
  host: ["stepped"],
};

/** The most steps between two deliveries of output. */
const SLICE = 2 ** 24;

/**
 * Loads a memory image at address 0, and resets the CPU. An assembly or a model brings its version.
 * Throws a `DecodeError` for an image over 64 KiB, an `EncodeError` for a model that is no legal
 * one, and an `OptionError`.
 */
export function createMachine(
  input: Runnable<Image> | SpreadAssembly,
  host: CpuHost = {},
  options: MachineOptions = {},
): CpuMachine {
  checkArguments(host, options, SIGNATURE);
  checkEngine(options.engine);
  const { program, sourceMap } = openProgram(input as Runnable<Image>, "items");
  const image = ArrayBuffer.isView(program) ? new Uint8Array(program) : encode(program);
  if (ArrayBuffer.isView(input)) return new Cpu(image, host, options);
  const { cpu } = input as Pick<Image, "cpu">;
  return new Cpu(image, host, {
    ...options,
    cpu: options.cpu ?? cpu,
    sourceMap: options.sourceMap ?? gatherSourceMap(input, sourceMap),
  });
}

class Cpu extends BaseMachine implements CpuMachine {
  override readonly wordSize = 8;
  protected override readonly stopsAtBreakpoints = true;
  readonly #image: Uint8Array;
  readonly #state: State;
  readonly #unwinder: Unwinder;
  readonly #tracer: Tracer | undefined;
  readonly #engine: CompiledEngine | undefined;
  #identity: SnapshotIdentity | undefined;

  constructor(image: Uint8Array, host: CpuHost, options: MachineOptions) {
    super(
      annotateTrace(host, () => this.#tracer?.notes() ?? []),
      options.sourceMap,
    );
    const { engine } = options;
    const state = reset(image, this.port, options);
    this.#image = image;
    this.#state = state;
    this.#unwinder = new Unwinder(state);
    if (engine !== "interpreter") this.#engine = new CompiledEngine(state, engine === "compiled");

    const listeners = stepListenersIn(options);
    if (host.stepped) listeners.push((record) => host.stepped?.(record));
    const report = (record: StepRecord): void => {
      for (const listener of listeners) this.port.tell(() => listener(record));
    };
    if (listeners.length > 0) this.#tracer = new Tracer(state, report);
    else if (host.trace) this.#tracer = new Tracer(state, undefined);
  }

  get pc(): number {
    return this.#dueTrap()?.handler ?? this.#state.pc;
  }

  get compiledSteps(): number {
    return this.#engine?.steps ?? 0;
  }

  override run(budget?: number): CpuStop {
    const stop = super.run(budget);
    if (stop.status !== "halted" && stop.status !== "fault") return stop;
    const unhandled = blameTrap(this.#state, this.lines());
    const end =
      stop.status === "fault" ? { ...stop, fault: completeRecord(this.#state, stop.fault) } : stop;
    return unhandled ? { ...end, unhandled } : end;
  }

  override step(): CpuStop {
    return super.step() as CpuStop;
  }

  registers(): Registers {
    return listRegisters(this.#state);
  }

  state(): CpuState {
    return describeState(this.#state);
  }

  locate(pc: number): CodeLocation | undefined {
    if (!isFetchable(pc)) return undefined;
    const { view, version } = this.#state;
    const line = this.lines().get(pc);
    const next = pc + INSTRUCTION_SIZE;
    return {
      text: formatInstruction(readFields(view, pc), version),
      ...(line !== undefined && { line }),
      ...(isFetchable(next) && { next }),
    };
  }

  protected override callsOf(): Call[] {
    return this.#unwinder.unwind(this.#dueTrap());
  }

  protected override registersOf(): RegisterCell[] {
    return registerCells(this.#state, this.#dueTrap(), this.port.isInCallback);
  }

  protected override memoryAt(address: number): Uint8Array {
    return this.#state.ram.subarray(address);
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    overwrite(this.#state, address, bytes);
  }

  protected override describeFault({ code, message }: GuestError, pc: number): string {
    return formatFault(code, pc, message);
  }

  protected execute(budget: number): Stop | undefined {
    const { port } = this;
    const state = this.#state;
    const end = state.count + budget;
    const tracer = port.isReplaying ? undefined : this.#tracer;
    const engine = budget > 1 ? this.#engine : undefined;
    const breakpoints = this.breakpointsWithin(budget);

    let stop: Stop | undefined;
    while (!stop && state.count < end && !port.shouldYield) {
      stop = tracer
        ? tracer.watch(this, () => this.#runSlice(state.count + 1, breakpoints))
        : this.#runSlice(Math.min(end, state.count + SLICE), breakpoints, engine);
      state.console.flush();
    }
    return stop === PAUSED ? undefined : stop;
  }

  protected identity(): SnapshotIdentity {
    return (this.#identity ??= identify(this.#image, this.#state));
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader, version: number): () => void {
    const apply = readState(reader, version, this.#state);
    return () => {
      apply();
      this.#engine?.distrust();
    };
  }

  /** Runs until ICOUNT is `end`, or until there is a reason to stop, and counts the steps. */
  #runSlice(
    end: number,
    breakpoints: ReadonlySet<number>,
    engine?: CompiledEngine,
  ): Stop | undefined {
    const state = this.#state;
    const { count } = state;
    try {
      if (engine) engine.run(end, breakpoints);
      else interpretTo(state, end, breakpoints);
      return state.stop;
    } catch (error) {
      const stop = this.faultAt(state.pc, error);
      // An instruction that faults is a step, though ICOUNT leaves it out.
      this.steps++;
      return stop;
    } finally {
      // The host may throw, and the machine must still know how far it came.
      this.steps += state.count - count;
      state.stop = undefined;
    }
  }

  #dueTrap(): Trap | undefined {
    return this.hasEnded ? undefined : enteringTrap(this.#state);
  }
}
