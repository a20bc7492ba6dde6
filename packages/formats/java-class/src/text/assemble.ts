import { analyzeWith, Diagnostics, Source } from "@vm/asm";
import type { Analysis, ProgramAssembly, SourceInput } from "@vm/asm";
import { DecodeError, EncodeError, type Bytes, type Span } from "@vm/binary";
import { decode } from "../decode.js";
import { encodeAsStated } from "../encode.js";
import type { Hierarchy } from "../hierarchy/hierarchy.js";
import { MAX_DEPTH } from "../limits.js";
import type { DecodedClassFile } from "../model/index.js";
import { Completer } from "./complete.js";
import { checkDeclarations } from "./declarations.js";
import { readClass, type StatedClass } from "./read-class.js";
import { sourceMapOf } from "./source-map.js";

/** The options of {@link assemble} and {@link analyze}. */
export interface AssembleOptions {
  /** The classes whose types may meet in a computed frame. Default: only the source's own class. */
  hierarchy?: Hierarchy;
}

/**
 * Assembles the source of one class. Throws a `SourceError` that has every problem. An address in
 * the source map is an offset in the class file.
 */
export function assemble(
  input: SourceInput,
  { hierarchy }: AssembleOptions = {},
): ProgramAssembly<DecodedClassFile> {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const stated = readClass(source, diagnostics);
  // Code that lacks a wrong line would only get errors that follow from that one.
  diagnostics.finish();

  checkDeclarations(stated, diagnostics);
  const completer = new Completer(stated, diagnostics, hierarchy);
  for (const code of stated.codes) completer.complete(code);
  diagnostics.finish();

  const spans: Span[] = [];
  const { bytes, model } = write(stated, diagnostics, spans);
  const sourceMap = sourceMapOf(source, stated, model, spans);
  return { bytes, model, sourceMap, warnings: diagnostics.finish() };
}

/** The errors, warnings and names of a source, however wrong it is. It never throws. */
export function analyze(input: SourceInput, options: AssembleOptions = {}): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}

function write(
  { file, places }: StatedClass,
  diagnostics: Diagnostics,
  spans: Span[],
): { bytes: Bytes; model: DecodedClassFile } {
  try {
    const bytes = encodeAsStated(file);
    const options = { maxDepth: MAX_DEPTH, warnings: [] };
    // Spans for every instruction would be slow to make, and those of each method's code will do.
    decode(bytes, { ...options, spans });
    return { bytes, model: decode(bytes, { ...options, instructions: true }) };
  } catch (error) {
    if (!(error instanceof EncodeError || error instanceof DecodeError)) throw error;
    return diagnostics.fatal(places.along(file, error.path), error.reason);
  }
}
