import { analyzeWith, Source, type Analysis, type SourceInput } from "@vm/asm";
import type { MappableOptions } from "@vm/binary";
import { checkOptions, OptionError } from "@vm/machine";
import type { NikiAssembly } from "./emit.js";
import { assembleInstructions } from "./instructions.js";
import { compile } from "./pascal/compile.js";

/** How a source is read. */
export interface AssembleOptions extends MappableOptions {
  /** Default: Pascal if it has `begin`, `program` or `procedure`, and otherwise assembly. */
  language?: "pascal" | "assembly";
}

/** No line of assembly has one of these words, unless as a label or in a comment. */
const PASCAL = /^[^;\n]*\b(begin|program|procedure)\b(?!:)(?<!JMP\s+\w+)/im;

/** Assembles or compiles a source. Throws a `SourceError` with every error. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): NikiAssembly {
  checkOptions(options, ["language"]);
  const source = Source.from(input);
  return languageOf(source, options) === "pascal" ? compile(source) : assembleInstructions(source);
}

/** The language that a source is read as. */
export function languageOf({ text }: Source, options: AssembleOptions): "pascal" | "assembly" {
  const language: string = options.language ?? (PASCAL.test(text) ? "pascal" : "assembly");
  if (language === "pascal" || language === "assembly") return language;
  throw new OptionError(`language must be "pascal" or "assembly", but is "${language}"`);
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput, options?: AssembleOptions): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}
