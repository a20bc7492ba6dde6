/** What a register or a variable holds. Anything larger is shown as text. */
export type Scalar = number | bigint | boolean | string;

/** One line of execution: a thread, a process or a clump. */
export interface Thread {
  /** It stays the same for as long as the thread lives. */
  id: number;
  /** Its name, for a person. */
  name: string;
  /** Whether it can run. */
  status: "ready" | "waiting" | "finished";
}

/** A thread or its id. Where one may be left out, the default is the current thread. */
export type ThreadChoice = number | Thread;

/** A call that has not yet returned. */
export interface Frame {
  /** The function, or else the nearest label before its instruction. */
  name: string;
  /** The address of the next instruction in the innermost frame, and of the call in the others. */
  pc: number;
  /** The name of that instruction's source, where that is known. */
  file?: string;
  /** Its line, where that is known. */
  line?: number;
  /** Its column, where that is known. */
  column?: number;
}

/** A named value. */
export interface Variable {
  /** Its name. */
  name: string;
  /** Its value now. */
  value: Scalar;
}

/** A register, or a single flag. */
export interface Register extends Variable {
  /** How many bits it has. A single flag has 1. */
  width: number;
  /** `counter` is the program counter. */
  role: "counter" | "flags" | "general";
}
