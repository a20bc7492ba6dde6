export enum Op {
  Nop,
  Print,
  Input,
  Emit,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  If,
  Then,
  Dup,
  Rot,
  Swap,
  Drop,
  Over,
  Alloc,
  Free,
  Write,
  Read,
  Send,
  Receive,
  ReceiveMany,
  Exit,
  Do,
  Loop,
  Push,
  Bind,
  Fetch,
}

/** The word of each opcode. The last three have an operand. */
// prettier-ignore
export const WORDS = [
  "nop", ".", ",", "emit", "+", "-", "*", "/", "%", "if", "then", "dup", "rot", "swap", "drop", "over",
  "alloc", "free", "write", "read", "send", "recv", "recv#", "exit", "do", "loop", "push", "~", "@",
] as const;

/** How many cells each takes off the stack. `write` takes a second if the address is valid. */
// prettier-ignore
export const INPUTS = [
  0, 1, 0, 1, 2, 2, 2, 2, 2, 1, 0, 1, 3, 2, 1, 2,
  1, 1, 1, 1, 2, 0, 1, 1, 2, 0, 0, 1, 0,
];

/**
 * An instruction's name.
 * @useDeclaredType
 */
export type Word = (typeof WORDS)[number];

export const CELL_SIZE = 8;

export const hasOperand = (op: Op): boolean => op >= Op.Push;

export const toCell = (value: bigint): bigint => BigInt.asIntN(64, value);

/** Each character's code as three decimal digits. A name of seven letters or more wraps. */
export function encodeName(name: string): bigint {
  return Array.from(name).reduce((code, character) => {
    const digits = String(character.codePointAt(0)).padStart(3, "0");
    return toCell(code * 10n ** BigInt(digits.length) + BigInt(digits));
  }, 0n);
}
