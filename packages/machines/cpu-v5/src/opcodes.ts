import { FP, GENERAL_REGISTER_COUNT, Since, type Version } from "./architecture.js";

/** The first byte of each instruction, under its mnemonic. */
export enum Opcode {
  HALT = 0x00,
  MOV_RI = 0x01,
  MOV_RR = 0x02,
  ADD = 0x10,
  SUB = 0x11,
  CMP = 0x12,
  AND = 0x13,
  OR = 0x14,
  XOR = 0x15,
  SHL = 0x16,
  SHR = 0x17,
  LOAD8_ABS = 0x20,
  STORE8_ABS = 0x21,
  JMP_ABS = 0x30,
  JMP_REL = 0x31,
  JZ_ABS = 0x32,
  JZ_REL = 0x33,
  JMP_R = 0x34,
  JZ_R = 0x35,
  JNZ_R = 0x36,
  PUSH8 = 0x40,
  POP8 = 0x41,
  CALL_ABS = 0x42,
  RET = 0x43,
  CALL_R = 0x44,
  SYSCALL = 0x52,
  IRET = 0x53,
  SETI = 0x54,
  SETK = 0x55,
  TRAP = 0x56,
  LOAD16_ABS = 0x60,
  STORE16_ABS = 0x61,
  LOAD32_ABS = 0x62,
  STORE32_ABS = 0x63,
  LOAD64_ABS = 0x64,
  STORE64_ABS = 0x65,
  LOAD8_BO = 0x66,
  STORE8_BO = 0x67,
  LOAD16_BO = 0x68,
  STORE16_BO = 0x69,
  LOAD32_BO = 0x6a,
  STORE32_BO = 0x6b,
  LOAD64_BO = 0x6c,
  STORE64_BO = 0x6d,
  FADD = 0x70,
  FSUB = 0x71,
  FMUL = 0x72,
}

export type RegisterField = "rd" | "ra" | "rb";

/** What an operand is in assembly. All but the register fields are held in `imm32`. */
export type Operand =
  | RegisterField
  | "integer"
  | "bit"
  | "vector"
  /** `[imm16]` */
  | "address"
  /** `[ra+imm32]` */
  | "indexed"
  /** An absolute jump target. */
  | "target"
  /** A jump's distance from its own address. */
  | "distance";

/** The five fields of an instruction: `[opcode | rd | ra | rb | imm32]`. */
export interface Fields {
  /** Byte 0. */
  opcode: number;
  /** Byte 1. */
  rd: number;
  /** Byte 2. */
  ra: number;
  /** Byte 3. */
  rb: number;
  /** Bytes 4 to 7, little-endian and signed. */
  imm32: number;
}

export interface Operation {
  opcode: Opcode;
  mnemonic: Mnemonic;
  since: Version;
  operands: readonly Operand[];
  /** The fields that the operands fill. The others must be zero. */
  uses: Record<RegisterField | "imm32", boolean>;
  /** For a load or a store, what it moves. */
  transfer: Transfer | undefined;
}

export interface Transfer {
  isStore: boolean;
  isIndexed: boolean;
  /** How many bytes are moved. */
  width: number;
}

type Form = Pick<Operation, "since" | "operands" | "transfer">;

function form(since: Version, ...operands: Operand[]): Form {
  return { since, operands, transfer: undefined };
}

function load(since: Version, width: number, place: "address" | "indexed"): Form {
  const transfer = { isStore: false, isIndexed: place === "indexed", width };
  return { since, operands: ["rd", place], transfer };
}

function store(since: Version, width: number, place: "address" | "indexed"): Form {
  const transfer = { isStore: true, isIndexed: place === "indexed", width };
  return { since, operands: [place, transfer.isIndexed ? "rb" : "ra"], transfer };
}

