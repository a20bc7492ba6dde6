import type { BeamFile, Chunk } from "./model.js";
import { OPCODES, type OpName } from "./opcodes.js";
import { withoutUnchecked } from "./unchecked.js";

const OLDEST_RELEASE = 12;

/** The first instruction that each release added. */
const FIRST_OPCODES: [release: number, op: OpName][] = [
  [13, "on_load"],
  [14, "recv_mark"],
  [15, "line"],
  [17, "put_map_assoc"],
  [20, "is_tagged_tuple"],
  [21, "build_stacktrace"],
  [22, "put_tuple2"],
  [23, "swap"],
  [24, "make_fun3"],
  [25, "bs_create_bin"],
  [26, "update_record"],
  [27, "executable_line"],
  [28, "debug_line"],
  [29, "bif3"],
];

/** The first release that writes each version of the `Type` chunk. */
const TYPE_VERSIONS: Partial<Record<number, number>> = { 1: 25, 2: 26, 3: 27, 4: 29 };

/**
 * The earliest OTP release that can have written the file, from 12 for R12. It goes by what the
 * file uses, because a stripped file records no compiler version, and others record a wrong one.
 */
export function earliestRelease(file: BeamFile): number {
  const chunks = withoutUnchecked(file.chunks);
  return chunks.reduce((found, chunk) => Math.max(found, releaseOf(chunk)), OLDEST_RELEASE);
}

function releaseOf(chunk: Chunk): number {
  switch (chunk.id) {
    case "Code":
      return FIRST_OPCODES.findLast(([, op]) => OPCODES[op][0] <= chunk.opcodeMax)?.[0] ?? 0;
    case "AtU8":
      return chunk.compactLengths ? 28 : 20;
    case "LitT":
      return chunk.compressed ? 0 : 28;
    case "Type":
      return TYPE_VERSIONS[chunk.version] ?? 0;
    default:
      return 0;
  }
}
