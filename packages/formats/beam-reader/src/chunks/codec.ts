import type { Reader, Writer } from "@vm/binary";
import type { TermDecoder } from "@vm/erlang-term";
import type { CompactReader, CompactWriter } from "../compact.js";
import type { Chunk } from "../model.js";
import type { HighestIndex } from "../references.js";

/** What reading a chunk needs if it holds no terms. */
export interface TableInput {
  /** Ends where the chunk does. */
  reader: Reader;
  compact: CompactReader;
  atoms: HighestIndex;
  literals: HighestIndex;
}

export interface ChunkInput extends TableInput {
  /** All chunks of a file share it, and so its limits. */
  terms: TermDecoder;
}

export interface ChunkOutput {
  writer: Writer;
  compact: CompactWriter;
}

/** Both directions for the content of one kind of chunk. */
export interface ChunkCodec<C extends Chunk, Input = ChunkInput> {
  /** Whether the content has a layout that `read` knows. If not, the chunk stays raw. */
  knows?(reader: Reader): boolean;
  read(input: Input, id: C["id"]): C;
  write(output: ChunkOutput, chunk: C): void;
}

/** For a chunk that starts with a 32-bit version. One too short to have it is left to fail. */
export function knowsVersions(...versions: number[]): (reader: Reader) => boolean {
  return (reader) =>
    reader.remaining < 4 || versions.includes(reader.view.getUint32(reader.offset));
}
