import type { SymbolIndex } from "@vm/asm";
import { Action, Kind, tokenSet } from "../tokens.js";
import { labelKey, mnemonicOf, type Parser } from "./parser.js";
import type { Statement, Word } from "./statement.js";
import type { Variable } from "./variables.js";

const DECLARATIONS = new Map<string, Variable["space"]>([
  ["DATB", "bytes"],
  ["DATW", "words"],
]);

/**
 * Reports where the listing's labels, variables and devices are defined and used. It goes by the
 * sigils, so it also covers a statement that has an error. An inserted listing has no index.
 */
export function reportSymbols(parser: Parser): void {
  for (const { statement, section } of parser.statements) {
    const { symbols } = statement.source;
    if (!symbols) continue;
    reportDefinition(symbols, parser, statement, section);
    reportUses(symbols, parser, statement, section);
  }
}

function reportDefinition(
  symbols: SymbolIndex,
  { bytes, words }: Parser,
  { head, operands }: Statement,
  section: number,
): void {
  const space = DECLARATIONS.get(head.text);
  const [first, third] = [operands.at(0), operands.at(2)];
  if (head.text.startsWith(":")) {
    const name = nameIn(head, /^::?(.*)/s);
    if (name.text) symbols.define(name, name.text, "label", scopeOf(head, section));
  } else if (space && first && first.text !== "*") {
    const isInBoth = bytes.has(first.text) && words.has(first.text);
    symbols.define(first, first.text, "variable", isInBoth ? space : undefined);
  } else if (head.text === "DEVICE" && third) {
    symbols.define(third, third.text, "constant");
  }
}

function reportUses(
  symbols: SymbolIndex,
  { labels, devices }: Parser,
  statement: Statement,
  section: number,
): void {
  for (const [position, word] of statement.operands.entries()) {
    if (word.text.startsWith("@")) {
      const name = nameIn(word, /^@(.*)/s);
      symbols.use(name, name.text, spaceAt(statement, position), "variable");
    } else if (word.text.startsWith("%") && word.text.includes(":")) {
      const name = nameIn(word, /^%([^:]*)/);
      symbols.use(name, devices.spellingOf(name.text) ?? name.text, undefined, "constant");
    } else if (labels.get(labelKey(word.text, section))?.source === statement.source) {
      const name = nameIn(word, /^::?(.*)/s);
      symbols.use(name, name.text, scopeOf(word, section), "label");
    }
  }
}

/** A word's name without its sigil. `pattern` matches the sigil, and then the name as a group. */
function nameIn(word: Word, pattern: RegExp): Word {
  const [whole, text] = pattern.exec(word.text) ?? ["", ""];
  return { text, offset: word.offset + whole.length - text.length, length: text.length };
}

function scopeOf(label: Word, section: number): string | undefined {
  return label.text.startsWith("::") ? undefined : `section ${section}`;
}

/** The space of the variable that a token takes at a position, if it takes one. */
function spaceAt({ head }: Statement, position: number): Variable["space"] | undefined {
  const forms = tokenSet("edpy").byMnemonic.get(mnemonicOf(head)) ?? [];
  const kinds = forms
    .filter(({ action }) => action !== Action.Mismatch)
    .map(({ slots }) => slots.at(position)?.kind);
  if (kinds.includes(Kind.ByteVariable)) return "bytes";
  return kinds.includes(Kind.WordVariable) ? "words" : undefined;
}
