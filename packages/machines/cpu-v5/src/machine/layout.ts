// The interpreter and compiled code share one buffer. The guest's 64 KiB come first.

/** The 64-bit cells that follow the guest's memory. The first 18 are R0 to R15, SP and FP. */
export enum Cell {
  Sp = 16,
  Fp,
  /** These three stand for Z, N, V and C: see flags.ts. */
  FlagRule,
  FlagResult,
  FlagOperand,
  Epc,
  Cause,
  BadAddress,
  InterruptsEnabled,
  KernelMode,
  OutputLength,
  Count,
}

export const CELL_SIZE = 8;
export const CELLS = 0x10000;
/** A byte for each slot, which is 1 if compiled code depends on what the slot holds. */
export const COMPILED_MAP = 0x10100;
/** A byte for each slot, which is 1 if the slot is known to be code. */
export const SEEN_MAP = 0x12100;
/** What the guest has printed and the host has not yet taken. */
export const OUTPUT = 0x14100;
export const OUTPUT_SIZE = 0x2000;
export const TOTAL_SIZE = 0x16100;

/** Hardware differs in which NaN an operation gives, so every NaN result is this one. */
export const CANONICAL_NAN = 0x7ff8_0000_0000_0000n;
