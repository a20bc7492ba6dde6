import { integerOption } from "@vm/machine";

/** A version of the CPU. Each has every instruction of those before it. */
export type Version = 1 | 2 | 3 | 4 | 5;

/** The option that every function of this package takes. */
export interface CpuOptions {
  /** The version of the CPU, from 1 to 5. Default: 5. */
  cpu?: number;
}

/** The version that brought each feature which is more than an opcode. */
export enum Since {
  Stack = 2,
  /** The vector table, the timer, the console and the flags N, V and C. */
  Traps = 3,
  Protection = 5,
}

export const NEWEST = 5;
export const MEMORY_SIZE = 0x10000;
export const ADDRESS_MASK = 0xffff;
export const INSTRUCTION_SIZE = 8;
/** The address of the last instruction that can be fetched. */
export const LAST_INSTRUCTION = 0xfff8;
/** How many instructions fit in memory. A slot is an instruction's address divided by 8. */
export const SLOT_COUNT = 0x2000;
export const RETURN_ADDRESS_SIZE = 8;

export const VECTOR_SIZE = 2;
export const VECTOR_COUNT = 128;
/** Where the vector table ends and user memory begins. */
export const USER_START = 0x0100;
/** Where user memory ends and the devices begin. */
export const MMIO_START = 0xfe00;

export enum Port {
  ConsoleOut = 0xfe00,
  ConsoleStatus = 0xfe01,
  ConsoleIn = 0xfe02,
}

export const GENERAL_REGISTER_COUNT = 16;
/** The selectors that MOV_RI and MOV_RR take besides those of R0 to R15. */
export const SP = 0x10;
export const FP = 0x11;

/** Each register's name, by its selector. */
export const REGISTER_NAMES: readonly string[] = /* @__PURE__ */ Array.from(
  { length: FP + 1 },
  (_, selector) => (selector === SP ? "SP" : selector === FP ? "FP" : `R${selector}`),
);

export function versionOf({ cpu = NEWEST }: CpuOptions): Version {
  return integerOption("cpu", cpu, 1, NEWEST) as Version;
}

export function resetAddress(version: Version): number {
  return version >= Since.Traps ? USER_START : 0;
}

export function isUserAddress(address: number): boolean {
  return address >= USER_START && address < MMIO_START;
}

export function isFetchable(address: number): boolean {
  return address >= 0 && address <= LAST_INSTRUCTION && address % INSTRUCTION_SIZE === 0;
}

/** A number as the specification writes it, such as `0x01F8`. */
export function hex(value: number | bigint, digits = 4): string {
  if (value < 0) return `-${hex(-value, digits)}`;
  return `0x${value.toString(16).toUpperCase().padStart(digits, "0")}`;
}