const FORMS = {
  HALT: form(1),
  MOV_RI: form(1, "rd", "integer"),
  MOV_RR: form(1, "rd", "ra"),
  ADD: form(1, "rd", "ra", "rb"),
  SUB: form(1, "rd", "ra", "rb"),
  LOAD8_ABS: load(1, 1, "address"),
  STORE8_ABS: store(1, 1, "address"),
  JMP_ABS: form(1, "target"),
  JMP_REL: form(1, "distance"),
  JZ_ABS: form(1, "target"),
  JZ_REL: form(1, "distance"),

  CMP: form(2, "ra", "rb"),
  PUSH8: form(2, "ra"),
  POP8: form(2, "rd"),
  CALL_ABS: form(2, "target"),
  RET: form(2),

  SYSCALL: form(3),
  IRET: form(3),
  FADD: form(3, "rd", "ra", "rb"),
  FSUB: form(3, "rd", "ra", "rb"),
  FMUL: form(3, "rd", "ra", "rb"),

  AND: form(4, "rd", "ra", "rb"),
  OR: form(4, "rd", "ra", "rb"),
  XOR: form(4, "rd", "ra", "rb"),
  SHL: form(4, "rd", "ra", "rb"),
  SHR: form(4, "rd", "ra", "rb"),
  LOAD16_ABS: load(4, 2, "address"),
  STORE16_ABS: store(4, 2, "address"),
  LOAD32_ABS: load(4, 4, "address"),
  STORE32_ABS: store(4, 4, "address"),
  LOAD64_ABS: load(4, 8, "address"),
  STORE64_ABS: store(4, 8, "address"),
  LOAD8_BO: load(4, 1, "indexed"),
  STORE8_BO: store(4, 1, "indexed"),
  LOAD16_BO: load(4, 2, "indexed"),
  STORE16_BO: store(4, 2, "indexed"),
  LOAD32_BO: load(4, 4, "indexed"),
  STORE32_BO: store(4, 4, "indexed"),
  LOAD64_BO: load(4, 8, "indexed"),
  STORE64_BO: store(4, 8, "indexed"),

  JMP_R: form(5, "ra"),
  JZ_R: form(5, "ra"),
  JNZ_R: form(5, "ra"),
  CALL_R: form(5, "ra"),
  SETI: form(5, "bit"),
  SETK: form(5, "bit"),
  TRAP: form(5, "vector"),
} satisfies Record<keyof typeof Opcode, Form>;

/**
 * An instruction's name.
 * @useDeclaredType
 */
export type Mnemonic = keyof typeof FORMS;

export const REGISTER_FIELDS: readonly RegisterField[] = ["rd", "ra", "rb"];

export function isRegisterField(operand: Operand): operand is RegisterField {
  return operand === "rd" || operand === "ra" || operand === "rb";
}

function toOperation(mnemonic: Mnemonic): Operation {
  const { since, operands, transfer } = FORMS[mnemonic];
  const uses = {
    rd: operands.includes("rd"),
    ra: operands.includes("ra") || operands.includes("indexed"),
    rb: operands.includes("rb"),
    imm32: !operands.every(isRegisterField),
  };
  return { opcode: Opcode[mnemonic], mnemonic, since, operands, uses, transfer };
}

export const OPERATIONS = (Object.keys(FORMS) as Mnemonic[]).map(toOperation);

/** The operation of each first byte, in any version. */
export const BY_OPCODE = Array.from({ length: 256 }, (_, byte) =>
  OPERATIONS.find(({ opcode }) => opcode === byte),
);

export function readFields(view: DataView, offset: number): Fields {
  return {
    opcode: view.getUint8(offset),
    rd: view.getUint8(offset + 1),
    ra: view.getUint8(offset + 2),
    rb: view.getUint8(offset + 3),
    imm32: view.getInt32(offset + 4, true),
  };
}

/** The highest register selector that an instruction takes. */
export function lastSelector(opcode: Opcode, version: Version): number {
  const isMove = opcode === Opcode.MOV_RI || opcode === Opcode.MOV_RR;
  return isMove && version >= Since.Stack ? FP : GENERAL_REGISTER_COUNT - 1;
}

/** The fault that keeps an instruction from running in any state, if it has one. */
export function findDefect(
  { opcode, rd, ra, rb, imm32 }: Fields,
  version: Version,
): "ILLEGAL_OPCODE" | "ILLEGAL_ENCODING" | "REG_OOB" | undefined {
  const operation = BY_OPCODE[opcode];
  if (operation === undefined || operation.since > version) return "ILLEGAL_OPCODE";
  const { uses } = operation;
  const unused =
    (uses.rd ? 0 : rd) | (uses.ra ? 0 : ra) | (uses.rb ? 0 : rb) | (uses.imm32 ? 0 : imm32);
  if (unused !== 0) return "ILLEGAL_ENCODING";
  if ((rd | ra | rb) < GENERAL_REGISTER_COUNT) return undefined;
  return Math.max(rd, ra, rb) > lastSelector(opcode, version) ? "REG_OOB" : undefined;
}

/** The instruction's operation, unless it has a defect. */
export function operationOf(fields: Fields, version: Version): Operation | undefined {
  return findDefect(fields, version) ? undefined : BY_OPCODE[fields.opcode];
}

/** The first version of the CPU that has an instruction. */
export function earliestVersion(mnemonic: Mnemonic): number {
  return FORMS[mnemonic].since;
}
