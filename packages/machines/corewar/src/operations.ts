/** How an operand is given. Its index here is its two bits in a coding byte. */
export const OPERAND_KINDS = ["none", "register", "direct", "indirect"] as const;

export enum Kind {
  None,
  Register,
  Direct,
  Indirect,
}

export enum Opcode {
  Live = 1,
  Ld,
  St,
  Add,
  Sub,
  And,
  Or,
  Xor,
  Zjmp,
  Ldi,
  Sti,
  Fork,
  Lld,
  Lldi,
  Lfork,
  Aff,
}

export interface Operation {
  name: string;
  opcode: Opcode;
  /** For each operand, a bit for each kind that it may be. */
  operands: number[];
  cycles: number;
  directSize: 2 | 4;
  hasCodingByte: boolean;
}

export const REGISTER_COUNT = 16;

const [R, D, I] = [1 << Kind.Register, 1 << Kind.Direct, 1 << Kind.Indirect];

function operation(
  name: string,
  opcode: Opcode,
  cycles: number,
  directSize: 2 | 4,
  ...operands: number[]
): Operation {
  return {
    name,
    opcode,
    operands,
    cycles,
    directSize,
    hasCodingByte: operands.length > 1 || operands[0] !== D,
  };
}

/** The operations in the order of their opcodes, which start at 1. */
export const OPERATIONS: readonly Operation[] = [
  operation("live", Opcode.Live, 10, 4, D),
  operation("ld", Opcode.Ld, 5, 4, D | I, R),
  operation("st", Opcode.St, 5, 4, R, R | I),
  operation("add", Opcode.Add, 10, 4, R, R, R),
  operation("sub", Opcode.Sub, 10, 4, R, R, R),
  operation("and", Opcode.And, 6, 4, R | D | I, R | D | I, R),
  operation("or", Opcode.Or, 6, 4, R | D | I, R | D | I, R),
  operation("xor", Opcode.Xor, 6, 4, R | D | I, R | D | I, R),
  operation("zjmp", Opcode.Zjmp, 20, 2, D),
  operation("ldi", Opcode.Ldi, 25, 2, R | D | I, R | D, R),
  operation("sti", Opcode.Sti, 25, 2, R, R | D | I, R | D),
  operation("fork", Opcode.Fork, 800, 2, D),
  operation("lld", Opcode.Lld, 10, 4, D | I, R),
  operation("lldi", Opcode.Lldi, 50, 2, R | D | I, R | D, R),
  operation("lfork", Opcode.Lfork, 1000, 2, D),
  operation("aff", Opcode.Aff, 2, 4, R),
];

/** The cycles between the turn that reads a byte and the one that executes it; 0 if it is no opcode. */
export function waitOf(byte: number): number {
  return byte >= 1 && byte <= OPERATIONS.length ? OPERATIONS[byte - 1].cycles - 1 : 0;
}

export function sizeOf(kind: Kind, { directSize }: Operation): number {
  return kind === Kind.Direct ? directSize : kind === Kind.Indirect ? 2 : kind;
}

export function kindAt(codingByte: number, index: number): Kind {
  return (codingByte >> (6 - 2 * index)) & 3;
}
