import { At, CELL_SIZE } from "./layout.js";

// What lies beyond one of these is left to the interpreter. They bound the time that compiling
// takes and the native stack, and keep every count within 32 bits.

export const MAX_RULES = 8 * (At.Stack - At.Agenda);
/** The predicates in the bodies of all rules. */
export const MAX_RULE_BODIES = 16_384;
/** Instructions, cases and fields of axioms in one piece. V8 takes far more than its share for more. */
export const MAX_PIECE_SIZE = 2000;
/** Bytes of WebAssembly for all of a program's code. */
export const MAX_MODULE_SIZE = 2 ** 20;
/** How deep blocks and calls nest, and how many parts of a fact one `iter` tests. */
export const MAX_BLOCK_DEPTH = 32;
export const MAX_CALL_DEPTH = 100;
export const MAX_PROBES = 32;
export const MAX_STACK_CELLS = (At.Pool - At.Stack) / CELL_SIZE;
export const MAX_VALUE_SIZE = 2 ** 20;
/** The most facts, and the most cells. */
export const MAX_COUNT = 2 ** 30;
/** The most steps of one run. */
export const MAX_FUEL = 2 ** 26;

/**
 * Compiled code has no indexes. It leaves a search to the interpreter, which has, once it has looked
 * in vain at this many facts for each step, and so many more.
 */
export const MISSES_PER_STEP = 16;
export const FREE_MISSES = 20_000;

/** A run may allocate this many times what it starts with, and at least so many bytes. */
export const HEAP_GROWTH = 2;
export const MIN_HEAP_ROOM = 8 * 2 ** 20;
export const MAX_HEAP_SIZE = 2 ** 30;
export const MIN_MEMORY_SIZE = 2 ** 18;
