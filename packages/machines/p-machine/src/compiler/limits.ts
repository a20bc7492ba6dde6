// What lies beyond one of these is left to the interpreter, or to a region of its own. They bound
// the time that compiling takes, and the native stack that compiled code uses.

/** The most static links that one instruction may follow. */
export const MAX_LEVEL = 16;
/** The most targets of an `xjp`, and how far ahead they are looked for. */
export const MAX_TARGETS = 256;
export const MAX_TABLE_DISTANCE = 1024;
/** How many blocks may start at one instruction, in other regions or with another stack. */
export const MAX_VERSIONS = 3;
/** A size counts instructions, the static links that they follow, and their targets. */
export const MAX_BLOCK_SIZE = 64;
export const MAX_REGION_SIZE = 2000;
export const MAX_TOTAL_SIZE = 100_000;
/** How many calls deep compiled code goes before it stops, and starts again from the top. */
export const MAX_DEPTH = 256;
