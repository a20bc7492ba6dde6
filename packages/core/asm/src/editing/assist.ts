import type { Analysis } from "../analysis.js";
import type { Range, Source } from "../source.js";
import type { SourceSymbol, SymbolKind, SymbolLocation } from "../symbol-index.js";
import { codeOf, placeAt } from "./place.js";
import { findTerm, type Offer, type Term, type TermKind, type Vocabulary } from "./vocabulary.js";

/** A source with what is known of it. Every offset is an index into `source.text`. */
export interface AnalyzedSource extends Analysis {
  /** The text that was analysed. */
  source: Source;
  /** The words of its language. */
  vocabulary: Vocabulary;
}

/** A word and what it means. Its texts may come from the source, so show them only as text. */
export interface Explanation {
  /** The word as it is written. */
  name: string;
  /** What it is. */
  kind: TermKind | SymbolKind;
  /** Each way to write a word of the language, or the line that defines a name. */
  usage: readonly string[];
  /** What it does or is, on one line. */
  meaning: string;
}

/** What {@link completionsAt} returns. Its range is the part of the word that has been typed. */
export interface Completions extends Range {
  /** What may replace that range: the source's own names, and then the language's words. */
  items: Explanation[];
}

/** What {@link helpAt} returns. Its range is that of the word. */
export interface Help extends Explanation, Range {}

/** A name or a word of the language, where it is written. */
type Found = Range & ({ symbol: SourceSymbol } | { term: Term });

const NUMBER_START = /^[-+%]?[\d$]/;
const MAX_COMMENT_LINES = 8;
const MAX_LINE_LENGTH = 200;

/**
 * What may be written at an offset. An editor narrows the items down by what has been typed, in its
 * own way. There are none in a comment or in quoted text, nor for a number.
 */
export function completionsAt(analyzed: AnalyzedSource, offset: number): Completions {
  const { source, vocabulary } = analyzed;
  const place = placeAt(source.text, vocabulary, offset);
  if (!place) return { offset, length: 0, items: [] };
  const offers = vocabulary.expect(place.before);
  const items = new Map<string, Explanation>();
  for (const [name, symbol] of namesAmong(analyzed, offers)) {
    // A name that is being defined here is no way to finish itself.
    if (symbol.definitions.every((definition) => overlaps(definition, place))) continue;
    items.set(name, { ...explain(source, symbol, definitionFor(symbol, offset)), name });
  }
  for (const offer of offers) {
    if (typeof offer === "function" || items.has(offer.name)) continue;
    items.set(offer.name, explainTerm(offer));
  }
  const typed = source.text.slice(place.offset, offset);
  const isPossible = ({ name }: Explanation): boolean =>
    !NUMBER_START.test(typed) || name.startsWith(typed);
  return {
    offset: place.offset,
    length: typed.length,
    items: [...items.values()].filter(isPossible),
  };
}

/** What the word at an offset means. A name's help has the comment above its definition. */
export function helpAt(analyzed: AnalyzedSource, offset: number): Help | undefined {
  const found = wordAt(analyzed, offset);
  if (!found) return undefined;
  const range = { offset: found.offset, length: found.length };
  if ("term" in found) return { ...range, ...explainTerm(found.term) };
  const definition = definitionFor(found.symbol, offset);
  const own = explain(analyzed.source, found.symbol, definition);
  return { ...range, ...own, usage: [...commentAbove(analyzed, definition), ...own.usage] };
}

/** Where the name at an offset is defined. */
export function definitionAt(analyzed: AnalyzedSource, offset: number): SymbolLocation | undefined {
  const found = wordAt(analyzed, offset);
  return found && "symbol" in found ? definitionFor(found.symbol, offset) : undefined;
}

function wordAt(analyzed: AnalyzedSource, offset: number): Found | undefined {
  const { source, symbols, vocabulary } = analyzed;
  const place = placeAt(source.text, vocabulary, offset);
  const isAfterWord = place && place.length > 0 && offset === place.offset + place.length;
  const exact = mentionIn(symbols, { offset: isAfterWord ? offset - 1 : offset, length: 1 });
  if (exact || !place?.length) return exact;
  const offers = vocabulary.expect(place.before);
  // An assembler gives up a wrong statement, so a name in one is looked up by its spelling.
  const symbol = namesAmong(analyzed, offers).get(place.text);
  if (symbol) return { ...place, symbol };
  const term = findTerm(offers, place.text);
  if (term) return { ...place, term };
  // A word may have a name in it, as a field that is given by its number does.
  const inner = mentionIn(symbols, place);
  // A word that is out of place still means what it does, except where any word would do.
  const stray = offers.length > 0 ? findTerm(vocabulary.terms, place.text) : undefined;
  return inner ?? (stray && { ...place, term: stray });
}

function mentionIn(symbols: SourceSymbol[], range: Range): Found | undefined {
  const isHere = (location: Range): boolean => overlaps(location, range);
  for (const symbol of symbols) {
    const location = symbol.definitions.find(isHere) ?? symbol.uses.find(isHere);
    if (location) return { ...location, symbol };
  }
  return undefined;
}

/** The names that the offers take, by their spellings. One of an inner scope hides an outer one. */
function namesAmong(
  { source, symbols }: AnalyzedSource,
  offers: readonly Offer[],
): Map<string, SourceSymbol> {
  const namings = new Set(offers.filter((offer) => typeof offer === "function"));
  const depthOf = (symbol?: SourceSymbol): number => (symbol ? (symbol.scope?.length ?? 0) : -1);
  const names = new Map<string, SourceSymbol>();
  for (const symbol of namings.size > 0 ? symbols : []) {
    const [{ offset, length, column }] = symbol.definitions;
    const written = { ...symbol, name: source.text.slice(offset, offset + length) };
    const declaration = source.text.slice(offset - column + 1, offset);
    for (const naming of namings) {
      const name = naming(written, declaration);
      if (name !== undefined && depthOf(symbol) > depthOf(names.get(name))) names.set(name, symbol);
    }
  }
  return names;
}

/** A constant or a function that is defined again takes the new meaning from there on. */
function definitionFor({ kind, definitions }: SourceSymbol, offset: number): SymbolLocation {
  const isReplaced = kind === "constant" || kind === "function";
  const latest = isReplaced ? definitions.findLast((each) => each.offset <= offset) : undefined;
  return latest ?? definitions[0];
}

function explainTerm({ name, kind, usage, meaning }: Term): Explanation {
  return { name, kind, usage, meaning };
}

function explain(source: Source, symbol: SourceSymbol, definition: SymbolLocation): Explanation {
  const { offset, length, line } = definition;
  return {
    name: source.text.slice(offset, offset + length),
    kind: symbol.kind,
    usage: [abridge(source.line(line))],
    meaning: `A ${symbol.kind}, defined in line ${line}.`,
  };
}

function commentAbove({ source, vocabulary }: AnalyzedSource, place: SymbolLocation): string[] {
  const above = source.text.slice(0, place.offset - place.column + 1);
  const [lines, code] = [above, codeOf(above, vocabulary)].map((text) =>
    text.split("\n").slice(-MAX_COMMENT_LINES - 1, -1),
  );
  const last = lines.findLastIndex((line, at) => line.trim() === "" || code[at].trim() !== "");
  return lines.slice(last + 1).map(abridge);
}

function abridge(line: string): string {
  const text = line.trim();
  return text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text;
}

function overlaps(one: Range, other: Range): boolean {
  return one.offset < other.offset + other.length && other.offset < one.offset + one.length;
}
