import { GuestError, type Fault } from "@vm/machine";
import { hex, INSTRUCTION_SIZE, LAST_INSTRUCTION, Since } from "../architecture.js";
import { formatInstruction } from "../format.js";
import { BY_OPCODE, findDefect, lastSelector, REGISTER_FIELDS, type Fields } from "../opcodes.js";
import { readFlags, type Flags } from "./flags.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";

/** The specification's name for a fault. */
export type FaultCode =
  "ILLEGAL_OPCODE" | "ILLEGAL_ENCODING" | "REG_OOB" | "MEM_OOB" | "PC_OOB" | "MISALIGNED";

/** The memory access that a fault is about. */
export interface MemoryAccess {
  /** The effective address. It is a `bigint` only where a `number` would be rounded. */
  address: number | bigint;
  /** The size of the access, in bytes. */
  width: number;
  /** The direction. */
  access: "READ" | "WRITE";
  /** Whether the address is a device's. */
  mmio: boolean;
}

/** The diagnostic record. The instruction's fields are zero if the fault came before its fetch. */
export interface CpuFault extends Fault, Fields, Partial<MemoryAccess> {
  /** The kind of fault. */
  code: FaultCode;
  /** `imm32` as its eight hexadecimal digits, such as `0x00000401`. */
  imm32Hex: string;
  /** The stack pointer. */
  sp: number;
  /** The frame pointer. */
  fp: number;
  /** The flags. */
  flags: Flags;
  /** The exception program counter, from v3. */
  epc?: number;
  /** How many instructions were completed before this one, from v3. */
  icount?: number;
}

/** The part of the record that the halted CPU no longer shows. */
export interface FaultDetail {
  fields: Fields;
  access: MemoryAccess | undefined;
}

const NO_FIELDS: Fields = { opcode: 0, rd: 0, ra: 0, rb: 0, imm32: 0 };

/** Halts the CPU with a fault of the instruction that is running. */
export function fault(state: State, code: FaultCode, reason: string, access?: MemoryAccess): never {
  const text = formatInstruction(state.fields, state.version);
  return halt(state, code, `${reason} (in \`${text}\`)`, state.fields, access);
}

/** Halts the CPU with a fault that comes before any instruction is fetched. */
export function faultBeforeFetch(state: State, code: FaultCode, reason: string): never {
  return halt(state, code, reason, NO_FIELDS);
}

function halt(
  state: State,
  code: FaultCode,
  reason: string,
  fields: Fields,
  access?: MemoryAccess,
): never {
  state.faultDetail = { fields: { ...fields }, access };
  throw new GuestError(code, reason);
}

/** How every fault's message reads. */
export function formatFault(code: string, pc: number, reason: string): string {
  return `${code} at ${hex(pc)}: ${reason}`;
}

/** The diagnostic record of the fault that has halted the CPU. */
export function completeRecord(state: State, summary: Fault): CpuFault {
  const { fields = NO_FIELDS, access } = state.faultDetail ?? {};
  return {
    ...summary,
    code: summary.code as FaultCode,
    ...fields,
    imm32Hex: hex(fields.imm32 >>> 0, 8),
    ...access,
    sp: state.get(Cell.Sp),
    fp: state.get(Cell.Fp),
    flags: readFlags(state),
    ...(state.version >= Since.Traps && { epc: state.get(Cell.Epc), icount: state.count }),
  };
}

/** Faults on an instruction for which `findDefect` has an answer. */
export function refuseInstruction(state: State): never {
  const { fields, version } = state;
  const operation = BY_OPCODE[fields.opcode];
  const refuse = (code: FaultCode, reason: string): never => halt(state, code, reason, fields);
  if (!operation) return refuse("ILLEGAL_OPCODE", `${hex(fields.opcode, 2)} is no opcode`);

  const { opcode, mnemonic, since, uses } = operation;
  const defect = findDefect(fields, version);
  if (defect === "ILLEGAL_OPCODE") {
    return refuse(defect, `${mnemonic} needs CPU v${since}, and this is v${version}`);
  }
  if (defect === "ILLEGAL_ENCODING") {
    const field = REGISTER_FIELDS.find((name) => !uses[name] && fields[name] !== 0) ?? "imm32";
    return refuse(defect, `${field} must be zero in ${mnemonic}, but is ${fields[field]}`);
  }
  const last = lastSelector(opcode, version);
  const field = REGISTER_FIELDS.find((name) => fields[name] > last) ?? "rb";
  return refuse("REG_OOB", `${field} must be 0 to ${last} in ${mnemonic}, but is ${fields[field]}`);
}

/** The fault for an address that cannot be fetched from. `what` says where it came from. */
export function explainTarget(
  what: string,
  target: number | bigint,
  firstCheck: "range" | "alignment",
): [code: FaultCode, reason: string] {
  const isOutside = target < 0 || target > LAST_INSTRUCTION;
  return isOutside && firstCheck === "range"
    ? ["PC_OOB", `${what} ${hex(target)} is outside 0x0000 to ${hex(LAST_INSTRUCTION)}`]
    : ["MISALIGNED", `${what} ${hex(target)} is not a multiple of ${INSTRUCTION_SIZE}`];
}
