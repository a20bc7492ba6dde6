import type { Range, Source } from "@vm/asm";
import type { OperationName } from "./operations.js";
import type { Type } from "./types.js";

/** A Bril program, with the field names of Bril's JSON. `parse` and `fromBrb` return one. */
export interface Program {
  /** The functions. Execution starts at the one named `main`. */
  functions: BrilFunction[];
  /** The text that it was read from, which errors quote. */
  source?: Source;
}

/** Something that may have been read from {@link Program.source}. */
export interface Located {
  /** Its place in the source. */
  range?: Range;
}

/** A function of a {@link Program}. */
export interface BrilFunction extends Located {
  /** Its name, without `@`. */
  name: string;
  /** Its parameters. */
  args: Parameter[];
  /** What it returns. Absent if it returns nothing. */
  type?: Type;
  /** Its body. */
  instrs: (Label | Instruction)[];
  /**
   * The order in which BRB numbers the variables after the parameters; a number skips that many
   * temps. Those not listed follow by first mention, arguments before destination.
   */
  temps?: (string | number)[];
}

/** A parameter of a {@link BrilFunction}. */
export interface Parameter extends Located {
  /** The variable that it sets. */
  name: string;
  /** What it accepts. */
  type: Type;
}

/** A place to jump to. */
export interface Label extends Located {
  /** Its name, without the dot. */
  label: string;
}

/** An `int` is a `bigint`, a `float` a `number`, and a `char` a string of one code point. */
export type Literal = bigint | number | boolean | string;

/** One operation and its operands. */
export interface Instruction extends Located {
  /** What it does. */
  op: OperationName;
  /** The variable that it sets. */
  dest?: string;
  /** The declared type of that variable. */
  type?: Type;
  /** The variables that it reads. */
  args: string[];
  /** The function that it calls. */
  funcs: string[];
  /** The labels that it names. */
  labels: string[];
  /** The value of a `const`. */
  value?: Literal;
  /** What BRB stores in the instruction's unused fields, where that is not the usual filler. */
  unused?: number[];
}

/** A function's instructions without its labels, and the index that each label stands before. */
export function splitBody({ instrs }: BrilFunction): {
  instructions: Instruction[];
  labels: Map<string, number>;
} {
  const instructions: Instruction[] = [];
  const labels = new Map<string, number>();
  for (const item of instrs) {
    if ("label" in item) labels.set(item.label, instructions.length);
    else instructions.push(item);
  }
  return { instructions, labels };
}
