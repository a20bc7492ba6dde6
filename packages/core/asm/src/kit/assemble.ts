import { Diagnostics } from "../diagnostics.js";
import { Source, type SourceInput } from "../source.js";
import { DEFAULT_DIRECTIVES, type StatementReader } from "./directives.js";
import { readExpression } from "./expressions.js";
import { Layout, type Assembled, type Target } from "./layout.js";
import { DEFAULT_SYNTAX, linesOf, TokenReader, type Syntax } from "./tokens.js";

/** The instructions and syntax of a language whose lines are `label: mnemonic operands`. */
export interface Dialect extends Target {
  /** How to read each instruction, by its mnemonic. Letter case does not matter. */
  instructions: Readonly<Record<string, StatementReader>>;
  /** Default: {@link DEFAULT_DIRECTIVES}. */
  directives?: Readonly<Record<string, StatementReader>>;
  /** Where its tokens differ from {@link DEFAULT_SYNTAX}. */
  syntax?: Partial<Syntax>;
  /** Sees each line first. It returns true if it has read the line, and else takes no token. */
  readLine?(tokens: TokenReader, layout: Layout): boolean;
}

/** Assembles a source. Throws one `SourceError` with all of its errors. */
export function assembleDialect(input: SourceInput, dialect: Dialect): Assembled {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const layout = new Layout(source, diagnostics, dialect);
  const syntax = { ...DEFAULT_SYNTAX, ...dialect.syntax };
  const readers = Object.entries({
    ...(dialect.directives ?? DEFAULT_DIRECTIVES),
    ...dialect.instructions,
  });
  const statements = new Map(readers.map(([name, read]) => [name.toLowerCase(), read]));

  for (const line of linesOf(source)) {
    const tokens = new TokenReader(source, diagnostics, syntax, line);
    diagnostics.recover(() => {
      if (!dialect.readLine?.(tokens, layout)) readStatement(tokens, layout, statements);
      tokens.end();
    });
  }
  return layout.finish();
}

function readStatement(
  tokens: TokenReader,
  layout: Layout,
  statements: Map<string, StatementReader>,
): void {
  while (!tokens.atEnd) {
    const first = tokens.name("an instruction");
    if (tokens.accept(":")) {
      layout.define(first.text, first);
      continue;
    }
    if (tokens.accept("=")) return layout.define(first.text, first, readExpression(tokens));
    tokens.offset = first.offset;
    const what = first.text.startsWith(".") ? "directive" : "instruction";
    return tokens.keyword(what, statements)(tokens, layout, first);
  }
}
