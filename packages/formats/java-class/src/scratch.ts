import type { Bytes } from "@vm/binary";
import { MAX_CODE_LENGTH, MAX_POOL_COUNT } from "./limits.js";
import { createTables, type PoolTables } from "./pool/pool-index.js";

/** Memory that `encode` uses again, since allocating it costs more than encoding a small class. */
export interface Scratch {
  pool: Bytes;
  body: Bytes;
  tables: PoolTables;
  /** For each `pc` of the method that is being written, its offset plus one, or else 0. */
  labels: Int32Array;
}

/** All but a few classes fit. A larger one gets memory of its own, which is not kept. */
const BUFFER_SIZE = 2 ** 17;

let spare: Scratch | undefined;

/** Lends the memory for the length of a call. A call within that one gets other memory. */
export function withScratch<Result>(work: (scratch: Scratch) => Result): Result {
  const scratch = spare ?? {
    pool: new Uint8Array(BUFFER_SIZE),
    body: new Uint8Array(BUFFER_SIZE),
    tables: createTables(MAX_POOL_COUNT),
    labels: new Int32Array(MAX_CODE_LENGTH + 1),
  };
  spare = undefined;
  const result = work(scratch);
  // After an error the labels may not have been cleared, so the memory is not kept.
  spare = scratch;
  return result;
}

/** Sets a number of `size` bytes that was passed over, and has been checked. */
export function setNumber(bytes: Bytes, at: number, size: 2 | 4, value: number): void {
  if (size === 4) {
    bytes[at] = value >> 24;
    bytes[at + 1] = value >> 16;
  }
  bytes[at + size - 2] = value >> 8;
  bytes[at + size - 1] = value;
}
