import { Diagnostics, parseJsonTree, Source, type SourceInput } from "@vm/asm";
import { check } from "./check.js";
import { noteJsonSymbols } from "./json-symbols.js";
import type { Program } from "./program.js";
import { readJson } from "./read-json.js";
import { readText } from "./read-text.js";

/**
 * Reads a Bril program, as text or as JSON, with every 64-bit literal exact.
 * Throws a `SourceError` that lists all of its mistakes.
 */
export function parse(input: SourceInput): Program {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const json = /^\s*[{[]/.test(source.text) ? parseJsonTree(source) : undefined;
  if (json && source.symbols) noteJsonSymbols(json, source.text, source.symbols);
  const functions = json ? readJson(json, diagnostics) : readText(source.text, diagnostics);
  const program = { functions, source };
  check(program, diagnostics);
  return program;
}
