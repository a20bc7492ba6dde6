import { DecodeError, type BytesLike } from "@vm/binary";
import { CHUNK_HEADER_SIZE, ID_SIZE } from "./container.js";
import type { RawChunk } from "./model.js";
import { readTables } from "./queries.js";

/** The chunks that say what a module does, in the order in which `beam_lib` takes them. */
const SIGNIFICANT = [
  "Atom",
  "AtU8",
  "Code",
  "StrT",
  "ImpT",
  "ExpT",
  "FunT",
  "LitT",
  "Meta",
  "Recs",
  "DbgB",
];

/** A module has one chunk of each of these groups. */
const MANDATORY = [["AtU8", "Atom"], ["Code"], ["ExpT"], ["ImpT"], ["StrT"]];

const FIRST_CHUNK = CHUNK_HEADER_SIZE + ID_SIZE;
const VERSION_SIZE = 4;

/** A module's chunks, none of them decoded, so that those of any release can be hashed or copied. */
export function readRawChunks(bytes: BytesLike): RawChunk[] {
  const chunks = readTables(bytes, {}).chunks.filter((chunk) => chunk.id === "raw");
  const absent = MANDATORY.find((ids) => !chunks.some(({ name }) => ids.includes(name)));
  if (!absent) return chunks;
  throw new DecodeError("invalid", FIRST_CHUNK, "", `the module has no ${absent[0]} chunk`);
}

/** The ids that count for the release that wrote these chunks. */
export function significantIds(chunks: RawChunk[]): string[] {
  // OTP 28 writes version 0 of DbgB and leaves it out. OTP 29 writes version 1 and counts it.
  const debug = chunks.find(({ name }) => name === "DbgB");
  const countsDebug = debug?.data.subarray(0, VERSION_SIZE).some(Boolean);
  return SIGNIFICANT.filter((id) => id !== "DbgB" || countsDebug);
}
