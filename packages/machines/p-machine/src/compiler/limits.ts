// What lies beyond one of these is left to the interpreter, or to a region of its own. They bound
// the time that compiling takes, and the native stack that compiled code uses.

/** The most static links that one instruction may follow. */
export const MAX_LEVEL = 16;
/** The most targets of an `xjp`, and how far ahead they are looked for. */
export const MAX_TARGETS = 256;
export const MAX_TABLE_DISTANCE = 1024;
/** How many blocks may start at one instruction, in other regions or with another stack. */
export const MAX_VERSIONS = 3;
/** A size counts instructions and their targets, and this much for each static link followed. */
export const LINK_SIZE = 3;
export const MAX_BLOCK_SIZE = 64;
export const MAX_REGION_SIZE = 1000;
export const MAX_TOTAL_SIZE = 25_000;
/** What a function adds to the total, besides its instructions. */
export const FUNCTION_SIZE = 24;
/** The bytes of native stack that calls may take before the code stops, and starts again from the top. */
export const MAX_NATIVE_STACK = 256 * 1024;
