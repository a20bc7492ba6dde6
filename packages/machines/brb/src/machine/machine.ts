import type { SourceMap } from "@vm/asm";
import type { Reader, Writer } from "@vm/binary";
import {
  BaseMachine,
  checkArguments,
  type Call,
  type Cell,
  type CodeLocation,
  type Engine,
  type GuestError,
  type Host,
  type Machine,
  type RegisterCell,
  type Scalar,
  type SnapshotIdentity,
  type Stop,
} from "@vm/machine";
import type { Literal } from "../bril/program.js";
import { Plans } from "../compiler/plan.js";
import { readArguments } from "./arguments.js";
import { Engines, type Stretch } from "./engines.js";
import { diagnose, findLeak, formatFault } from "./faults.js";
import { Frames } from "./frames.js";
import { Opcode, type Image } from "./image.js";
import { Exit } from "./interpret.js";
import { resolveLimits, type Limits } from "./limits.js";
import { load, type BrilRunnable } from "./load.js";
import { identify, readState, sizeOfState, writeState } from "./snapshot.js";
import { locateStep } from "./source-map.js";
import { State } from "./state.js";
import { describeState, listVariables } from "./views.js";

/** How {@link createMachine} runs a program. */
export interface MachineOptions extends Partial<Limits> {
  /** The arguments of `main`, as values or as text. Default: none. */
  args?: readonly Literal[];
  /**
   * By default a program is compiled once it has run long enough to repay that. `compiled` does it
   * at the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** Labels and lines, for faults and a debugger. Default: the assembly's or the program's own. */
  sourceMap?: SourceMap;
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
  input: BrilRunnable,
  host: Host = {},
  options: MachineOptions = {},
): BrilMachine {
  checkArguments(host, options, {
    options: ["args", "engine", "maxCallDepth", "maxHeapBytes", "maxStackBytes", "sourceMap"],
  });
  const { image, sourceMap } = load(input, options.sourceMap);
  return new Runner(image, host, { ...options, sourceMap });
}

/** The most steps between two deliveries of output. */
const SLICE = 2 ** 24;

class Runner extends BaseMachine implements BrilMachine {
  override readonly hasLocals = true;
  protected override readonly stopsAtBreakpoints = true;
  readonly #state: State;
  readonly #engines: Engines;
  readonly #frames: Frames;
  #identity: SnapshotIdentity | undefined;

  constructor(image: Image, host: Host, options: MachineOptions) {
    super(host, options.sourceMap);
    const { engine, args = [] } = options;
    const state = new State(image, resolveLimits(options));
    const plans = new Plans(image);
    this.#state = state;
    this.#engines = new Engines(state, plans, engine);
    this.#frames = new Frames(state, plans);
    if (state.step.op === Opcode.NoMain) return;
    readArguments(image.main.source.args, args).forEach((value, slot) =>
      state.slots.write(slot, value),
    );
    // A run always stops before a counted step or at its end, so it also starts at one.
    if (state.step.op === Opcode.Mark) this.#engines.interpret(0);
  }

  get pc(): number {
    return this.#state.pc;
  }

  get compiledSteps(): number {
    return this.#engines.compiledSteps;
  }

  registers(): Record<string, Scalar> {
    return listVariables(this.#state);
  }

  state(): Record<string, unknown> {
    return describeState(this.#state);
  }

  locate(pc: number): CodeLocation | undefined {
    return locateStep(this.#state.image, pc, this.lines().get(pc));
  }

  protected override callsOf(): Call[] {
    return this.#frames.calls();
  }

  protected override depthOf(): number {
    return this.#state.calls.length + 1;
  }

  protected override registersOf(): RegisterCell[] {
    return [this.#frames.counter()];
  }

  protected override variablesOf(frame: number): Cell[] {
    return this.#frames.variables(frame);
  }

  protected override declaredNames(frame: number): string[] {
    return this.#frames.names(frame);
  }

  protected execute(budget: number): Stop | undefined {
    if (budget <= 1) return this.#conclude(this.#engines.interpret(budget));
    const end = this.steps + budget;
    const breakpoints = new Set(this.activeBreakpoints);
    for (;;) {
      const stretch = this.#engines.run(Math.min(end - this.steps, SLICE), breakpoints);
      const stop = this.#conclude(stretch);
      if (stretch.exit !== Exit.Paused || this.steps === end || this.port.shouldYield) return stop;
    }
  }

  protected override describeFault({ message }: GuestError, pc: number): string {
    return formatFault(message, this.#state.image.steps[pc], this.lines().get(pc));
  }

  protected identity(): SnapshotIdentity {
    return (this.#identity ??= identify(this.#state.image));
  }

  protected override sizeOfState(): number {
    return sizeOfState(this.#state, this.#frames);
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state, this.#frames);
  }

  protected readState(reader: Reader): () => void {
    return readState(reader, this.#state);
  }

  /** Counts a stretch's steps and delivers its output. Returns a stop if the guest has ended. */
  #conclude({ exit, steps }: Stretch): Stop | undefined {
    this.steps += steps;
    const stop = this.#stopFor(exit);
    const text = this.#state.output.take();
    if (text && this.port.wantsOutput) this.port.write(new TextEncoder().encode(text));
    return stop;
  }

  #stopFor(exit: Exit): Stop | undefined {
    if (exit !== Exit.Halted && exit !== Exit.Faulted) return undefined;
    const blame = exit === Exit.Faulted ? diagnose(this.#state) : findLeak(this.#state);
    return blame ? this.faultAt(blame.pc, blame.error) : { status: "halted" };
  }
}
