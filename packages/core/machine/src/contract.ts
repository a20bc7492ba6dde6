import type { Bytes, BytesLike } from "@vm/binary";
import type { Frame, Register, Scalar, Thread, ThreadChoice, Variable } from "./inspection.js";

/** A program in a virtual machine. Every `createMachine` returns one. */
export interface Machine {
  /** How many instructions have run. One that faults counts. */
  readonly steps: number;
  /** The address of the next instruction. */
  readonly pc: number;
  /** The addresses before which {@link run} stops. */
  readonly breakpoints: Set<number>;
  /** The memory after a change of which {@link run} stops. With any, it goes a step at a time. */
  readonly watchpoints: Set<Watchpoint>;
  /**
   * Runs at most `budget` instructions, by default without limit, and says why it stopped.
   * After `halted` or `fault` it gives the same answer again; after the others it goes on.
   */
  run(budget?: number): Stop;
  /** Runs one instruction, even at a breakpoint. */
  step(): Stop;

  /** The threads. A machine that has none of its own has one, `main`. */
  threads(): Thread[];
  /** The id of the thread that runs the next instruction. */
  readonly currentThread: number;
  /** A thread's calls, innermost first. A machine without calls has one frame. */
  frames(thread?: ThreadChoice): Frame[];
  /** How many frames a thread has. */
  depth(thread?: ThreadChoice): number;
  /** The variables that a frame can see. Frame 0 is the innermost. */
  variables(frame?: number, thread?: ThreadChoice): Variable[];
  /** The names of those, and of any that the frame may yet give a value. */
  variableNames(frame?: number, thread?: ThreadChoice): string[];
  /** Whether each frame has variables of its own. If not, all see the same ones. */
  readonly hasLocals: boolean;
  /** Changes a variable. Throws an `OptionError` for a value that it cannot hold. */
  setVariable(name: string, value: Scalar, frame?: number, thread?: ThreadChoice): void;
  /** The values of the registers by name, or of the variables where a system has no registers. */
  registers(): Record<string, Scalar>;
  /** A thread's registers and flags, each with its width and role. */
  describeRegisters(thread?: ThreadChoice): Register[];
  /** Changes a register or a flag. Throws an `OptionError` for a value that it cannot hold. */
  setRegister(name: string, value: Scalar, thread?: ThreadChoice): void;
  /** A copy of up to `length` bytes of data memory, as far as there is any. No device sees it. */
  readMemory(address: number, length: number): Bytes;
  /** Writes to data memory. No device sees it. Throws an `OptionError` unless all of it fits. */
  writeMemory(address: number, bytes: BytesLike): void;
  /** How many bytes one address of data memory holds. */
  readonly unitSize: number;
  /** How many bytes its programs usually keep a number in. */
  readonly wordSize: number;
  /** Whether a number in data memory has its least significant byte first. */
  readonly isLittleEndian: boolean;
  /** Whatever else describes the run, as plain data. */
  state(): Record<string, unknown>;

  /** What is at an address. Undefined if no instruction is. */
  locate(pc: number): CodeLocation | undefined;
  /** The address of each name that the program gives to one. */
  labels(): ReadonlyMap<string, number>;
  /** The source line of each instruction, by its address. Of several sources, the first by default. */
  lines(file?: string): ReadonlyMap<number, number>;

  /** The whole state as bytes, which later releases can also restore. */
  snapshot(): Bytes;
  /** Returns to a snapshot of the same program. Any other bytes get a `DecodeError`. */
  restore(snapshot: BytesLike): void;
}

/** Why a machine stopped. */
export type Stop =
  | {
      status: "halted";
      exitCode?: number;
      /** A trap that the guest had no handler for, if the run ended because of it. */
      unhandled?: Fault;
    }
  | { status: "fault"; fault: Fault }
  | { status: "budget" }
  | { status: "waiting"; reason: "input" | "time" }
  | {
      status: "breakpoint";
      pc: number;
      /** The watched memory that the last instruction changed, if that is why the run stopped. */
      watchpoint?: Watchpoint;
    };

/** A guest's error. It is a value, never an exception. */
export interface Fault {
  /** The kind of fault, in the system's own terms. */
  code: string;
  /** The address of the instruction to blame. */
  pc: number;
  /** That instruction's line in the source, where that is known. */
  line?: number;
  /** What went wrong and where, for a person. */
  message: string;
}

/** A stretch of data memory to watch. */
export interface Watchpoint {
  /** Where it starts. */
  readonly address: number;
  /** How many bytes it has. */
  readonly length: number;
}

/** One instruction, for a trace or a debugger. */
export interface CodeLocation {
  /** The instruction as source text. */
  text: string;
  /** The function that it is in, where the system has functions. */
  scope?: string;
  /** The name of its source, where a machine runs several. */
  file?: string;
  /** Its line in the source, where that is known. */
  line?: number;
  /** The address of the instruction that follows it in the program, if one does. */
  next?: number;
}

/** An instruction that is about to run. */
export interface TraceEvent extends CodeLocation {
  /** How many instructions ran before it. */
  step: number;
  /** Its address. */
  pc: number;
}

/** Something that a guest does to its world. Each system lists its types and their other fields. */
export interface MachineEvent {
  /** What kind of thing it is. */
  type: string;
  /** When it happened, in virtual milliseconds, on a machine that has a clock. */
  time?: number;
}

/**
 * A guest's whole outside world. A machine does no I/O of its own. What a callback throws reaches
 * the caller of `run`, and the next `run` makes that call again.
 */
export interface Host<Event extends MachineEvent = MachineEvent> {
  /** Takes the guest's output. Without it the output is dropped. */
  write?(bytes: Uint8Array): void;
  /**
   * Gives the guest up to `maxLength` bytes of input. No bytes means that the input has ended;
   * undefined means "not yet", and the machine stops as `waiting`. Without it there is no input.
   */
  read?(maxLength: number): Uint8Array | undefined;
  /** Is told of what the guest does to its world, such as lighting a lamp. */
  event?(event: Event): void;
  /** Is told of each instruction once, before it runs. With it, the interpreter runs. */
  trace?(event: TraceEvent): void;
}

/** Runs a machine at a speed that a person can follow. */
export interface Pace {
  /** The milliseconds between two frames. */
  interval: number;
  /** Runs the machine to the next frame, but at most `budget` steps. `budget` means "go on". */
  advance(budget: number): Stop;
  /** How many milliseconds the run so far should have taken. With it, a late frame is made up for. */
  elapsed?(): number;
}

/** Both engines give the same output, faults and step count. */
export type Engine = "interpreter" | "compiled";

/** Thrown for an option, an input or a new value that a machine cannot take. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}
