import { integerOption } from "@vm/machine";

/** What a guest may use. Passing a limit is a fault. */
export interface Limits {
  /** How many calls may be open at once, `main` aside. Default: 1,000,000. */
  maxCallDepth: number;
  /** The size of all open calls, at 16 bytes a variable. Default: 256 MiB. At most 2 GiB. */
  maxStackBytes: number;
  /**
   * The size of all live allocations: 32 bytes each, plus 1 byte for a cell of `bool`, 17 for one
   * that can hold a pointer, and 9 for any other. Default: 512 MiB. At most 768 MiB.
   */
  maxHeapBytes: number;
}

const MIB = 2 ** 20;

export function resolveLimits(options: Partial<Limits>): Limits {
  const { maxCallDepth = 1_000_000, maxStackBytes = 256 * MIB, maxHeapBytes = 512 * MIB } = options;
  return {
    maxCallDepth: integerOption("maxCallDepth", maxCallDepth, 0, 50_000_000),
    maxStackBytes: integerOption("maxStackBytes", maxStackBytes, 0, 2048 * MIB),
    // With its slack and its table, the heap then stays within addresses of 31 bits.
    maxHeapBytes: integerOption("maxHeapBytes", maxHeapBytes, 0, 768 * MIB),
  };
}
