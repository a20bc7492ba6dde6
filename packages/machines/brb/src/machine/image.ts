import type { BrilFunction, Instruction, Literal, Program } from "../bril/program.js";
import type { Kinds } from "./values.js";

/** What the engines execute. */
export enum Opcode {
  // These are the machine's own bookkeeping, and are not counted as steps.
  /** Notes which label was passed, for `phi`. */
  Mark,
  /** Keeps the mark before the next one replaces it. */
  Remember,
  /** The return at the end of a function's body. */
  End,
  /** The whole of a program that has no single `main`. */
  NoMain,

  ConstInt,
  ConstFloat,
  ConstWord,
  Undef,
  /** `id`, `set` and `get`. */
  Copy,
  Phi,
  Add,
  Sub,
  Mul,
  Div,
  Eq,
  Lt,
  Gt,
  Le,
  Ge,
  Not,
  And,
  Or,
  FloatAdd,
  FloatSub,
  FloatMul,
  FloatDiv,
  FloatEq,
  FloatLt,
  FloatGt,
  FloatLe,
  FloatGe,
  FloatToBits,
  BitsToFloat,
  CharEq,
  CharLt,
  CharGt,
  CharLe,
  CharGe,
  CharToInt,
  IntToChar,
  Alloc,
  Free,
  Store,
  Load,
  PointerAdd,
  Jump,
  Branch,
  Call,
  Return,
  ReturnValue,
  Print,
  Nop,
  Speculate,
  Guard,
  Commit,
  /** An instruction that faults whenever it runs, such as a call of an unknown function. */
  Invalid,
  /** Stands in the bytecode for an instruction that has a breakpoint. */
  Breakpoint,
}

export function isCounted(op: Opcode): boolean {
  return op > Opcode.NoMain;
}

/** Stands for the destination of an instruction that has none. */
export const NO_SLOT = -1;

/** An instruction with its names resolved. Slots count from the start of its function's frame. */
export interface Step {
  op: Opcode;
  routine: Routine;
  /** The Bril instruction that it comes from. A step that the machine adds has none. */
  source: Instruction | undefined;
  dest: number;
  args: number[];
  /** What each argument must hold. */
  accepts: Kinds[];
  /** What the destination is declared to hold. For a call, what the callee may return to it. */
  result: Kinds;
  /** For an `alloc`, what its cells accept. */
  cells: Kinds;
  /** Where it can jump. */
  targets: number[];
  /** For a `phi`, the mark that chooses each argument. Its last argument is the mark to test. */
  marks: number[];
  value: Literal | undefined;
  callee: Routine | undefined;
}

/** A function with its names resolved. */
export interface Routine {
  source: BrilFunction;
  /** The address of its first step. */
  start: number;
  /** The address after its last step. */
  end: number;
  /** The name of each slot. Parameters come first, and the slots of `set` and `phi` last. */
  names: string[];
  /** How many of the slots are variables, which is what a failed `guard` restores. */
  variableCount: number;
}

/** A whole program, ready to run. A step's index is its address. */
export interface Image {
  program: Program;
  steps: Step[];
  routines: Routine[];
  main: Routine;
}
