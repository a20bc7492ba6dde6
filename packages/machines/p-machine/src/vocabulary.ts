import { findTerm, namesOf, Source, termOf, termsOf } from "@vm/asm";
import type { Offer, SourceInput, Term, Vocabulary } from "@vm/asm";
import { poolDirective, variantDirective } from "./assembler/directives.js";
import * as meanings from "./assembler/meanings.js";
import { POOLS, SECTIONS } from "./directory.js";
import { VARIANT_KEYS, VARIANTS, type Variant } from "./model.js";
import { MNEMONICS, PROCEDURES, SHAPES, Type, type Shape } from "./opcodes.js";
import { variantOf } from "./variant.js";

export { analyze } from "@vm/p-machine";

const COMMENT = /\{[^}]*\}?|;.*/;
const QUOTED = /['‘’][^'‘’\n]*['‘’]?/;
/** More than any statement has before an operand, with the spaces in it. */
const LOOK_BACK = 2000;

const VARIANT_MEANINGS: Record<keyof Variant, string> = {
  byteOrder: "the order of the bytes of every number",
  directoryIntegers: "the size in bytes of the directory's integers",
  directoryOrder: "which of the last two pools the directory lists first",
  edition: "the instruction set: later adds lvt and wrt, and renumbers what follows them",
  booleans: 'where "ldc b" has its value: among the integers, or in q',
};

/**
 * The words of P-Code, for an editor. The edition is that of the options, or else that of the
 * source's `#edition`.
 */
export function vocabularyOf(source: SourceInput = "", options: Partial<Variant> = {}): Vocabulary {
  const { text } = Source.from(source);
  const code = text.replace(new RegExp(`${COMMENT.source}|${QUOTED.source}`, "g"), " ");
  const stated = /#edition\s+later\b/i.test(code) ? "later" : undefined;
  const { edition } = variantOf({ edition: options.edition ?? stated });
  const instructions = MNEMONICS[edition].map((name) => {
    const { p, q }: Shape = SHAPES[name];
    const operands = [p, q].filter(Boolean).join(" ");
    return termOf("instruction", name, [operands, meanings.INSTRUCTION_MEANINGS[name]]);
  });
  const alias = termOf("instruction", "ind", ["type", "Another name for ldi."]);
  const statements = [...instructions, alias, ...listDirectives()];
  const types = termsOf("type", meanings.TYPE_MEANINGS);
  const sections = SECTIONS.map((name) => termOf("keyword", name, `The file's ${name}.`));
  const operands: Partial<Record<string, Offer[]>> = {
    type: types,
    register: termsOf("register", meanings.REGISTER_MEANINGS),
    procedure: PROCEDURES[edition].map((name) =>
      termOf("function", name, meanings.PROCEDURE_MEANINGS[name]),
    ),
    constant: termsOf("constant", { true: "The boolean 1.", false: "The boolean 0." }),
    target: [namesOf("label")],
    size: [namesOf("constant")],
    section: sections,
    pool: sections.slice(0, POOLS.length),
    ...Object.fromEntries(VARIANT_KEYS.map((key) => [VARIANTS[key].join("|"), listChoices(key)])),
  };
  const offered = Object.values(operands).flatMap((offers = []) => offers);
  return {
    terms: [...new Set([...statements, ...offered.filter((offer) => typeof offer !== "function")])],
    word: /#?[a-z_][\w-]*|#?\d[\w.]*|#/,
    comment: COMMENT,
    quoted: QUOTED,
    // A statement may span lines, and several may share one.
    expect(before) {
      const words = before.slice(-LOOK_BACK).toLowerCase().match(/\S+/g) ?? [];
      const start = words.findLastIndex((word) => findTerm(statements, word));
      const [name, ...given] = start < 0 ? [] : words.slice(start);
      const wanted = start < 0 ? [] : (findTerm(statements, name)?.usage[0].split(" ") ?? []);
      const operand = wanted.at(given.length + 1);
      if (operand === undefined) return statements;
      if (name === "ldc" && operand === "type") return types.slice(0, Type.Procedure);
      return operand === "constant" && given[0] !== "b" ? [] : (operands[operand] ?? []);
    },
  };
}

function listChoices(key: keyof Variant): Term[] {
  return VARIANTS[key].map((choice, at) => {
    const meaning = `${at === 0 ? "The default" : "The other"} choice of ${VARIANT_MEANINGS[key]}.`;
    return termOf("constant", String(choice), meaning);
  });
}

function listDirectives(): Term[] {
  const variants = VARIANT_KEYS.map((key) =>
    termOf("directive", variantDirective(key), [
      VARIANTS[key].join("|"),
      `Chooses ${VARIANT_MEANINGS[key]}. It comes before the first instruction.`,
    ]),
  );
  const pools = POOLS.map((pool) =>
    termOf("directive", poolDirective(pool), [
      "literal",
      `Adds a literal to the file's ${pool}, even if it is there already.`,
    ]),
  );
  const others = termsOf("directive", {
    "#define": ["label value", "Gives a label a value, such as a frame's size for ent."],
    "#start": [
      "target",
      "Says where the run starts, if not at the third instruction from the end.",
    ],
    "#stack": ["size", "Sets the cells in the stack, which are 1024 without it."],
    "#instruction": ["opcode p q", "Places an instruction that is given as three numbers."],
    "#section": ["section", "Puts a section next in the file, for an unusual layout."],
    "#padding": ["text", "Puts bytes next in the file, between its sections."],
    "#empty-offset": ["pool offset", "Sets the offset that the directory gives an empty pool."],
  });
  return [...others, ...variants, ...pools];
}
