export { analyzeWith, type Analysis } from "./analysis.js";
export {
  Diagnostics,
  formatDiagnostic,
  MAX_ERRORS,
  SourceError,
  type Assembly,
  type Diagnostic,
  type DiagnosticLocation,
} from "./diagnostics.js";
export { parseJson, parseJsonTree, type JsonContent, type JsonNode } from "./json.js";
export { replaceRows, type RowSyntax } from "./rows.js";
export { isText, sampleText } from "./sample.js";
export { originalOr, withOriginal } from "./saved.js";
export { Source, type Position, type Range, type SourceInput } from "./source.js";
export { SourceMapBuilder, type ProgramAssembly, type SourceMap } from "./source-map.js";
export { suggest } from "./suggest.js";
export type { SourceSymbol, SymbolIndex, SymbolKind, SymbolLocation } from "./symbol-index.js";
export { decodeText, describeCharacter, escapeControls } from "./text.js";
export { countOf } from "./wording.js";

export { assembleDialect, type Dialect } from "./kit/assemble.js";
export {
  dataDirective,
  DEFAULT_DIRECTIVES,
  sectionDirective,
  type StatementReader,
} from "./kit/directives.js";
export {
  expressionOf,
  readExpression,
  type Expression,
  type ExpressionTerm,
  type SymbolUse,
} from "./kit/expressions.js";
export {
  Layout,
  type Assembled,
  type Form,
  type PlacedStatement,
  type Section,
  type Target,
} from "./kit/layout.js";
export { formatListing, sourceMapOf } from "./kit/listing.js";
export type { Place } from "./kit/place.js";
export { DEFAULT_SYNTAX, linesOf, TokenReader, type Syntax, type Token } from "./kit/tokens.js";

export {
  completionsAt,
  definitionAt,
  helpAt,
  type AnalyzedSource,
  type Completions,
  type Explanation,
  type Help,
} from "./editing/assist.js";
export { describeDialect, type DialectGrammar } from "./editing/kit-terms.js";
export { describeLines, lastLineOf, type LineGrammar } from "./editing/lines.js";
export {
  findTerm,
  namesOf,
  termOf,
  termsOf,
  type Naming,
  type NamingOptions,
  type Offer,
  type Term,
  type TermKind,
  type TermRow,
  type Vocabulary,
} from "./editing/vocabulary.js";
