import type { SourceMap } from "@vm/asm";
import type { Reader, Writer } from "@vm/binary";
import { BaseMachine, cells } from "@vm/machine";
import type { Call, Cell, CodeLocation, Engine, GuestError, Machine, Tiers } from "@vm/machine";
import type { RegisterCell, SnapshotIdentity, Stop } from "@vm/machine";
import { formatInstruction } from "../assembler/format.js";
import { instructionAt } from "../code.js";
import type { CompiledEngine } from "../compiler/engine.js";
import { createTiers } from "../compiler/tiers.js";
import { DATA_BASE_ADDRESS, hex, type Program } from "../program.js";
import { Exchange } from "./exchange.js";
import { frameAddresses, windowOf } from "./frames.js";
import type { EciHost } from "./host.js";
import { interpret } from "./interpret.js";
import { MessageBuffers, type MessageHeader } from "./messages.js";
import { resolveResources, WINDOW_SIZE, WINDOW_STEP, type Resources } from "./resources.js";
import { heapStartsOf, identify, readState, writeState } from "./snapshot.js";
import { State } from "./state.js";
import { serve } from "./syscalls.js";

/** How `createMachine` runs a client. */
export interface MachineOptions extends Partial<Resources> {
  /**
   * By default a client is compiled once it has run long enough to repay that. `compiled` does it
   * at the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** The layout of a MessageBuffer. Default: tag 4, flags 2, id 2, length 4. */
  messageHeader?: MessageHeader;
  /** Labels and lines, for faults, traces and debuggers. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

/** An ECI client in its sandbox. `createMachine` returns one. */
export interface EciMachine extends Machine {
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
  /**
   * Defined while the next instruction takes the outcome of a promise from the host. It resolves
   * when that has settled, and never rejects: the next `run` throws a rejection.
   */
  readonly pending: Promise<void> | undefined;
  /** `r0` to `r31` of the current window, as signed numbers. */
  registers(): Record<string, number>;
}

/** Keeps the fuel a small integer. */
const SLICE = 2 ** 28;
const WORD_BITS = 32;
const NO_ENTRIES = /* @__PURE__ */ new Uint8Array(0);

export class Sandbox extends BaseMachine implements EciMachine {
  compiledSteps = 0;
  override readonly wordSize = 4;
  override readonly hasLocals = true;
  protected override readonly stopsAtBreakpoints = true;
  readonly #program: Required<Program>;
  readonly #resources: Resources;
  readonly #state: State;
  readonly #buffers: MessageBuffers;
  readonly #exchange: Exchange;
  readonly #tiers: Tiers<CompiledEngine>;
  #knownHeapStarts: Map<number, number> | undefined;

  /** `sourceMap` is the one that came with the program. */
  constructor(
    program: Required<Program>,
    host: EciHost,
    options: MachineOptions,
    sourceMap?: SourceMap,
  ) {
    super(host, options.sourceMap ?? sourceMap);
    this.#program = program;
    this.#resources = resolveResources(options);
    this.#state = new State(program, this.#resources);
    this.#buffers = new MessageBuffers(this.#state.memory, options.messageHeader);
    this.#exchange = new Exchange(this, this.#state, this.#buffers, host, this.port);
    this.#tiers = createTiers(this.#state, options.engine);
  }

  get pending(): Promise<void> | undefined {
    return this.#exchange.pending;
  }

  get pc(): number {
    return this.#state.pc;
  }

  registers(): Record<string, number> {
    const { memory, window } = this.#state;
    const values = memory.registers.subarray(window, window + WINDOW_SIZE);
    return Object.fromEntries(Array.from(values, (value, index) => [`r${index}`, value]));
  }

  state(): Record<string, unknown> {
    const { pc, window, controlStack, memory, sentCount, receivedCount } = this.#state;
    return {
      pc,
      window: window / WINDOW_STEP,
      controlStack: [...controlStack],
      heap: { address: DATA_BASE_ADDRESS + memory.heapStart, size: memory.heapSize },
      stack: { address: DATA_BASE_ADDRESS + memory.stackStart, size: memory.stackSize },
      messagesSent: sentCount,
      messagesReceived: receivedCount,
    };
  }

  locate(pc: number): CodeLocation | undefined {
    const { image } = this.#state;
    if (!image.isStart(pc)) return undefined;
    const { next } = image.at(pc);
    const line = this.lines().get(pc);
    return {
      text: formatInstruction(instructionAt(image.code, pc), next, hex),
      ...(line !== undefined && { line }),
      ...(image.isStart(next) && { next }),
    };
  }

