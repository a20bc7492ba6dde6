import type { Mnemonic } from "./opcodes.js";

/** A binary file, which is the start of memory. {@link decode} returns one. */
export interface Image {
  /** The version of the CPU, if `assemble` or `decode` was given one. The bytes do not hold it. */
  cpu?: number;
  /** The handlers' addresses, if the image starts with a vector table. Those left out are zero. */
  vectors?: number[];
  /** What follows the table, or all of the image. */
  items: Item[];
}

/** A stretch of an image. */
export type Item = Instruction | Zeros | Data;

/** Eight bytes that are a legal instruction. It has the fields that its mnemonic uses. */
export interface Instruction {
  /** The kind of item. */
  type: "instruction";
  /** Its name. */
  mnemonic: Mnemonic;
  /** The destination register. In a move, 16 is SP and 17 is FP. */
  rd?: number;
  /** The first source register, or the base of an address. */
  ra?: number;
  /** The second source register. */
  rb?: number;
  /** The signed immediate: a value, an address, an offset or a distance. */
  imm32?: number;
}

/** A gap. */
export interface Zeros {
  /** The kind of item. */
  type: "zeros";
  /** The item's size in bytes. */
  length: number;
}

/** Bytes that are no instruction. */
export interface Data {
  /** The kind of item. */
  type: "data";
  /** The bytes. */
  bytes: Uint8Array;
}
