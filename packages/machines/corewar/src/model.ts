/** A `.cor` file. `decode` returns one. */
export interface Champion {
  /** Up to 128 bytes. It is bytes only if it is not UTF-8, or has bytes after its end. */
  name: string | Uint8Array;
  /** Up to 2048 bytes, in the same way. */
  comment: string | Uint8Array;
  /** Its code. An arena takes up to 682 bytes of it. */
  code: (Instruction | Data)[];
}

/** One instruction. */
export interface Instruction {
  /** Its mnemonic. */
  op: string;
  /** Its operands. */
  operands: Operand[];
}

/** An operand. */
export interface Operand {
  /** `r1`, `%1` or `1`. */
  kind: "register" | "direct" | "indirect";
  /** A register's number, or a signed value. */
  value: number;
}

/** Bytes that the assembler would write for no instruction. */
export interface Data {
  /** The bytes. */
  data: Uint8Array;
}

export const MAGIC = 0x00ea83f3;
export const NAME_SIZE = 128;
export const COMMENT_SIZE = 2048;
/** The zeros after the name and after the comment. */
export const GAP_SIZE = 4;
export const MAX_CODE_SIZE = 682;
