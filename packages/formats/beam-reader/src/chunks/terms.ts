import type { Reader, Writer } from "@vm/binary";
import { zlib } from "@vm/compression";
import { decode as decodeTerm, writeTerm, type RootTerm, type TermDecoder } from "@vm/erlang-term";
import type { LiteralChunk, TermChunk } from "../model.js";
import type { ChunkCodec } from "./codec.js";

/** A size, the version byte and a tag. */
const SMALLEST_LITERAL = 6;
const ENCRYPTED = 0;
const ALREADY_CHECKED = { maxDepth: Infinity, maxTerms: Infinity, maxInflatedSize: Infinity };

export const termChunk: ChunkCodec<TermChunk> = {
  read({ reader, terms }, id) {
    return reader.remaining === 0
      ? { id }
      : { id, term: reader.field("term", () => terms.readToEnd(reader)) };
  },

  write({ writer }, { term }) {
    if (term) writer.field("term", () => writeTerm(writer, term));
  },
};

const DEFERRED = Symbol("deferred term");

/** A term's bytes until it is first used or replaced, and then the term. */
interface Deferred {
  bytes?: Uint8Array;
  term?: RootTerm;
}

// One accessor serves every chunk. V8 puts a closure's in its old generation, where it would keep
// the whole tree alive long after the chunk is gone, which makes collecting garbage slow.
const DEFERRED_TERM: PropertyDescriptor & ThisType<{ [DEFERRED]: Deferred }> = {
  enumerable: true,
  configurable: true,
  get() {
    const deferred = this[DEFERRED];
    if (deferred.bytes) deferred.term = decodeTerm(deferred.bytes, ALREADY_CHECKED);
    deferred.bytes = undefined;
    return deferred.term;
  },
  set(term: RootTerm | undefined) {
    Object.assign(this[DEFERRED], { bytes: undefined, term });
  },
};

export const debugTermChunk: ChunkCodec<TermChunk> = {
  ...termChunk,
  knows: (reader) => reader.remaining === 0 || reader.source[reader.offset] !== ENCRYPTED,

  read(input, id) {
    const { reader, terms } = input;
    if (reader.remaining === 0 || reader.spans) return termChunk.read(input, id);
    return readDebugTerm(reader, terms, id);
  },
};

/**
 * Debug information is most of a file's terms, and few callers look at it. It is checked now, so
 * that reading `term` never fails, but its tree is built when `term` is first used.
 */
export function readDebugTerm(reader: Reader, terms: TermDecoder, id: TermChunk["id"]): TermChunk {
  const bytes = reader.source.slice(reader.offset, reader.end);
  reader.field("term", () => terms.skip(reader));
  reader.offset = reader.end;

  const deferred: Deferred = { bytes };
  return Object.defineProperties({ id }, { term: DEFERRED_TERM, [DEFERRED]: { value: deferred } });
}

export const literalChunk: ChunkCodec<LiteralChunk> = {
  read({ reader, terms }, id) {
    const size = reader.u32("inflatedSize");
    if (size === 0) return { id, literals: readLiterals(reader, terms) };
    const { value, stream } = terms.readCompressed(reader, size, (inner) =>
      readLiterals(inner, terms),
    );
    return { id, literals: value, compressed: stream };
  },

  write({ writer }, { literals, compressed }) {
    const table = writer.nested((inner) => writeLiterals(inner, literals));
    writer.u32(compressed ? table.length : 0);
    writer.bytes(compressed ? zlib(table, compressed) : table);
  },
};

function readLiterals(reader: Reader, terms: TermDecoder): RootTerm[] {
  return reader.list("literals", reader.u32("count"), SMALLEST_LITERAL, () =>
    reader.region(reader.u32("size"), () => terms.readToEnd(reader)),
  );
}

function writeLiterals(writer: Writer, literals: RootTerm[]): void {
  writer.u32(literals.length, "literals");
  writer.list("literals", literals, (_, term) => writer.sized32(() => writeTerm(writer, term)));
}
