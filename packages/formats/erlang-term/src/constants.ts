// These are apart from `Tag`, since a bundler cannot drop an enum from a file that it needs.

/** The first byte of every encoded term. */
export const VERSION = 131;

export const FLOAT_TEXT_SIZE = 31;
export const FUN_UNIQ_SIZE = 16;
export const RECORD_EXPORTED = 1;

/** What the old float format holds, as C's `%e` writes it and Erlang reads it. */
export const FLOAT_TEXT = /^[+-]?\d+\.\d+(e[+-]?\d+)?(?=\0|$)/i;
