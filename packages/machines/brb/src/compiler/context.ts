import type { Code, Label } from "@vm/wasm";
import type { Extents } from "./extents.js";
import type { Variables } from "./variables.js";

/** The functions that serve compiled code, by their index. */
export interface Imports {
  /** `(pc, length, accepts, arrays) → handle`, or `NO_HANDLE`. */
  allocate: number;
  /** `(handle)` */
  free: number;
  /** `(count) → whether it printed`, with the values in the record at `ROOT`. */
  print: number;
}

/** What the code of one step is emitted with. */
export interface StepContext {
  code: Code;
  variables: Variables;
  extents: Extents;
  imports: Imports;
  pc: number;
  /** An `i32` local that no step expects to keep its value. */
  scratch: number;
  /** Where to branch, before changing anything, to leave the step to the interpreter. */
  exit: () => Label;
}
