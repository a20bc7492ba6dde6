import { findTerm, lastLineOf, namesOf, termOf, termsOf } from "@vm/asm";
import type { Offer, Term, Vocabulary } from "@vm/asm";
import { DIRECTIVE_ROWS } from "./vocabulary/directives.js";
import { instructionTerms } from "./vocabulary/instructions.js";
import { keywordsByOperand } from "./vocabulary/keywords.js";

export { analyze } from "@vm/java-class";

const LABELS = /^(?:\s*[\p{L}_$][\p{L}\p{N}_$]*:(?=\s))*\s*/u;
const CASE = /^\s*(?:[-+]?\d\w*|default)\s*:\s*$/;
const METHOD = /^\s*\.method\s.*$/gm;
const OPEN_SWITCH = /\b(?:table|lookup)switch\b.*\n(?:\s*(?:[-+]?\d.*|[\w$]+)[ \t]*\n)*\s*$/;
/** How far back the start of a switch is looked for. */
const SWITCH_REACH = 4000;

/** The words of the assembly language, for an editor. */
export function vocabularyOf(): Vocabulary {
  const instructions = instructionTerms();
  const statements = [...instructions, ...termsOf("directive", DIRECTIVE_ROWS)];
  const keywords = keywordsByOperand();
  const otherwise = termOf("keyword", "default", [
    ": label",
    "Ends a switch, with the label for any other key.",
  ]);
  const hasSlot = ({ usage }: Term): boolean => usage[0].includes(" slot");

  function expect(before: string): readonly Offer[] {
    const labels = namesOf("label", { scope: scopeAfter(before) });
    if (CASE.test(lastLineOf(before))) return [labels];
    const line = lastLineOf(before).replace(LABELS, "");
    if (line === "") {
      return OPEN_SWITCH.test(before.slice(-SWITCH_REACH))
        ? [otherwise, labels, ...statements]
        : statements;
    }
    const names: Record<string, Offer[]> = {
      label: [labels],
      target: [labels],
      Type: [namesOf("type")],
      Owner: [namesOf("type")],
      variable: [namesOf("variable")],
      function: [namesOf("function")],
      bootstrap: [namesOf("constant")],
      constant: /\bDynamic\s/.test(line) ? [namesOf("constant")] : [],
      instruction: instructions.filter(hasSlot),
    };
    // Flags and lists have no fixed length, so whatever the statement takes anywhere is offered.
    const usages = findTerm(statements, line.split(/\s/, 1)[0])?.usage ?? [];
    const operands = new Set(usages.flatMap((usage) => usage.split(" ").slice(1)));
    const offersOf = (table: Record<string, Offer[]>): Offer[] =>
      [...operands].flatMap((operand) => (Object.hasOwn(table, operand) ? table[operand] : []));
    return [...offersOf(names), ...offersOf(keywords)];
  }

  return {
    terms: [...new Set([...statements, otherwise, ...Object.values(keywords).flat()])],
    word: /[^\s{}":+]+/,
    comment: /(?<![^\s{}"]);.*/,
    quoted: /"(?:[^"\\\n]|\\.)*"?/,
    expect,
  };
}

/** A label's scope is the name and the descriptor of its method. */
function scopeAfter(before: string): string | undefined {
  const words = before.match(METHOD)?.at(-1)?.trim().split(/\s+/);
  return words?.slice(words.at(-1)?.startsWith("(") ? -2 : -1).join("");
}
