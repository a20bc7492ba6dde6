export const ADDRESS_BITS = 12;
export const MEMORY_SIZE = 1 << ADDRESS_BITS;
export const ADDRESS_MASK = MEMORY_SIZE - 1;
/** How far all but the long instructions reach. */
export const IDX_MOD = 512;
export const MAX_PLAYERS = 4;

export const CYCLE_TO_DIE = 1536;
export const CYCLE_DELTA = 50;
export const NBR_LIVE = 21;
export const MAX_CHECKS = 10;
