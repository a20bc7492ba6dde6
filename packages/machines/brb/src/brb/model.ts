import type { Type } from "../bril/types.js";
import type { BrbOperationName } from "./opcodes.js";

/** A BRB file. `decode` and `toBrb` return one. */
export interface BrbFile {
  /** The functions, in the order that calls number them. */
  functions: BrbFunction[];
}

/** A type that BRB has a code for. `any` is 0xFFFF, which fastbrili writes for one that it lacks. */
export type BrbType = Exclude<Type, "char"> | "void";

/** A function of a {@link BrbFile}. */
export interface BrbFunction {
  /** Its name, without `@`. */
  name: string;
  /** The type of each parameter. The parameters are the first temps. */
  parameters: BrbType[];
  /** What it returns. */
  returns: BrbType;
  /** How many variables it has, parameters included. */
  tempCount: number;
  /** Its code. */
  instructions: BrbInstruction[];
}

/** An instruction with its extension words. Its operation decides which fields it has. */
export interface BrbInstruction {
  /** What it does. */
  op: BrbOperationName;
  /** Whether a label stands before the instruction, by which `phi` tells where a run came from. */
  labelled?: true;
  /** The temp that it sets. */
  dest?: number;
  /** The temps that it reads. */
  args?: number[];
  /** Its labels, as indices of instructions. The number of instructions stands for the end. */
  targets?: number[];
  /** The type of an `id` or an `lconst`. */
  type?: BrbType;
  /** The type of each argument of a `print`. */
  types?: BrbType[];
  /** The index of the function that a `call` calls. */
  function?: number;
  /**
   * A `number` for a `const` and for a float. A `bigint` for any other `lconst`, and for the bits
   * of a NaN.
   */
  value?: number | bigint;
  /** The fields that mean nothing, if any differs from the usual. fastbrili leaves some unset. */
  unused?: number[];
}
