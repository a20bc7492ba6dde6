/** The bytes of a cell's value: an ordinal in the low four, a double, or the bits of a set. */
export const VALUE_SIZE = 8;

/** Where each 32-bit field of a call's record is. */
export enum CallField {
  Site = 0,
  Mp = 4,
  Floor = 8,
}

/** The bytes of a call's record. */
export const CALL_SIZE = 12;

/** Where each part of a machine starts in the one buffer that both engines work on. */
export interface Layout {
  /** How many cells there are, and how many calls can be open. The values start at byte 0. */
  size: number;
  callsAt: number;
  /** Each cell's kind is a byte. */
  kindsAt: number;
  end: number;
}

/** The layout of a stack of `size` cells. */
export function layoutOf(size: number): Layout {
  const callsAt = VALUE_SIZE * size;
  const kindsAt = callsAt + CALL_SIZE * size;
  return { size, callsAt, kindsAt, end: kindsAt + size };
}
