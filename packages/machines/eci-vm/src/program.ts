import { paddingFor } from "@vm/binary";

/** The address of the first byte of data. The standard fixes it. */
export const DATA_BASE_ADDRESS = 0x1000000;

/** A client as the loader sees it. `load` makes one from an ELF file. */
export interface Program {
  /** The code, from address 0. It may be any bytes. */
  code: Uint8Array;
  /** The address of the first instruction to run. Default: 0. */
  entry?: number;
  /** The initialized data, from {@link DATA_BASE_ADDRESS}. Default: none. */
  data?: Uint8Array;
  /** How many bytes of uninitialized data follow, from the next multiple of 4. Default: 0. */
  bssSize?: number;
}

/** The offset of the heap from {@link DATA_BASE_ADDRESS}. */
export function heapStartOf({ data, bssSize }: Required<Program>): number {
  return roundToWord(data.length) + roundToWord(bssSize);
}

export function roundToWord(size: number): number {
  return size + paddingFor(size, 4);
}

/** An address or a word, as messages and listings show it. */
export function hex(value: number): string {
  return `0x${(value >>> 0).toString(16)}`;
}
