import { decodeLatin1, DecodeError, Reader } from "@vm/binary";
import { hasPlainlyDistinctKeys, Identities } from "./identity.js";
import { readLeaf } from "./leaf-reader.js";
import { MAX_RECURSION } from "./limits.js";
import type { Term } from "./model.js";
import { decodeName } from "./names.js";
import { doubleAt } from "./numbers.js";
import { Tag } from "./tags.js";

/** Up to this size V8 keeps an array's bytes on its own heap, and a loop copies them soonest. */
const SMALL_BINARY = 64;
const UNSURE = /* @__PURE__ */ new Error("unsure");

/**
 * Builds a term several times faster than the tree reader, by keeping no paths or spans. It knows
 * the common cases only: for anything else, valid or not, it is unsure, and the tree reader decides.
 */
export class QuickReader {
  /** The next byte. It may pass the end, which is checked for once the term is whole. */
  offset: number;
  /** How many terms have been announced. */
  terms = 1;
  private readonly source: Uint8Array;
  private readonly end: number;
  private readonly maxTerms: number;
  private identities: Identities | undefined = undefined;
  private reader: Reader | undefined = undefined;

  constructor(source: Uint8Array, start: number, end: number, maxTerms: number) {
    this.source = source;
    this.offset = start;
    this.end = end;
    // Each term takes a byte at least, which bounds what a file can make this allocate.
    this.maxTerms = Math.min(maxTerms, end - start);
  }

  /** The term, or undefined if unsure. */
  read(maxDepth: number): Term | undefined {
    try {
      const term = this.term(Math.min(maxDepth, MAX_RECURSION));
      return this.offset <= this.end && this.terms <= this.maxTerms ? term : undefined;
    } catch (error) {
      if (error === UNSURE || error instanceof DecodeError) return undefined;
      throw error;
    }
  }

  private term(levels: number): Term {
    const { source, offset } = this;
    const tag: Tag = source[offset];
    switch (tag) {
      case Tag.SmallInteger:
        this.offset = offset + 2;
        return { type: "integer", value: source[offset + 1] };
      case Tag.SmallTuple:
        this.offset = offset + 2;
        return { type: "tuple", elements: this.children(source[offset + 1], levels) };
      case Tag.Atom:
        if (source[offset + 1] !== 0) return this.leaf();
        return { type: "atom", value: this.name(offset + 3, false), tag };
      case Tag.SmallAtomUtf8:
        return { type: "atom", value: this.name(offset + 2, true) };
      case Tag.Nil:
        this.offset = offset + 1;
        return { type: "list", elements: [] };
      case Tag.List:
        return this.list(levels);
      default:
        return this.lessCommon(tag, levels);
    }
  }

  private lessCommon(tag: Tag, levels: number): Term {
    const { source, offset } = this;
    switch (tag) {
      case Tag.Integer: {
        const value = this.word();
        return value >>> 8 === 0 ? { type: "integer", value, tag } : { type: "integer", value };
      }
      case Tag.String: {
        const end = this.moveTo(offset + 3 + ((source[offset + 1] << 8) | source[offset + 2]));
        return { type: "string", value: decodeLatin1(source, offset + 3, end) };
      }
      case Tag.Binary:
        return { type: "binary", value: this.bytes(this.word() >>> 0) };
      case Tag.NewFloat:
        return { type: "float", value: this.float() };
      case Tag.LargeTuple: {
        const elements = this.children(this.word() >>> 0, levels);
        return elements.length > 0xff
          ? { type: "tuple", elements }
          : { type: "tuple", elements, tag };
      }
      case Tag.Map:
        return this.map(levels);
      default:
        return this.leaf();
    }
  }

  private children(count: number, levels: number): Term[] {
    this.announce(count, levels);
    const children = new Array<Term>(count);
    for (let index = 0; index < count; index++) children[index] = this.term(levels - 1);
    return children;
  }

  private list(levels: number): Term {
    const elements = this.children(this.word() >>> 0, levels);
    this.terms++;
    if (elements.length === 0) throw UNSURE;
    if (this.source[this.offset] !== Tag.Nil) {
      return { type: "list", elements, tail: this.term(levels - 1) };
    }
    this.offset++;
    return { type: "list", elements };
  }

  private map(levels: number): Term {
    const size = this.word() >>> 0;
    this.announce(2 * size, levels);
    const entries = new Array<[Term, Term]>(size);
    for (let index = 0; index < size; index++) {
      entries[index] = [this.term(levels - 1), this.term(levels - 1)];
    }
    if (hasPlainlyDistinctKeys(entries)) return { type: "map", entries };
    this.moveTo(this.offset);
    this.identities ??= new Identities();
    if (this.identities.findDuplicate(entries.map(([key]) => key)) >= 0) throw UNSURE;
    return { type: "map", entries };
  }

  private announce(count: number, levels: number): void {
    this.terms += count;
    if (!(this.terms <= this.maxTerms && levels > 0)) throw UNSURE;
  }

  /** A name whose length is the byte before `start`. */
  private name(start: number, isUtf8: boolean): string {
    const end = this.moveTo(start + this.source[start - 1]);
    const name = decodeName(this.source, start, end, isUtf8);
    if (name === undefined) throw UNSURE;
    return name;
  }

  /** Moves past a tag and the signed 32 bits after it. */
  private word(): number {
    const { source, offset } = this;
    this.offset = offset + 5;
    const high = (source[offset + 1] << 24) | (source[offset + 2] << 16);
    return high | (source[offset + 3] << 8) | source[offset + 4];
  }

  private float(): number {
    const { source, offset } = this;
    this.offset = offset + 9;
    const value = doubleAt(source, offset + 1);
    if (!Number.isFinite(value)) throw UNSURE;
    return value;
  }

  private bytes(size: number): Uint8Array {
    const { source, offset } = this;
    const end = this.moveTo(offset + size);
    if (size > SMALL_BINARY) return new Uint8Array(source.subarray(offset, end));
    const bytes = new Uint8Array(size);
    for (let index = 0; index < size; index++) bytes[index] = source[offset + index];
    return bytes;
  }

  private leaf(): Term {
    const reader = (this.reader ??= new Reader(this.source));
    reader.offset = this.offset;
    reader.end = this.end;
    const term = readLeaf(reader, reader.u8());
    this.offset = reader.offset;
    return term;
  }

  private moveTo(offset: number): number {
    if (!(offset <= this.end)) throw UNSURE;
    return (this.offset = offset);
  }
}
