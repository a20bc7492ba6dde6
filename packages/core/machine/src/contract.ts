/** A program in a virtual machine. Every `createMachine` returns one. */
export interface Machine {
  /** How many instructions have run. One that faults counts. */
  readonly steps: number;
  /** The address of the next instruction. */
  readonly pc: number;
  /** The addresses before which {@link run} stops. While there are any, the interpreter runs. */
  readonly breakpoints: Set<number>;
  /**
   * Runs at most `budget` instructions, by default without limit, and says why it stopped.
   * After `halted` or `fault` it gives the same answer again; after the others it goes on.
   */
  run(budget?: number): Stop;
  /** Runs one instruction, even at a breakpoint. */
  step(): Stop;
  /** The registers or variables, by name. */
  registers(): Record<string, Scalar>;
  /** Whatever else describes the run, as plain data. */
  state(): Record<string, unknown>;
  /** What is at an address. Undefined if no instruction is. */
  locate(pc: number): CodeLocation | undefined;
  /** The address of each name that the program gives to one. */
  labels(): ReadonlyMap<string, number>;
  /** The source line of each instruction, by its address, where that is known. */
  lines(): ReadonlyMap<number, number>;
  /** A copy of up to `length` bytes of data memory, as far as there is any. No device sees it. */
  readMemory(address: number, length: number): Uint8Array;
  /** How many bytes one address of data memory holds. */
  readonly unitSize: number;
  /** The whole state as bytes, which later releases can also restore. */
  snapshot(): Uint8Array;
  /** Returns to a snapshot of the same program. Any other bytes get a `DecodeError`. */
  restore(snapshot: Uint8Array): void;
}

/** What a register holds. */
export type Scalar = number | bigint | boolean | string;

/** Why a machine stopped. */
export type Stop =
  | { status: "halted"; exitCode?: number }
  | { status: "fault"; fault: Fault }
  | { status: "budget" }
  | { status: "waiting"; reason: "input" | "time" }
  | { status: "breakpoint"; pc: number };

/** A guest's error. It is a value, never an exception. */
export interface Fault {
  /** The kind of fault, in the system's own terms. */
  code: string;
  /** The address of the instruction to blame. */
  pc: number;
  /** What went wrong and where, for a person. */
  message: string;
}

/** One instruction, for a trace or a debugger. */
export interface CodeLocation {
  /** The instruction as source text. */
  text: string;
  /** The function that it is in, where the system has functions. */
  scope?: string;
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

/** A guest's whole outside world. A machine does no I/O of its own. */
export interface Host {
  /** Takes the guest's output. Without it the output is dropped. */
  write?(bytes: Uint8Array): void;
  /**
   * Gives the guest up to `maxLength` bytes of input. No bytes means that the input has ended;
   * undefined means "not yet", and the machine stops as `waiting`. Without it there is no input.
   */
  read?(maxLength: number): Uint8Array | undefined;
  /** Is told of each instruction before it runs. With it, the interpreter runs. */
  trace?(event: TraceEvent): void;
}

/** Both engines give the same output, faults and step count. */
export type Engine = "interpreter" | "compiled";

/** Thrown by `createMachine` for an option or argument that the program cannot start with. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}
