import { DecodeError, Reader } from "@vm/binary";
import { Tag, TermDecoder } from "@vm/erlang-term";
import type { ChunkInput } from "./chunks/codec.js";
import { readDebugTerm } from "./chunks/terms.js";
import type { BeamFile, Chunk, RawChunk } from "./model.js";
import { checkOnFirstUse } from "./unchecked.js";

/** A compressed term starts with the version byte, a tag and its inflated size. */
const SIZE_OFFSET = 2;
const HEADER_SIZE = SIZE_OFFSET + 4;

/** Data that inflates by more than this has its terms counted against the file's limits. */
const MAX_RATIO = 16;
/** Each term takes a byte, so this many bytes stay within the default for `maxTerms`. */
const MAX_SIZE = 2 ** 23;

/** Takes a file's debug information as bytes, and leaves its check for when it is first used. */
export class Postponement {
  #taken: { id: "Abst" | "Dbgi"; standIn: RawChunk } | undefined;

  /** A stand-in for the chunk, if it is debug information that is too small to pass a limit. */
  take({ reader, terms }: Pick<ChunkInput, "reader" | "terms">, id: string): Chunk | undefined {
    if (this.#taken || (id !== "Dbgi" && id !== "Abst")) return undefined;
    const { offset, remaining } = reader;
    if (remaining < HEADER_SIZE || reader.source[offset + 1] !== Tag.Compressed) return undefined;
    const size = reader.view.getUint32(offset + SIZE_OFFSET);
    const limit = Math.min(MAX_SIZE, MAX_RATIO * (remaining - HEADER_SIZE), terms.inflateBudget);
    if (size > limit) return undefined;
    terms.inflateBudget -= size;
    this.#taken = { id, standIn: { id: "raw", name: id, data: reader.bytes(remaining) } };
    return this.#taken.standIn;
  }

  /** Puts the check in the place of the stand-in. */
  install({ chunks }: BeamFile): void {
    if (!this.#taken) return;
    const { id, standIn } = this.#taken;
    checkOnFirstUse(chunks, chunks.indexOf(standIn), () => check(id, standIn));
  }
}

function check(id: "Abst" | "Dbgi", standIn: RawChunk): Chunk {
  const { data, padding } = standIn;
  try {
    const chunk = readDebugTerm(new Reader(data), new TermDecoder(), id);
    return padding ? Object.assign(chunk, { padding }) : chunk;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return { id: "raw", name: id, data, damage: error.reason, ...(padding && { padding }) };
  }
}
