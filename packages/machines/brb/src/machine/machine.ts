import type { Reader, Writer } from "@vm/binary";
import {
  BaseMachine,
  checkEngine,
  type CodeLocation,
  type Engine,
  type Host,
  type Machine,
  type Scalar,
  type SnapshotIdentity,
  type Stop,
} from "@vm/machine";
import { check } from "../bril/check.js";
import type { Literal, Program } from "../bril/program.js";
import { decode } from "../brb/decode.js";
import { encode } from "../brb/encode.js";
import { fromBrb } from "../brb/lift.js";
import type { BrbFile } from "../brb/model.js";
import { CompiledEngine } from "../compiler/engine.js";
import { readArguments } from "./arguments.js";
import { packSteps, type Bytecode } from "./bytecode.js";
import { diagnose, findLeak, locateStep } from "./faults.js";
import { isCounted, Opcode, type Image } from "./image.js";
import { Exit, interpret } from "./interpret.js";
import { resolveLimits, type Limits } from "./limits.js";
import { link } from "./link.js";
import { identify, readState, writeState } from "./snapshot.js";
import { State } from "./state.js";
import { describeState, listLabels, listVariables } from "./views.js";

/** How {@link createMachine} runs a program. */
export interface MachineOptions extends Partial<Limits> {
  /** The arguments of `main`, as values or as text. Default: none. */
  args?: readonly Literal[];
  /**
   * By default a program is compiled once it has run long enough to repay that. `compiled` does it
   * at the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
}

/** A Bril program in a virtual machine. {@link createMachine} returns one. */
export interface BrilMachine extends Machine {
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
}

/**
 * Loads a program, ready to run `main`. Throws a `SourceError` if the program is ill formed, and
 * an `OptionError` for arguments that `main` cannot take.
 */
export function createMachine(
  input: Uint8Array | Program | BrbFile,
  host: Host = {},
  options: MachineOptions = {},
): BrilMachine {
  const program = ArrayBuffer.isView(input) ? decode(input) : input;
  // Encoding is what checks a model that someone built or edited.
  if (isBrb(program)) encode(program);
  const bril = isBrb(program) ? fromBrb(program) : program;
  check(bril);
  return new Runner(link(bril), host, options);
}

function isBrb(program: Program | BrbFile): program is BrbFile {
  return program.functions.some((func) => "instructions" in func);
}

/** The most steps between two deliveries of output. */
const SLICE = 2 ** 24;
/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const WARM_UP = 10_000;
const WARM_UP_PER_INSTRUCTION = 200;
const NO_ENTRIES = /* @__PURE__ */ new Uint8Array(0);

class Runner extends BaseMachine implements BrilMachine {
  compiledSteps = 0;
  #state: State;
  readonly #bytecode: Bytecode;
  #identity: SnapshotIdentity | undefined;
  /** How many more steps to interpret before compiling. */
  #warmUp: number;
  #engine: CompiledEngine | undefined;

  constructor(image: Image, host: Host, options: MachineOptions) {
    super(host);
    const { engine, args = [] } = options;
    checkEngine(engine);
    const warmUp = WARM_UP + WARM_UP_PER_INSTRUCTION * image.steps.length;
    this.#warmUp = engine === "interpreter" ? Infinity : engine === "compiled" ? 0 : warmUp;
    this.#bytecode = packSteps(image.steps);
    this.#state = new State(image, resolveLimits(options));
    if (this.#state.step.op === Opcode.NoMain) return;
    readArguments(image.main.source.args, args).forEach((value, slot) =>
      this.#state.slots.write(slot, value),
    );
    // A run always stops before a counted step or at its end, so it also starts at one.
    if (this.#state.step.op === Opcode.Mark) interpret(this.#state, this.#bytecode, 0, NO_ENTRIES);
  }

  get pc(): number {
    return this.#state.pc;
  }

  registers(): Record<string, Scalar> {
    return listVariables(this.#state);
  }

  state(): Record<string, unknown> {
    return describeState(this.#state);
  }

  locate(pc: number): CodeLocation | undefined {
    return locateStep(this.#state.image, pc);
  }

  override labels(): Map<string, number> {
    return listLabels(this.#state.image);
  }

  override lines(): Map<number, number> {
    const lines = this.#state.image.steps.map((_, pc) => this.locate(pc)?.line ?? 0);
    return new Map([...lines.entries()].filter(([, line]) => line > 0));
  }

  protected execute(budget: number): Stop | undefined {
    let left = budget;
    let exit: Exit;
    do {
      const { steps } = this;
      exit = this.#runSlice(Math.min(left, SLICE), budget > 1);
      left -= this.steps - steps;
      const text = this.#state.output.take();
      if (text) this.host.write?.(new TextEncoder().encode(text));
    } while (exit === Exit.Paused && (left > 0 || !isCounted(this.#state.step.op)));

    if (exit === Exit.Paused) return undefined;
    const fault = exit === Exit.Faulted ? diagnose(this.#state) : findLeak(this.#state);
    return fault ? { status: "fault", fault } : { status: "halted" };
  }

  protected identity(): SnapshotIdentity {
    return (this.#identity ??= identify(this.#state.image));
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader): () => void {
    const state = readState(reader, this.#state.image, this.#state.limits);
    return () => {
      this.#state = state;
      // Compiled code is bound to the memory of the state that it was made for.
      if (this.#engine) this.#warmUp = 0;
      this.#engine = undefined;
    };
  }

  /** Runs until the fuel is gone, the output is full or the guest stops. */
  #runSlice(slice: number, mayCompile: boolean): Exit {
    const state = this.#state;
    if (mayCompile && this.#warmUp === 0) {
      this.#engine = CompiledEngine.create(state);
      this.#warmUp = Infinity;
    }
    const engine = mayCompile ? this.#engine : undefined;
    const fuel = mayCompile ? Math.min(slice, this.#warmUp) : slice;
    state.fuel = fuel;
    let exit: Exit;
    do {
      if (engine) this.compiledSteps += engine.run();
      // After compiled code, only the interpreter can say whether the run is over.
      const floor = engine ? Math.max(0, state.fuel - engine.coolDown) : 0;
      exit = interpret(state, this.#bytecode, floor, engine?.entries ?? NO_ENTRIES);
    } while (exit === Exit.Paused && state.fuel > 0 && !state.output.isFull);
    this.steps += fuel - state.fuel;
    this.#warmUp = Math.max(0, this.#warmUp - (fuel - state.fuel));
    return exit;
  }
}
