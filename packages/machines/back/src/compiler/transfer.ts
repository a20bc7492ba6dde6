import { CELL_SIZE } from "../opcodes.js";

// The memory through which the interpreter and compiled code hand a thread to each other. A cell
// there is an integer of 64 bits.

/** The rounds that are left, as a double. */
export const ROUNDS_AT = 0;
/** Where the code stopped, and the place after the top of its stack. Each is an `i32`. */
export const PC_AT = 8;
export const TOP_AT = 12;

/** A window on the top of the thread's stack. */
export const STACK_AT = 16;
export const STACK_CELLS = 1024;

/** The loop's variables follow. Each is a cell, and then a byte that is 1 once it is bound. */
const VARIABLES_AT = STACK_AT + CELL_SIZE * STACK_CELLS;
export const IS_BOUND_OFFSET = CELL_SIZE;

/** The place of a loop's variable, by its position in the loop's list. */
export function variableAt(index: number): number {
  return VARIABLES_AT + 2 * CELL_SIZE * index;
}
