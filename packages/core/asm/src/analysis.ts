import { SourceError, type Diagnostic } from "./diagnostics.js";
import { Source, type SourceInput } from "./source.js";
import { SymbolIndex, type SourceSymbol } from "./symbol-index.js";

/** What an editor needs to know of a source, right or wrong. Every `analyze` returns one. */
export interface Analysis {
  /** The errors and warnings, in the order of the text. */
  diagnostics: Diagnostic[];
  /** The names that the source defines, in the order of their first definitions. */
  symbols: SourceSymbol[];
}

/**
 * Makes an `analyze` out of an assembler. The assembler is given a source that keeps the names
 * which it reports to its `Diagnostics`, and whatever it throws becomes a diagnostic.
 */
export function analyzeWith(
  input: SourceInput,
  assemble: (source: Source) => { warnings: Diagnostic[] },
): Analysis {
  let index: SymbolIndex | undefined;
  let diagnostics: Diagnostic[];
  try {
    const { text, name, firstLine } = Source.from(input);
    const source = new Source(text, name, firstLine);
    source.symbols = index = new SymbolIndex(source);
    diagnostics = assemble(source).warnings;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    diagnostics =
      error instanceof SourceError ? error.diagnostics : [{ severity: "error", message }];
  }
  return { diagnostics, symbols: index?.list() ?? [] };
}
