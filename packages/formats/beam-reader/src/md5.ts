import { md5 as algorithm } from "@noble/hashes/legacy.js";
import { unshared, type Bytes, type BytesLike } from "@vm/binary";
import { readRawChunks, significantIds } from "./significant.js";

// FunT is a count, and then entries of six words, of which the last is `oldUniq`.
const WORD_SIZE = 4;
const FUN_SIZE = 6 * WORD_SIZE;

/**
 * The 16 bytes that identify a module's code, as `beam_lib:md5` and `module_info(md5)` give them.
 * Lines, attributes, documentation and gzip do not change them, and so neither does `strip`.
 */
export function md5(bytes: BytesLike): Bytes {
  const chunks = readRawChunks(bytes);
  const hash = algorithm.create();
  for (const id of significantIds(chunks)) {
    const repeats = chunks.filter(({ name }) => name === id);
    // Of several chunks with one id, beam_lib takes the last atom table and the first of the rest.
    const chunk = repeats.at(id === "Atom" || id === "AtU8" ? -1 : 0);
    if (chunk) hash.update(id === "FunT" ? withoutOldUniqs(chunk.data) : chunk.data);
  }
  return unshared(hash.digest());
}

/** The compiler derives each `oldUniq` from this very hash, so they count as zero. */
function withoutOldUniqs(funs: Uint8Array): Uint8Array {
  const copy = funs.slice();
  for (let end = WORD_SIZE + FUN_SIZE; end <= copy.length; end += FUN_SIZE) {
    copy.fill(0, end - WORD_SIZE, end);
  }
  return copy;
}
