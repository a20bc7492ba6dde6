import type { Dialect, State } from "./messages.js";

// "$", the opcode, the length of the data, the data, a checksum, ":". Nothing is escaped.

export const START = 0x24;
export const END = 0x3a;
export const HEADER_SIZE = 3;
export const OVERHEAD = 5;
/** The specification allows 255, but no message needs over 16, and 33 overrun the real parser. */
export const MAX_DATA = 32;

export const POSITION_SIZE = 12;
export const DIALECTS: readonly Dialect[] = ["document", "firmware"];
export const REPORT_SIZES = { document: 13, firmware: 16 };

// A report's state byte is three reserved bits, the stops C, B and A, and two bits of state.
export const STATES: readonly State[] = ["idle", "homing", "moving", "error"];
export const FIRST_STOP = 0b100;
export const RESERVED = 0b1110_0000;

/** The sum of the bytes before the checksum, and of the ":" after it. */
export function checksumOf(bytes: Uint8Array, start: number, end: number): number {
  let sum = END;
  for (let at = start; at < end; at++) sum += bytes[at];
  return sum & 0xff;
}
