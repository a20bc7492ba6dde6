import type { SourceSymbol, SymbolKind } from "../symbol-index.js";

/** What part a word plays in its language. */
export type TermKind =
  "instruction" | "directive" | "keyword" | "register" | "type" | "function" | "constant";

/** A word that a language has built in. */
export interface Term {
  /** The word, as it is best written. */
  name: string;
  /** What part it plays. */
  kind: TermKind;
  /** Each way to write it, with a word in the place of each operand, such as `jmp label`. */
  usage: readonly string[];
  /** What it does, on one line. */
  meaning: string;
  /** Other spellings, which get its help but are not offered. */
  aliases?: readonly string[];
}

/**
 * How one of a source's own names is written at a place, or undefined if it cannot stand there.
 * `declaration` is what comes before the name in the line that defines it.
 */
export type Naming = (symbol: SourceSymbol, declaration: string) => string | undefined;

/** What may be written at a place: a word of the language, or some of the source's own names. */
export type Offer = Term | Naming;

/** The words of a language, and where each may stand. Every `vocabularyOf` returns one. */
export interface Vocabulary {
  /** Every word that is built in. */
  terms: readonly Term[];
  /** A word with any sigil, or the start of one, or a number. Only the flag `u` is kept. */
  word: RegExp;
  /** A comment, closed or not. It has no flags and no groups. */
  comment: RegExp;
  /** Quoted text, closed or not. Default: in either quotes, with backslashes, within a line. */
  quoted?: RegExp;
  /** What may follow a text, in which comments have become spaces and quoted text all `"`. */
  expect(before: string): readonly Offer[];
}

/** A term's meaning, after each list of operands that it takes, if it takes any. */
export type TermRow = string | readonly [...operands: string[], meaning: string];

/** Makes a term. */
export function termOf(kind: TermKind, name: string, row: TermRow): Term {
  const parts = typeof row === "string" ? [row] : row;
  const forms = parts.length > 1 ? parts.slice(0, -1) : [""];
  const usage = Array.from(new Set(forms), (operands) => `${name} ${operands}`.trimEnd());
  return { name, kind, usage, meaning: parts[parts.length - 1] };
}

/** Makes a term of each row of a table. */
export function termsOf(kind: TermKind, table: Readonly<Record<string, TermRow>>): Term[] {
  return Object.entries(table).map(([name, row]) => termOf(kind, name, row));
}

/** Which names {@link namesOf} offers, and how they are written. */
export interface NamingOptions {
  /** What is written before the name. Default: nothing. */
  sigil?: string;
  /** The scope that is open. Names with no scope are offered in any case. */
  scope?: string;
  /** An offset before which the name must be defined. Default: it may be defined anywhere. */
  definedBefore?: number;
}

/** Offers a source's names of one kind. */
export function namesOf(kind: SymbolKind, options: NamingOptions = {}): Naming {
  const { sigil = "", scope, definedBefore = Infinity } = options;
  return (symbol) => {
    const isInScope = symbol.scope === undefined || symbol.scope === scope;
    const isDefined = symbol.definitions[0].offset < definedBefore;
    return symbol.kind === kind && isInScope && isDefined ? sigil + symbol.name : undefined;
  };
}

/** The term that a word spells. Letter case counts only where two terms differ in nothing else. */
export function findTerm(offers: readonly Offer[], word: string): Term | undefined {
  const terms = offers.filter((offer) => typeof offer !== "function");
  const isSpelt = (name: string): boolean => name.toLowerCase() === word.toLowerCase();
  return (
    terms.find(({ name }) => name === word) ??
    terms.find(({ name, aliases = [] }) => [name, ...aliases].some(isSpelt))
  );
}
