// A function is compiled in up to three forms: the direct one that compiled code calls, the resuming
// one that the interpreter calls, and a copy inside each caller that inlines it.
import { ValueType, type Signature } from "@vm/wasm";
import type { Routine } from "../machine/image.js";
import { kindsOf } from "../machine/values.js";
import type { Imports } from "./context.js";
import { returnKinds, type Plan } from "./plan.js";
import { partsOf, type Site } from "./transfer.js";

/** What the functions of one module share. */
export interface Linkage {
  imports: Imports;
  /** Each compiled function's direct form. */
  callees: Map<Routine, { index: number; recordSize: number }>;
  sites: Site[];
  /** A block that holds one of these addresses is left to the interpreter. */
  breakpoints: ReadonlySet<number>;
}

/** What an inlined function does in place of returning. */
export interface Caller {
  /** Takes the result from the stack, and goes on after the call. */
  resume(): void;
  /** Leaves compiled code, once the callee has written its record. */
  leave(): void;
}

// The first parameters of the direct and the resuming form.
/** The steps left, beyond those that the open calls have set aside. */
export const FUEL = 0;
/** The address below which the records of further calls go. */
export const ROOM = 1;
/** Only in the resuming form: which of its entry blocks to start at. */
export const START = 2;

/** Returned in place of the fuel when the run is leaving compiled code. */
export const LEAVING = -1;

const { I32 } = ValueType;

/** The form that compiled code calls: `(fuel, room, …arguments) → (fuel, …result)`. */
export function directSignature(routine: Routine): Signature {
  const parameters = routine.source.args.flatMap(({ type }) => partsOf(kindsOf(type)));
  return {
    parameters: [I32, I32, ...parameters.map(({ type }) => type)],
    results: [I32, ...partsOf(returnKinds(routine)).map(({ type }) => type)],
  };
}

/** The form that the interpreter calls. It takes its variables from a record, and never returns one. */
export const RESUME_SIGNATURE: Signature = { parameters: [I32, I32, I32], results: [] };

/** The blocks at which the resuming form can start. */
export function entryBlocks(plan: Plan): number[] {
  return [...new Set([0, ...plan.headers])];
}
