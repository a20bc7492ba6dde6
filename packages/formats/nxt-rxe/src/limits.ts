/** The bytes of memory that a program has. */
export const POOL_SIZE = 32768;
/** The bytes of the pool that each clump takes. */
export const CLUMP_RECORD_SIZE = 15;
/** The most clumps that the firmware loads. */
export const MAX_CLUMPS = 254;
/** The most records in the table of contents. */
export const MAX_RECORDS = 16383;
/** How deep types may nest. Real programs stay under ten. */
export const MAX_DEPTH = 64;
/** How many default values a file may hold. A full pool of bytes has a thirtieth as many. */
export const MAX_ITEMS = 1_000_000;
