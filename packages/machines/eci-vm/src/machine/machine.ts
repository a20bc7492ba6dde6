import type { SourceMap } from "@vm/asm";
import type { Reader, Writer } from "@vm/binary";
import { BaseMachine, checkEngine, integerOption } from "@vm/machine";
import type { CodeLocation, Engine, Machine, SnapshotIdentity, Stop } from "@vm/machine";
import { formatInstruction } from "../assembler/format.js";
import { instructionAt } from "../code.js";
import { CompiledEngine } from "../compiler/engine.js";
import { load } from "../elf/load.js";
import type { ElfFile } from "../elf/model.js";
import { MAX_SIZE } from "../elf/rules.js";
import { DATA_BASE_ADDRESS, hex, type Program } from "../program.js";
import { Trap } from "./faults.js";
import type { EciHost } from "./host.js";
import { interpret } from "./interpret.js";
import { MessageBuffers, type MessageHeader } from "./messages.js";
import { resolveResources, WINDOW_SIZE, WINDOW_STEP, type Resources } from "./resources.js";
import { identify, readState, writeState } from "./snapshot.js";
import { State } from "./state.js";
import { serve } from "./syscalls.js";

/** How {@link createMachine} runs a client. */
export interface MachineOptions extends Partial<Resources> {
  /**
   * By default a client is compiled once it has run long enough to repay that. `compiled` does it
   * at the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** The layout of a MessageBuffer. Default: tag 4, flags 2, id 2, length 4. */
  messageHeader?: MessageHeader;
  /** The labels and lines that `assemble` returned, for faults, traces and debuggers. */
  sourceMap?: SourceMap;
}

/** An ECI client in its sandbox. {@link createMachine} returns one. */
export interface EciMachine extends Machine {
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
  /** `r0` to `r31` of the current window, as signed numbers. */
  registers(): Record<string, number>;
}

/**
 * Loads a client from an ELF file, its model, or bare code and data. Throws a `DecodeError` for a
 * file that must be rejected, and an `OptionError` if the resources cannot hold the client.
 */
export function createMachine(
  client: Uint8Array | ElfFile | Program,
  host: EciHost = {},
  options: MachineOptions = {},
): EciMachine {
  return new Runner("code" in client ? copyOf(client) : load(client), host, options);
}

function copyOf({ code, entry = 0, data, bssSize = 0 }: Program): Required<Program> {
  return {
    code: new Uint8Array(code),
    entry: integerOption("entry", entry, 0, 2 ** 32 - 1),
    data: new Uint8Array(data ?? []),
    bssSize: integerOption("bssSize", bssSize, 0, MAX_SIZE),
  };
}

/** Keeps the fuel a small integer. */
const SLICE = 2 ** 28;
/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const WARM_UP = 50_000;
const WARM_UP_PER_INSTRUCTION = 200;
const NO_ENTRIES = /* @__PURE__ */ new Uint8Array(0);

class Runner extends BaseMachine implements EciMachine {
  compiledSteps = 0;
  declare protected readonly host: EciHost;
  readonly #program: Required<Program>;
  readonly #resources: Resources;
  readonly #state: State;
  readonly #buffers: MessageBuffers;
  readonly #sourceMap: SourceMap | undefined;
  #identity: SnapshotIdentity | undefined;
  /** How many more steps to interpret before compiling. */
  #warmUp: number;
  #engine: CompiledEngine | undefined;

  constructor(program: Required<Program>, host: EciHost, options: MachineOptions) {
    super(host);
    this.#program = program;
    this.#resources = resolveResources(options);
    this.#state = new State(program, this.#resources);
    this.#buffers = new MessageBuffers(this.#state.memory, options.messageHeader);
    this.#sourceMap = options.sourceMap;
    this.#warmUp = warmUpFor(options.engine, this.#state.image.count);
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
    const line = this.#sourceMap?.lines.get(pc);
    return {
      text: formatInstruction(instructionAt(image.code, pc), next, hex),
      ...(line !== undefined && { line }),
      ...(image.isStart(next) && { next }),
    };
  }

  override labels(): ReadonlyMap<string, number> {
    return this.#sourceMap?.labels ?? super.labels();
  }

  override lines(): ReadonlyMap<number, number> {
    return this.#sourceMap?.lines ?? super.lines();
  }

  protected override memoryAt(address: number): Uint8Array | undefined {
    return address < 2 ** 32 ? this.#state.memory.from(address) : undefined;
  }

  protected execute(budget: number): Stop | undefined {
    const end = this.steps + budget;
    try {
      let stop: Stop | undefined;
      while (!stop && this.steps < end) {
        stop = this.#runSlice(Math.min(end - this.steps, SLICE), budget > 1);
      }
      return stop;
    } catch (error) {
      if (!(error instanceof Trap)) throw error;
      this.steps++;
      const message = `${error.message} (${this.#describePlace()})`;
      return { status: "fault", fault: { code: error.code, pc: this.pc, message } };
    }
  }

  protected identity(): SnapshotIdentity {
    return (this.#identity ??= identify(this.#program, this.#resources, this.#buffers.header));
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader): () => void {
    return readState(reader, this.#state, this.#program.entry);
  }

  /** Runs up to `slice` steps, or up to and including the next system call. */
  #runSlice(slice: number, mayCompile: boolean): Stop | undefined {
    const state = this.#state;
    // Jumps are checked as they are taken, so only the entry point can be wrong here.
    if (state.pc !== state.image.code.length) state.image.checkTarget(state.pc);
    if (mayCompile && this.#warmUp === 0) {
      this.#engine = CompiledEngine.create(state, this.#program.entry);
      this.#warmUp = Infinity;
    }

    const engine = mayCompile ? this.#engine : undefined;
    const fuel = (state.fuel = mayCompile ? Math.min(slice, this.#warmUp) : slice);
    let syscall: number | undefined;
    try {
      while (syscall === undefined && state.fuel > 0) {
        if (engine) this.compiledSteps += engine.run();
        const floor = engine ? Math.max(0, state.fuel - engine.coolDown) : 0;
        syscall = interpret(state, floor, engine?.entries ?? NO_ENTRIES);
      }
    } finally {
      this.#count(fuel - state.fuel);
    }
    return syscall === undefined ? undefined : this.#systemCall(syscall);
  }

  /** A call that waits, or whose host throws, has not run, and is made again by the next run. */
  #systemCall(number: number): Stop | undefined {
    const state = this.#state;
    const result = serve(number, state, this.host, this.#buffers);
    if (typeof result !== "number") {
      if (result.status === "halted") this.#count(1);
      return result;
    }
    state.memory.registers[state.window + 1] = result;
    state.pc = state.image.at(state.pc).next;
    this.#count(1);
    return undefined;
  }

  #count(steps: number): void {
    this.steps += steps;
    this.#warmUp = Math.max(0, this.#warmUp - steps);
  }

  #describePlace(): string {
    const { text, line } = this.locate(this.pc) ?? {};
    const parts = [`at ${hex(this.pc)}`, line && `line ${line}`, text && `\`${text}\``];
    return parts.filter(Boolean).join(", ");
  }
}

function warmUpFor(engine: Engine | undefined, instructions: number): number {
  checkEngine(engine);
  if (engine === undefined) return WARM_UP + WARM_UP_PER_INSTRUCTION * instructions;
  return engine === "compiled" ? 0 : Infinity;
}
