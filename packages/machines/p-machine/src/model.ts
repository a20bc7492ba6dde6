import type { Mnemonic } from "./opcodes.js";

/** The `later` edition adds `lvt` and `wrt`, and renumbers what follows each. */
export type Edition = "classic" | "later";

/** The ways in which files differ. */
export interface Variant {
  /** The order of the bytes of every number. Default: `little`. */
  byteOrder: "little" | "big";
  /** The bytes in each of the directory's twelve integers. Default: 4. */
  directoryIntegers: 4 | 2;
  /** Which pool the directory lists first. Default: `sets-first`, as the specification has it. */
  directoryOrder: "sets-first" | "strings-first";
  /** The numbering of instructions, which a file does not state. Default: `classic`. */
  edition: Edition;
  /** Whether `ldc b` has an index into the integers or the value, also unstated. Default: `pooled`. */
  booleans: "pooled" | "inline";
}

/** An executable file. `decode` returns one. */
export interface Executable extends Variant {
  /** The index of the first instruction to run. */
  start: number;
  /** How many cells the stack has. */
  stackSize: number;
  /** The string constants, without their terminators. One that is not UTF-8 is bytes. */
  strings: (string | Uint8Array)[];
  /** The set constants, each as its elements from 0 to 63. */
  sets: number[][];
  /** The real constants. */
  reals: Real[];
  /** The integer constants, of 32 bits whatever the directory's integers have. */
  integers: number[];
  /** The P-Code instruction array. */
  instructions: Instruction[];
  /** The sections and the padding between them, in the file's order, where that is unusual. */
  layout?: (Section | Uint8Array)[];
  /** The offset that the directory gives an empty section, where that is not its place. */
  emptyOffsets?: Partial<Record<Section, number>>;
}

/** A finite number, or the IEEE 754 bits of an infinity or a NaN. */
export type Real = number | { bits: bigint };

/** One P-Code instruction. */
export interface Instruction {
  /** Its name, or an opcode that the edition does not define. */
  op: Mnemonic | number;
  /** The first operand, of 8 bits. */
  p: number;
  /** The second, of 16 bits. */
  q: number;
}

/** A kind of constant. */
export type Pool = "strings" | "sets" | "reals" | "integers";

/** A part of the file that the directory points to. */
export type Section = Pool | "instructions";

/** The values that each part of a {@link Variant} can have. The first is the default. */
export const VARIANTS: { readonly [Key in keyof Variant]: readonly Variant[Key][] } = {
  byteOrder: ["little", "big"],
  directoryIntegers: [4, 2],
  directoryOrder: ["sets-first", "strings-first"],
  edition: ["classic", "later"],
  booleans: ["pooled", "inline"],
};

/** The keys of a {@link Variant}. */
export const VARIANT_KEYS = /* @__PURE__ */ Object.keys(VARIANTS) as (keyof Variant)[];
