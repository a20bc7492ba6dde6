// What lies beyond one of these is left to the interpreter, or to a region of its own. They bound
// the time that compiling takes, and the native stack that compiled code uses.

/** How many ENTERs one region may have open. */
export const MAX_LEVEL = 6;
/** How deep calls are inlined, how long an inlined function may be, and how much of a region. */
export const MAX_INLINE_DEPTH = 5;
export const MAX_INLINE_STEPS = 32;
export const MAX_INLINED_PER_REGION = 256;
/** How much a function that calls itself may have inlined, since a native call is most of its time. */
export const MAX_INLINED_IN_RECURSION = 640;
/** How much one call may have inlined, with all the calls inside it. */
export const MAX_INLINED_PER_CALL = 300;
/** How long a function's guard may be, and how much of a region all inlined guards. */
export const MAX_GUARD_STEPS = 12;
export const MAX_GUARDS_PER_REGION = 256;
/** The most targets of a SWITCH, and of a JMPR. */
export const MAX_TARGETS = 512;
export const MAX_REGION_STEPS = 2000;
export const MAX_TOTAL_STEPS = 100_000;
export const MAX_REGIONS = 10_000;
/** Bytes of WebAssembly. */
export const MAX_MODULE_SIZE = 8 * 2 ** 20;
/** How many calls deep compiled code goes before it unwinds and starts again from the top. */
export const MAX_ROOM = 512;
