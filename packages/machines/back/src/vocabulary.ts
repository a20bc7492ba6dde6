import { namesOf, termOf, type Offer, type Term, type Vocabulary } from "@vm/asm";
import { Op, WORDS, type Word } from "./opcodes.js";

export { analyze } from "@vm/back";

/** Each word's effect on the stack, whose top is on the right, and its meaning. */
const MEANINGS: Record<Exclude<Word, "push" | "~" | "@">, [effect: string, meaning: string]> = {
  nop: ["--", "Does nothing."],
  ".": ["n --", "Prints a number in decimal."],
  ",": ["-- n", "Reads a number, which is 0 at the end of the input."],
  emit: ["code --", "Prints the character that has a code, in UTF-8."],
  "+": ["a b -- a+b", "Adds two cells of 64 bits."],
  "-": ["a b -- a-b", "Subtracts the top cell from the one under it."],
  "*": ["a b -- a*b", "Multiplies two cells of 64 bits."],
  "/": ["a b -- a/b", "Divides, and rounds towards zero."],
  "%": ["a b -- a%b", "Gives the remainder of a division, with the sign of a."],
  if: ["n --", 'Skips to its "then" if n is 0. It cannot be nested.'],
  then: ["--", 'Ends an "if".'],
  dup: ["a -- a a", "Copies the top cell."],
  rot: ["a b c -- b c a", "Brings the third cell to the top."],
  swap: ["a b -- b a", "Exchanges the top two cells."],
  drop: ["a --", "Drops the top cell."],
  over: ["a b -- a b a", "Copies the second cell to the top."],
  alloc: ["size -- address", "Takes so many bytes, 8 for a cell, or pushes 1 if it cannot."],
  free: ["address --", 'Gives back the memory of an "alloc". A bad address pushes 1.'],
  write: ["n address --", "Stores a cell. A bad address leaves n on the stack, and pushes 1."],
  read: ["address -- n", "Loads a cell. A bad address pushes 1."],
  send: ["thread n --", "Sends a cell to a thread. Threads count from 0, in the source's order."],
  recv: ["-- n", "Waits for a message, and pushes it."],
  "recv#": ["count -- n…", "Waits for so many messages, and pushes them, the oldest first."],
  exit: ["status --", "Ends the whole program, with an exit code."],
  do: ["end start --", 'Runs the words up to its "loop" end - start times. It cannot be nested.'],
  loop: ["--", 'Ends a "do".'],
};

/** The words of Back, for an editor. */
export function vocabularyOf(): Vocabulary {
  const terms = WORDS.slice(0, Op.Push).map((word): Term => {
    const [effect, meaning] = MEANINGS[word as keyof typeof MEANINGS];
    return termOf("instruction", word, [`( ${effect} )`, meaning]);
  });
  const colon = termOf("keyword", ":", ["name words ;", "Defines a word, which is inlined."]);
  const semicolon = termOf("keyword", ";", "Ends the definition of a word.");
  return {
    terms: [...terms, colon, semicolon],
    word: /[-+*/%.,:;]|[^-+*/%.,:;[\]()\s]+/,
    comment: /\([^)]*\)?/,
    quoted: /(?!)/,
    expect(before) {
      if (before.trimEnd().endsWith(":")) return [];
      const isOpen = (opener: string, closer: string): boolean =>
        before.lastIndexOf(opener) > before.lastIndexOf(closer);
      const scope = isOpen("[", "]") ? threadOf(before) : undefined;
      if (isOpen(":", ";")) return [...namesIn(scope, Infinity), ...terms, semicolon];
      return scope === undefined ? [colon] : [...namesIn(scope, before.length), ...terms, colon];
    },
  };
}

function threadOf(before: string): string | undefined {
  return before
    .slice(0, before.lastIndexOf("["))
    .trimEnd()
    .split(/[\s;\]]/)
    .at(-1);
}

/** A word in a definition is looked up when a thread uses it, so it may be defined later. */
function namesIn(scope: string | undefined, definedBefore: number): Offer[] {
  return [
    namesOf("function", { scope, definedBefore }),
    namesOf("variable", { sigil: "@", definedBefore }),
    namesOf("variable", { sigil: "~" }),
  ];
}
