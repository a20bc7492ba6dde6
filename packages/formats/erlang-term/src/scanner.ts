import { DecodeError, type Reader } from "@vm/binary";
import { Identities } from "./identity.js";
import { readLeaf } from "./leaf-reader.js";
import type { Term } from "./model.js";
import { Tag } from "./tags.js";

/** The scanner recurses, except into a tuple's last element. It gives up before the stack does. */
const MAX_RECURSION = 500;
const UNSURE = -1;

/**
 * Proves a term valid without building it, which is several times faster. It knows the common
 * cases only: for anything else, valid or not, it is unsure, and the tree reader decides.
 */
export class Scanner {
  readonly #reader: Reader;
  readonly #maxDepth: number;
  #terms = 1;

  private constructor(reader: Reader, maxDepth: number) {
    this.#reader = reader;
    this.#maxDepth = maxDepth;
  }

  /** Moves past a valid term and returns how many terms it has. If unsure, it does not move. */
  static scan(reader: Reader, maxDepth: number, maxTerms: number): number | undefined {
    const start = reader.offset;
    const scanner = new Scanner(reader, maxDepth);
    const end = scanner.#skip(start, 1, 0, 0);
    const isValid = end !== UNSURE && end <= reader.end && scanner.#terms <= maxTerms;
    reader.offset = isValid ? end : start;
    return isValid ? scanner.#terms : undefined;
  }

  /** The offset after `count` terms. */
  #skip(offset: number, count: number, depth: number, recursion: number): number {
    if (recursion > MAX_RECURSION) return UNSURE;
    const { source, view, end } = this.#reader;
    while (count > 0) {
      if (offset >= end || offset === UNSURE || depth >= this.#maxDepth) return UNSURE;
      count--;
      const tag: Tag = source[offset];
      if (tag === Tag.SmallTuple && offset + 1 < end) {
        const arity = source[offset + 1];
        this.#terms += arity;
        offset += 2;
        if (count === 0) {
          count = arity;
          depth++;
        } else {
          offset = this.#skip(offset, arity, depth + 1, recursion + 1);
        }
      } else if (tag === Tag.SmallInteger) {
        offset += 2;
      } else if (tag === Tag.Atom && offset + 2 < end && source[offset + 1] === 0) {
        offset += 3 + source[offset + 2];
      } else if (tag === Tag.SmallAtomUtf8 && isAsciiName(source, offset + 2, end)) {
        offset += 2 + source[offset + 1];
      } else if (tag === Tag.Integer) {
        offset += 5;
      } else if (tag === Tag.String && offset + 2 < end) {
        offset += 3 + view.getUint16(offset + 1);
      } else if (tag === Tag.Binary && offset + 4 < end) {
        offset = Math.min(end + 1, offset + 5 + view.getUint32(offset + 1));
      } else if (tag === Tag.Nil) {
        offset += 1;
      } else if (tag === Tag.List && offset + 4 < end) {
        const length = view.getUint32(offset + 1) + 1;
        this.#terms += length;
        offset = this.#skip(offset + 5, length, depth + 1, recursion + 1);
      } else if (tag === Tag.Map && offset + 4 < end) {
        offset = this.#skipMap(offset + 5, view.getUint32(offset + 1), depth + 1, recursion + 1);
      } else {
        offset = this.#leaf(offset) ? this.#reader.offset : UNSURE;
      }
    }
    return offset;
  }

  #skipMap(offset: number, size: number, depth: number, recursion: number): number {
    const keys: Term[] = [];
    this.#terms += 2 * size;
    while (keys.length < size) {
      const key = offset === UNSURE ? undefined : this.#leaf(offset);
      if (!key) return UNSURE;
      keys.push(key);
      offset = this.#skip(this.#reader.offset, 1, depth, recursion);
    }
    return new Identities().findDuplicate(keys) < 0 ? offset : UNSURE;
  }

  #leaf(offset: number): Term | undefined {
    const reader = this.#reader;
    reader.offset = offset;
    try {
      return readLeaf(reader, reader.u8());
    } catch (error) {
      if (error instanceof DecodeError) return undefined;
      throw error;
    }
  }
}

/** Whether the name whose length is the byte before `start` is ASCII, and so valid UTF-8. */
function isAsciiName(source: Uint8Array, start: number, end: number): boolean {
  if (start > end || start + source[start - 1] > end) return false;
  let bits = 0;
  for (let at = start + source[start - 1] - 1; at >= start; at--) bits |= source[at];
  return bits < 0x80;
}
