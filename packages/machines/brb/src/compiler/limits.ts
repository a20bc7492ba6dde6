// A function beyond any of these is interpreted. They bound the time that compiling takes, and keep
// each function within what WebAssembly engines accept.

export const MAX_STEPS = 20_000;
export const MAX_SLOTS = 4096;
export const MAX_PARAMETERS = 200;
/** Live slots, summed over a function's steps. */
export const MAX_LIVE_ENTRIES = 4_000_000;
/** Slots times blocks. */
export const MAX_KIND_ENTRIES = 8_000_000;
/** Operands, and live slots at the steps that can leave compiled code, summed over a function. */
export const MAX_VALUES_HANDLED = 100_000;

// A call is inlined only within these.

export const MAX_INLINE_DEPTH = 2;
/** The steps of one callee, and of all that are inlined into one function. */
export const MAX_INLINE_STEPS = 32;
export const MAX_INLINED_STEPS = 128;

// A function beyond either of these is compiled, but keeps only its live variables.

/** Slots times steps. */
export const MAX_KEPT_ENTRIES = 250_000;
/** What keeping other variables may add to the values handled, for each step. */
export const MAX_KEPT_PER_STEP = 32;
