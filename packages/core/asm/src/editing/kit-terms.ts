import { DEFAULT_SYNTAX } from "../kit/tokens.js";
import { describeLines, type LineGrammar } from "./lines.js";
import { namesOf, termsOf, type Offer, type Term, type Vocabulary } from "./vocabulary.js";

/** What {@link describeDialect} needs to know of a language. */
export interface DialectGrammar extends Pick<LineGrammar, "statements" | "operands"> {
  /** The constants that are built in. Default: none. */
  constants?: readonly Term[];
}

/**
 * The vocabulary of a language that `assembleDialect` reads. It adds the default directives that
 * the statements do not replace. The operands `value` and `address` are expressions, and `label`
 * is a place in the code.
 */
export function describeDialect({
  statements,
  operands,
  constants = [],
}: DialectGrammar): Vocabulary {
  const isKept = ({ name }: Term): boolean => !statements.some((own) => own.name === name);
  const here = termsOf("constant", { ".": "The address of this statement." });
  const label: Offer[] = [namesOf("label"), namesOf("constant"), ...here];
  const value = [...label, ...constants];
  return {
    word: /[\p{L}\w.]+/u,
    comment: DEFAULT_SYNTAX.comment,
    ...describeLines({
      statements: [...statements, ...listDirectives().filter(isKept)],
      operands: { value, address: value, label, ...operands },
    }),
  };
}

function listDirectives(): Term[] {
  const zeroEnded = ['"text", …', "Places each text in UTF-8, with a zero byte after it."] as const;
  return termsOf("directive", {
    ".byte": ["value, …", "Places each value in one byte. It takes quoted text too."],
    ".word": ["value, …", "Places each value in two bytes."],
    ".long": ["value, …", "Places each value in four bytes."],
    ".quad": ["value, …", "Places each value in eight bytes."],
    ".ascii": ['"text", …', "Places each text in UTF-8, with nothing after it."],
    ".asciz": zeroEnded,
    ".string": zeroEnded,
    ".equ": ["name, value", 'Gives a value a name, as "name = value" does.'],
    ".org": ["address", "Puts the statements that follow at an address."],
    ".space": ["value", "Leaves so many bytes, which start as zero."],
    ".align": ["value", "Leaves bytes until the address is a multiple of the value."],
  });
}
