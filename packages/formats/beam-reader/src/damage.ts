import { paddingFor, type DecodeError, type Reader } from "@vm/binary";
import type { Tag as TermTag } from "@vm/erlang-term";
import { CHUNK_ALIGNMENT, CHUNK_HEADER_SIZE, ID_SIZE } from "./container.js";

/** Where a chunk's content lies. */
export interface ChunkPlace {
  id: string;
  start: number;
  size: number;
}

/** The chunks that the code cannot run without. */
const REQUIRED = ["Atom", "AtU8", "Code", "ImpT", "ExpT", "FunT", "LitT"];
/** The loader takes one of these for absent if it is empty. */
const MAY_BE_EMPTY = ["FunT", "LitT"];
/** No zlib stream inflates to more than this many times its own size. */
const MAX_RATIO = 1032;
/** The version byte and the tag, which come before the size of a compressed term. */
const TERM_PREFIX = 2;
/** A copy, so that a bundle of `readModuleName` does not need the table of all tags. */
const COMPRESSED_TAG = 80 satisfies TermTag.Compressed;

/** Whether a module can be loaded whatever this chunk holds. `last` has each id's last chunk. */
export function isDispensable(place: ChunkPlace, last: Map<string, number>): boolean {
  const { id, start, size } = place;
  const isReplaced = last.get(id) !== start || (id === "Atom" && last.has("AtU8"));
  return isReplaced || !REQUIRED.includes(id) || (size === 0 && MAY_BE_EMPTY.includes(id));
}

/** Where the content of the last chunk with each id starts, from the chunk at `offset` on. */
export function findLastChunks({ source, view, end }: Reader, offset: number): Map<string, number> {
  const last = new Map<string, number>();
  for (let at = offset; at + CHUNK_HEADER_SIZE <= end;) {
    const size = view.getUint32(at + ID_SIZE);
    last.set(String.fromCharCode(...source.subarray(at, at + ID_SIZE)), at + CHUNK_HEADER_SIZE);
    at += CHUNK_HEADER_SIZE + size + paddingFor(size, CHUNK_ALIGNMENT);
  }
  return last;
}

/** Whether an error is a limit of the whole file, and not a size that the chunk cannot have. */
export function isTrueLimit({ code }: DecodeError, reader: Reader, place: ChunkPlace): boolean {
  if (code !== "limit") return false;
  const { id, start, size } = place;
  const hasSize = id === "LitT" || reader.source[start + 1] === COMPRESSED_TAG;
  const sizeAt = id === "LitT" ? 0 : TERM_PREFIX;
  return !hasSize || size < sizeAt + 4 || reader.view.getUint32(start + sizeAt) <= MAX_RATIO * size;
}
