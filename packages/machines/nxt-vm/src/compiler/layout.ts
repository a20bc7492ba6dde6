import { POOL_SIZE } from "@vm/nxt-rxe";

/** The bytes of a cell, and of an element of an array on loan. */
export const WORD = 4;
/** How many elements can be on loan. No array has more, since each takes a byte of the pool. */
export const ARENA_LENGTH: number = POOL_SIZE;

/** Where things are in the memory that compiled code sees, in bytes. The cells start at 0. */
export interface Layout {
  /** How many steps are left of a run. */
  fuel: number;
  /** An element on its way to or from an array that is not on loan. */
  element: number;
  /** By its id, how many elements an array has on loan: all or none. */
  lengths: number;
  /** By its id, where the elements of an array on loan are. */
  addresses: number;
  /** By its index, the region that can start at an instruction, counted from 1. */
  entries: number;
  /** The elements on loan. */
  arena: number;
  /** The records of the clumps, which come last. */
  clumps: number;
}

export function layOut(cellCount: number, instructionCount: number): Layout {
  const fuel = WORD * cellCount;
  const element = fuel + WORD;
  const lengths = element + WORD;
  const addresses = lengths + WORD * cellCount;
  const entries = addresses + WORD * cellCount;
  // A clump may also be at the end of the code.
  const arena = entries + WORD * (instructionCount + 1);
  return { fuel, element, lengths, addresses, entries, arena, clumps: arena + WORD * ARENA_LENGTH };
}
