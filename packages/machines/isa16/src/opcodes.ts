/** What an operand is. Only a `source` may be FLAGS. */
export type OperandKind = "register" | "source" | "immediate" | "variable" | "label";

/** An operand, and the bit at which its field starts. */
export type Operand = readonly [kind: OperandKind, shift: number];

export const MEMORY_WORDS = 256;
export const OPCODE_SHIFT = 11;
/** The registers' names, each at the index that encodes it. */
export const REGISTERS: readonly string[] = ["R0", "R1", "R2", "R3", "R4", "R5", "R6", "FLAGS"];
export const FLAGS = 7;

export enum Op {
  Add,
  Sub,
  MovImmediate,
  MovRegister,
  Load,
  Store,
  Mul,
  Div,
  ShiftRight,
  ShiftLeft,
  Xor,
  Or,
  And,
  Not,
  Compare,
  Jump,
  JumpIfLess,
  JumpIfGreater,
  JumpIfEqual,
  Halt,
}

// The specification's six types of encoding, and the one move that may read FLAGS.
// prettier-ignore
const TYPES = {
  A: [["register", 6], ["register", 3], ["register", 0]],
  B: [["register", 8], ["immediate", 0]],
  C: [["register", 3], ["register", 0]],
  move: [["register", 3], ["source", 0]],
  D: [["register", 8], ["variable", 0]],
  E: [["label", 0]],
  F: [],
} as const satisfies Record<string, readonly Operand[]>;

/** Each instruction's mnemonic and operands, by its opcode. */
export const OPCODES: readonly (readonly [mnemonic: string, operands: readonly Operand[]])[] = [
  ["add", TYPES.A],
  ["sub", TYPES.A],
  ["mov", TYPES.B],
  ["mov", TYPES.move],
  ["ld", TYPES.D],
  ["st", TYPES.D],
  ["mul", TYPES.A],
  ["div", TYPES.C],
  ["rs", TYPES.B],
  ["ls", TYPES.B],
  ["xor", TYPES.A],
  ["or", TYPES.A],
  ["and", TYPES.A],
  ["not", TYPES.C],
  ["cmp", TYPES.C],
  ["jmp", TYPES.E],
  ["jlt", TYPES.E],
  ["jgt", TYPES.E],
  ["je", TYPES.E],
  ["hlt", TYPES.F],
];

export const isRegister = (kind: OperandKind): boolean => kind === "register" || kind === "source";

export function fieldOf(word: number, [kind, shift]: Operand): number {
  return (word >> shift) & (isRegister(kind) ? 7 : 0xff);
}

export function wordOf(opcode: number, values: number[]): number {
  const [, operands] = OPCODES[opcode];
  return operands.reduce(
    (word, [, shift], at) => word | (values[at] << shift),
    opcode << OPCODE_SHIFT,
  );
}

export function bitsOf(value: number, width = 16): string {
  return value.toString(2).padStart(width, "0");
}
