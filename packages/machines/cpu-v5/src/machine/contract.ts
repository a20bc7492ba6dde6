import type { SourceMap } from "@vm/asm";
import type { Engine, Fault, Host, Machine, Stop } from "@vm/machine";
import type { DeprecatedOptions } from "../deprecated.js";
import type { CpuFault } from "./faults.js";
import type { ResetOptions } from "./reset.js";
import type { StepRecord } from "./tracer.js";
import type { CpuState, Registers } from "./views.js";

/** The CPU's outside world. `write` and `read` are its console. */
export interface CpuHost extends Host {
  /** Is told what each instruction did, once it has run. With it, the interpreter runs. */
  stepped?(record: StepRecord): void;
}

/** How {@link createMachine} runs a program. */
export interface MachineOptions extends ResetOptions, DeprecatedOptions {
  /**
   * By default code is compiled once it has run long enough to repay that. `compiled` does it at
   * the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

/** Why the CPU stopped. A fault comes with its whole diagnostic record. */
export type CpuStop =
  | Exclude<Stop, { status: "fault" }>
  | {
      status: "fault";
      fault: CpuFault;
      /** A trap that had no handler, if the fault came from running the vector table after it. */
      unhandled?: Fault;
    };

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