  protected override callsOf(): Call[] {
    return frameAddresses(this.#state).map((pc) => ({ pc }));
  }

  protected override depthOf(): number {
    return this.#state.controlStack.length + 1;
  }

  protected override registersOf(): RegisterCell[] {
    const state = this.#state;
    const jump = (address: number): void => {
      this.#exchange.beforeLeaving();
      state.pc = address;
    };
    const isStart = (address: number): boolean => state.image.isStart(address);
    return [
      ...this.#cellsOf(state.window),
      cells.counter("pc", state.pc, WORD_BITS, jump, isStart),
    ];
  }

  protected override variablesOf(frame: number): Cell[] {
    const window = windowOf(this.#state, frame);
    return window === undefined ? [] : this.#cellsOf(window);
  }

  protected override memoryAt(address: number): Uint8Array | undefined {
    return address < 2 ** WORD_BITS ? this.#state.memory.from(address) : undefined;
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    this.#exchange.beforeStore(address, bytes.length);
    this.#state.memory.range(address, bytes.length).set(bytes);
  }

  protected execute(budget: number): Stop | undefined {
    const end = this.steps + budget;
    const isSingle = budget === 1;
    const breakpoints = this.breakpointsWithin(budget);
    try {
      let stop: Stop | undefined;
      while (!stop && this.steps < end && !breakpoints.has(this.pc) && !this.port.shouldYield) {
        const engine = isSingle ? undefined : this.#tiers.select(breakpoints);
        const slice = isSingle ? 1 : Math.min(end - this.steps, SLICE, this.#tiers.stepsUntilDue);
        stop = this.#runSlice(slice, engine, breakpoints);
      }
      return stop;
    } catch (error) {
      const stop = this.faultAt(this.pc, error);
      this.steps++;
      return stop;
    }
  }

  protected override describeFault(error: GuestError, pc: number): string {
    const { text, line } = this.locate(pc) ?? {};
    const parts = [`at ${hex(pc)}`, line && `line ${line}`, text && `\`${text}\``];
    return `${error.message} (${parts.filter(Boolean).join(", ")})`;
  }

  protected identity(): SnapshotIdentity {
    return identify(this.#heapStarts, this.#state);
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader, _version: number, fingerprint: number): () => void {
    const heapStart = this.#heapStarts.get(fingerprint) ?? this.#state.memory.heapStart;
    const apply = readState(reader, this.#state, heapStart);
    return () => {
      this.#exchange.beforeLeaving();
      apply();
    };
  }

  get #heapStarts(): Map<number, number> {
    const { header } = this.#buffers;
    return (this.#knownHeapStarts ??= heapStartsOf(this.#program, this.#resources, header));
  }

  /** Runs up to `slice` steps, up to a breakpoint, or up to and including the next system call. */
  #runSlice(
    slice: number,
    engine: CompiledEngine | undefined,
    breakpoints: ReadonlySet<number>,
  ): Stop | undefined {
    const state = this.#state;
    // Jumps are checked as they are taken, so only the entry point can be wrong here.
    if (state.pc !== state.image.code.length) state.image.checkTarget(state.pc);
    state.fuel = slice;
    let syscall: number | undefined;
    try {
      do {
        if (engine) this.compiledSteps += engine.run();
        const floor = engine ? Math.max(0, state.fuel - engine.coolDown) : 0;
        syscall = interpret(state, floor, engine?.entries ?? NO_ENTRIES, breakpoints);
      } while (syscall === undefined && state.fuel > 0 && !breakpoints.has(state.pc));
    } finally {
      this.#count(slice - state.fuel);
    }
    return syscall === undefined ? undefined : this.#systemCall(syscall);
  }

  /** A call that waits, or whose host throws, has not run, and is made again by the next run. */
  #systemCall(number: number): Stop | undefined {
    const state = this.#state;
    const { pc } = state;
    const result = serve(number, state, this.#exchange);
    if (typeof result !== "number") {
      if (result.status === "halted") this.#count(1);
      return result;
    }
    state.memory.registers[state.window + 1] = result;
    // The host's callback may have set the counter.
    if (state.pc === pc) state.pc = state.image.at(pc).next;
    this.#count(1);
    return undefined;
  }

  #count(steps: number): void {
    this.steps += steps;
    this.#tiers.count(steps);
  }

  /** The registers of the window that starts at an index in the register file. */
  #cellsOf(window: number): RegisterCell[] {
    const { registers } = this.#state.memory;
    return Array.from(registers.subarray(window, window + WINDOW_SIZE), (value, index) =>
      cells.bits(`r${index}`, value, WORD_BITS, (bits) => {
        this.#exchange.beforeLeaving();
        registers[window + index] = Number(bits);
      }),
    );
  }
}
