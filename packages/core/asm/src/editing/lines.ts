import { findTerm, type Offer, type Term, type Vocabulary } from "./vocabulary.js";

/** A language whose lines are a statement's word and then its operands. */
export interface LineGrammar {
  /** The instructions and directives. Their `usage` says which operand comes where. */
  statements: readonly Term[];
  /** What may be written for each word of a `usage`. A `…` there repeats the operand before it. */
  operands: Readonly<Record<string, readonly Offer[]>>;
  /** What may come before the statement. Default: labels, each with a colon. */
  margin?: RegExp;
  /** What separates operands. Default: a comma. */
  separator?: RegExp;
}

const LABELS = /^(?:\s*[\p{L}\w.-]+\s*:)*/u;
const BRACKET = /[([{}\])]|[^([{}\])]+/g;
const REPEAT = "…";

/** The terms of a grammar, and what may follow a text in it. */
export function describeLines(grammar: LineGrammar): Pick<Vocabulary, "terms" | "expect"> {
  const offers = [...grammar.statements, ...Object.values(grammar.operands).flat()];
  return {
    terms: [...new Set(offers.filter((offer) => typeof offer !== "function"))],
    expect: (before) => expectInLine(grammar, before),
  };
}

/** The part of a text after its last line break. */
export function lastLineOf(text: string): string {
  return text.slice(text.lastIndexOf("\n") + 1);
}

function expectInLine(grammar: LineGrammar, before: string): readonly Offer[] {
  const { statements, operands, margin = LABELS, separator = /,/ } = grammar;
  const line = lastLineOf(before).replace(margin, "").trimStart();
  if (line === "") return statements;
  const [head] = line.split(/[\s,]/, 1);
  const statement = findTerm(statements, head);
  // After a word that is not known, such as a mistyped one, any operand may be meant.
  if (!statement) return Object.values(operands).flat();
  const position = splitOperands(line.slice(head.length), separator).length - 1;
  return statement.usage.flatMap((usage) => {
    const rest = usage.slice(usage.indexOf(statement.name) + statement.name.length);
    const listed = splitOperands(rest, separator);
    const repeats = listed.at(-1)?.trim() === REPEAT;
    const operand = listed.at(repeats ? Math.min(position, listed.length - 2) : position) ?? "";
    const words: string[] = operand.match(/[A-Za-z]\w*/g) ?? [];
    return words.flatMap((word) => (Object.hasOwn(operands, word) ? operands[word] : []));
  });
}

/** A separator inside brackets separates no operands. */
function splitOperands(text: string, separator: RegExp): string[] {
  let depth = 0;
  const flattened = text.trimStart().replace(BRACKET, (part) => {
    if ("([{".includes(part)) depth++;
    else if (")]}".includes(part)) depth = Math.max(0, depth - 1);
    return depth > 0 ? part.split(separator).join("|") : part;
  });
  return flattened.split(separator);
}
