/** What is downloaded to a robot. `decode` returns one. */
export type Image = Program | Firmware;

/** The first Edison and its editor EdWare, or the firmware that runs what EdPy compiles. */
export type Generation = "original" | "edpy";

/** A firmware update. */
export interface Firmware {
  /** Marks the image as firmware, and not a program. */
  type: "firmware";
  /** Whether this is EdPy's firmware or the original one. */
  generation: Generation;
  /** Machine code for the robot's processor, without the pad byte. */
  data: Uint8Array;
}

/** A token program. */
export interface Program {
  /** Marks the image as a program, and not firmware. */
  type: "program";
  /** The generation of firmware whose tokens and header the program has. */
  generation: Generation;
  /** How many 8-bit variables it has. Absent in the original generation, which has 256. */
  byteCount?: number;
  /** How many 16-bit variables it has. Absent in the original generation, which has 13. */
  wordCount?: number;
  /** The label at which it starts. */
  main: string;
  /** The event table. */
  events: EventHandler[];
  /** The token stream, without the pad byte. */
  code: CodeItem[];
}

/** Code that runs whenever `(register & mask) === value`. */
export interface EventHandler {
  /** The label of its first token. */
  handler: string;
  /** The module in the high four bits, and its register in the low four. */
  register: number;
  /** The bits of the register that are tested. */
  mask: number;
  /** The value that the tested bits must have. */
  value: number;
}

/** One part of a token stream. */
export type CodeItem = Label | Token | RawBytes;

/** A name for the place of the next token. */
export interface Label {
  /** The label's name. */
  label: string;
}

/** Bytes that are no token. */
export interface RawBytes {
  /** The bytes. */
  bytes: Uint8Array;
}

/** One instruction. */
export interface Token {
  /** The token's mnemonic, as in a listing. */
  op: string;
  /** The token's operands, in a listing's order. */
  operands: Operand[];
  /** Makes a branch take 16 bits even where 8 would do. */
  far?: boolean;
  /** The first byte, where it is not the usual one for this mnemonic and these operands. */
  opcode?: number;
}

/** What a token works on. The mnemonic says which space a variable is in. */
export type Operand =
  { type: "constant" | "variable" | "register"; value: number } | { type: "label"; name: string };
