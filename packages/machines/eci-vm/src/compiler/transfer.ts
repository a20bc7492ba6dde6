// How compiled code and the engine talk, through the start of the memory.
//
// Compiled code stops by writing its registers back and recording a site. Each native call that is
// then unwound records the site of its call, so the engine can rebuild the control stack.

/** Where the fuel that is left goes when compiled code stops. */
export const FUEL_AT = 0;
/** How many bytes, half-words and words data and heap have: three numbers. */
export const HEAP_COUNTS_AT = 4;
/** How many bytes, half-words and words the stack and the reserved area have. */
export const STACK_COUNTS_AT = 16;
/** The stack's lowest address, and its place in the buffer relative to the data's. */
export const STACK_ADDRESS_AT = 28;
export const STACK_PLACE_AT = 32;
/** The place of the highest window that a callee may start in. That bounds the depth of calls. */
export const CEILING_AT = 36;
/** The place of the next record. Each is the index of a site, and the innermost comes first. */
export const TOP_AT = 40;
export const RECORDS_AT = 64;
export const RECORD_SIZE = 4;

/** What a region returns when it has stopped. After a normal return it gives the fuel. */
export const STOPPED = -1;
/** The record of a callee that has not started, so that the interpreter makes the call. */
export const DECLINED = -1;

/** Where an instruction runs, relative to the start of its region. */
export interface Context {
  /** How many windows it is above the region's first. */
  level: number;
  /** The return addresses of the inlined calls that are open. */
  returns: readonly number[];
}

/** An instruction in front of which compiled code can stop. */
export interface Site extends Context {
  address: number;
  /** The steps that have run, but have not been taken from the fuel. */
  owed: number;
  /** For a native call that is being unwound, the context of the callee's region. */
  callee?: Context;
}
