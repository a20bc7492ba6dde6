import { analyzeWith, Source, type Analysis, type Assembly, type SourceInput } from "@vm/asm";
import { decodeLatin1, isModel, toBytes } from "@vm/binary";
import type { Bytes, BytesLike, MappableOptions } from "@vm/binary";
import { decode } from "../decode.js";
import type { DecodedTerm } from "../decoded.js";
import { encode } from "../encode.js";
import { format } from "../format.js";
import { markDecoded } from "../mark.js";
import type { RootTerm, Term } from "../model.js";
import type { VersionOptions } from "../version.js";
import { compact, Parser } from "./parser.js";

/** A comment in one of the first two lines, by which a file says that it is not UTF-8. */
const LATIN1_COMMENT = /^(.*\r?\n)?.*%.*coding\s*[:=]\s*latin-?1\b/i;
const COMMENT_SEARCH = 512;

/** The options of {@link parse} and {@link consult}. */
export interface ParseOptions extends MappableOptions {
  /** How deep terms may nest. Default: 100,000. */
  maxDepth?: number;
}

/** The options of {@link assemble}. */
export interface AssembleOptions extends ParseOptions, VersionOptions {
  /** Whether to write the list of the text's terms, even if it has one or none. Default: false. */
  consult?: boolean;
  /** Whether to compress the term. Default: false. */
  compressed?: boolean;
}

/** What {@link assemble} returns. */
export interface TermAssembly extends Assembly {
  /** What `term_to_binary` would give. */
  bytes: Bytes;
  /** The term that the bytes hold. */
  model: RootTerm;
}

/**
 * Reads one term in Erlang's syntax, with or without its full stop. It is the inverse of `format`.
 * Bad text gets a `SourceError`. For a file of any number of terms, use {@link consult}.
 */
export function parse(input: SourceInput, options: ParseOptions = {}): DecodedTerm {
  const parser = new Parser(sourceOf(input), options.maxDepth);
  const terms = parser.readAll(true);
  if (terms.length > 1) {
    const range = { offset: terms[1].start, length: 1 };
    parser.cursor.diagnostics.error(range, "a second term starts here; consult reads them all");
  }
  parser.cursor.diagnostics.finish();
  return markDecoded(firstOf(parser, terms));
}

/** Reads terms that each end with a full stop, as `file:consult` reads `rebar.config`. */
export function consult(input: SourceInput, options: ParseOptions = {}): DecodedTerm[] {
  const parser = new Parser(sourceOf(input), options.maxDepth);
  const terms = parser.readAll(false);
  parser.cursor.diagnostics.finish();
  return terms.map(({ term }) => markDecoded(term));
}

/** Encodes the term of a text. Several terms are written as one list, with a warning. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): TermAssembly {
  const parser = new Parser(sourceOf(input), options.maxDepth);
  const { diagnostics } = parser.cursor;
  const terms = parser.readAll(!options.consult);
  if (terms.length > 1 && !options.consult) {
    const message = `the ${terms.length} terms are written as one list, which --consult asks for`;
    diagnostics.warning({ offset: terms[1].start, length: 1 }, message);
  }
  const warnings = diagnostics.finish();
  const isList = options.consult || terms.length > 1;
  const model: RootTerm = isList ? compact(terms.map(({ term }) => term)) : firstOf(parser, terms);
  if (options.compressed) model.compressed = true;
  return { bytes: encode(model, options), model, warnings };
}

/** A term as a file has it: what `format` gives, and a full stop. */
export function disassemble(term: BytesLike | Term): string {
  return `${format(isModel<Term>(term, "type") ? term : decode(term))}.\n`;
}

/** The problems of a file of terms, for an editor. It never throws. */
export function analyze(input: SourceInput): Analysis {
  return analyzeWith(input, (source) => {
    const parser = new Parser(source);
    parser.readAll(true);
    return { warnings: parser.cursor.diagnostics.finish() };
  });
}

/** A file as a source. Unlike `new Source`, this heeds a comment such as `%% coding: latin-1`. */
export function sourceOf(input: SourceInput, name?: string): Source {
  if (typeof input === "string") return new Source(input, name);
  if (isModel(input, "text")) return input;
  const bytes = toBytes(input);
  const start = decodeLatin1(bytes.subarray(0, COMMENT_SEARCH));
  return new Source(LATIN1_COMMENT.test(start) ? decodeLatin1(bytes) : bytes, name);
}

function firstOf({ cursor }: Parser, terms: { term: Term }[]): Term {
  if (terms.length > 0) return terms[0].term;
  return cursor.diagnostics.fatal({ offset: cursor.offset, length: 0 }, "the text has no term");
}
