/** What one decode may cost. */
export interface Limits {
  /** How deep terms may nest. A list's length and tail are not depth. Default: 100,000. */
  maxDepth: number;
  /**
   * How many terms may be read in all. Default: 10,000,000, and in compressed data no more than
   * about 2 million and 16 for each compressed byte.
   */
  maxTerms: number;
  /** How many bytes compressed data may inflate to in all. Default: 64 MiB. */
  maxInflatedSize: number;
}

/** The limits that apply unless an option replaces them. */
export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxDepth: 100_000,
  maxTerms: 10_000_000,
  maxInflatedSize: 64 * 2 ** 20,
};

/** Erlang's own limit, in characters. */
export const MAX_ATOM_LENGTH = 255;

/** The largest magnitude that a 64-bit Erlang holds, in bytes. */
export const MAX_INTEGER_SIZE = 4 * 2 ** 20;

/** A term nested deeper than this has no span of its own. */
export const MAX_SPAN_DEPTH = 12;

/** How deep the quick readers and writers recurse. They give up well before the stack does. */
export const MAX_RECURSION = 1000;

/** The largest packet that a stream's decoder holds, unless `maxPacketSize` says otherwise. */
export const MAX_PACKET_SIZE = 64 * 2 ** 20;

/** The bytes that a text's binaries may have, since `<<0:Size>>` is short for any size. */
export const PARSED_BYTES = 2 ** 24;
/** What each character of the text adds to that. */
export const PARSED_BYTES_EACH = 16;
