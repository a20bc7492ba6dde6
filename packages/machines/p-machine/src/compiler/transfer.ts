import { ValueType, type Signature } from "@vm/wasm";
import type { Layout } from "../machine/layout.js";
import type { Place } from "./flow.js";

// How the engine and compiled code pass control to each other.

/** The parameters of a region's function. It returns the fuel that is left after its `rtn`. */
export enum Parameter {
  /** How many steps may still run. */
  Fuel,
  Mp,
  /** Where the record of the next call goes, in bytes from the first. */
  Record,
  /** The block to start at. */
  Selector,
}

export const SIGNATURE: Signature = {
  parameters: [ValueType.I32, ValueType.I32, ValueType.I32, ValueType.I32],
  results: [ValueType.I32],
};

/** What a function returns instead if it, or one that it called, has stopped for the interpreter. */
export const STOPPED = -1;

/** The words of memory that follow the machine's own. */
export enum Word {
  Ep,
  /** The last {@link Parameter.Record} that a function may start with. */
  LastRecord,
  /** The index of the {@link Site} at which the code stopped, and its parameters there. */
  Site,
  Fuel,
  Mp,
  Record,
  End,
}

/** A place at which compiled code can stop. */
export interface Site extends Place {
  /** How many steps have run there that the fuel has yet to pay for. */
  unpaid: number;
}

/** The address of a word. */
export function addressOf(word: Word, { end }: Layout): number {
  return 4 * (Math.ceil(end / 4) + word);
}
