import { describeLines, lastLineOf, namesOf, termOf, termsOf } from "@vm/asm";
import type { Naming, Offer, Term, Vocabulary } from "@vm/asm";
import { COMPARISONS, LAST_STANDARD_CALL, OPCODES, OPERAND_NAMES } from "@vm/nxt-rxe";
import type { Comparison, Layout, Opcode, OperandKind, ScalarType } from "@vm/nxt-rxe";
import { INPUT_PROPERTIES, OUTPUT_PROPERTIES, SYSTEM_CALLS } from "./meanings/calls.js";
import { listInstructions } from "./meanings/instructions.js";

export { analyze } from "@vm/nxt-rxe";

const SECTION = /(?<![\w.])\.(data|layout|clump)\b(?:\s+(\w[\w.]*))?/gi;
const SHORT_OPS = ["mov", "acquire", "release", "subcall"];
const ENHANCED = " It needs the enhanced firmware.";

const RELATIONS: Record<Comparison, string> = {
  lt: "less than",
  gt: "greater than",
  le: "at most",
  ge: "at least",
  eq: "equal to",
  ne: "not equal to",
};

const TYPES: Record<ScalarType, string> = {
  ubyte: "An unsigned integer of 8 bits. An array of them is a string.",
  sbyte: "A signed integer of 8 bits.",
  uword: "An unsigned integer of 16 bits.",
  sword: "A signed integer of 16 bits.",
  ulong: "An unsigned integer of 32 bits.",
  slong: "A signed integer of 32 bits.",
  float: "A floating-point number of 32 bits.",
  mutex: "A lock, for acquire and release.",
  void: "A variable that holds nothing.",
};

const LAYOUT: Record<keyof Layout, string> = {
  initialSize: "The bytes of memory that the dataspace starts with.",
  staticSize: "How many bytes of the dataspace are outside arrays.",
  dynamicSize: "The bytes of default data for the arrays and their dope vectors.",
  head: "The first dope vector in the memory manager's list.",
  tail: "The last dope vector in the memory manager's list.",
  dopeVectorOffset: "Where the dope vectors are.",
  records: "The table of contents.",
  dopeVectors: "The dope vectors, the root first.",
  arrays: "The dope vector of each array.",
  nanBits: "The bits of each float that is not a number.",
  filler: "Each unused byte of the arrays' defaults that is not 0xFF.",
  padding: "The bytes that align the clump records and the code.",
};

/** The words of the NXT's assembly, for an editor. */
export function vocabularyOf(): Vocabulary {
  const directives = termsOf("directive", {
    ".version": ["number", "Sets the version of the file, which is 5 without it."],
    ".data": 'Starts the variables, each written as "type name" or "type name = value".',
    ".layout": "Starts the parts of an unusual layout of memory, as the disassembler prints them.",
    ".clump": ["name", "name after count then clump, …", "Starts a task or a subroutine."],
  });
  const headings = termsOf("keyword", {
    after: [
      "count",
      "The clump starts once it has been fired so many times. With 0 it starts at once.",
    ],
    then: ["clump, …", "Lists the clump's dependents, which finclump can fire."],
  });
  const [types, layout] = [termsOf("type", TYPES), termsOf("keyword", LAYOUT)];
  const meanings = listInstructions();
  const instructions = [...OPCODES.values()].flatMap((opcode) =>
    describe(opcode, meanings[opcode.name]),
  );
  const words = termOf("directive", "words", ["number, …", "Places raw words of code."]);
  const statements = [...instructions, words, ...directives];
  const kinds = listOperands();
  const offered = Object.values(kinds).flatMap((offers) =>
    offers.filter((offer) => typeof offer !== "function"),
  );
  return {
    terms: [...statements, ...headings, ...types, ...layout, ...offered],
    word: /[\w.]+/,
    comment: /;.*/,
    expect(before) {
      const [, section = "", clump] = [...before.matchAll(SECTION)].at(-1) ?? [];
      // A list may go on in the next line.
      const line = lastLineOf(before.replace(/,\s+/g, ", "));
      const isFirst = line.trim() === "";
      switch (section.toLowerCase()) {
        case "data":
          if (isFirst) return [...types, ...directives];
          return /^[^=]*[{,]\s*$/.test(line) ? types : [];
        case "layout":
          return isFirst ? [...layout, ...directives] : [];
        case "clump":
          if (/\.clump\s+$/i.test(line)) return [];
          if (/\.clump\s/i.test(line)) return /\sthen\s/i.test(line) ? kinds.clump : headings;
          return expectInCode(line, statements, {
            ...kinds,
            jump: [namesOf("label", { scope: clump })],
          });
        default:
          return isFirst ? directives : [];
      }
    },
  };
}

function expectInCode(
  line: string,
  statements: Term[],
  kinds: Record<OperandKind, Offer[]>,
): readonly Offer[] {
  const [, name = "", rest = ""] = /^\s*(?:\w+:\s*)?(\w+)\S*\s(.*)/.exec(line) ?? [];
  const opcode = OPCODES.get(name.toLowerCase());
  if (!opcode) return describeLines({ statements, operands: kinds }).expect(line);
  const { operands, repeated } = opcode;
  const extra = rest.split(",").length - 1 - operands.length;
  const kind = extra < 0 ? operands.at(extra) : repeated.at(extra % repeated.length);
  return kind ? kinds[kind] : [];
}

function describe(
  { name, compares, isEnhanced }: Opcode,
  [operands, text]: [string, string],
): Term[] {
  const meaning = text + (isEnhanced ? ENHANCED : "");
  if (compares) {
    return COMPARISONS.map((each) =>
      termOf("instruction", `${name}.${each}`, [operands, meaning.replace("?", RELATIONS[each])]),
    );
  }
  const usual = termOf("instruction", name, [operands, meaning]);
  if (!SHORT_OPS.includes(name)) return [usual];
  return [
    usual,
    termOf("instruction", `${name}.s`, [operands, `${meaning} This is its short form.`]),
  ];
}

function listOperands(): Record<OperandKind, Offer[]> {
  // A field's scope is the path of its cluster.
  const variables: Naming = ({ kind, name, scope }) => {
    if (kind !== "variable") return undefined;
    return scope === undefined ? name : `${scope}.${name}`;
  };
  const calls = Array.from(OPERAND_NAMES.syscall ?? [], ([number, name]): Term => {
    const [fields, meaning] = SYSTEM_CALLS[name];
    const firmware = number > LAST_STANDARD_CALL ? ENHANCED : "";
    return { name, kind: "function", usage: [`${name}, {${fields}}`], meaning: meaning + firmware };
  });
  return {
    data: [
      variables,
      termOf("constant", "none", "No variable, for an operand that may be left out."),
    ],
    immediate: [],
    jump: [],
    clump: [namesOf("function")],
    syscall: calls,
    inputProperty: termsOf("constant", INPUT_PROPERTIES),
    outputProperty: termsOf("constant", OUTPUT_PROPERTIES),
  };
}
