import { describeLines, lastLineOf, namesOf, Source, termOf, termsOf } from "@vm/asm";
import type { Naming, Offer, SourceInput, Term, Vocabulary } from "@vm/asm";
import * as meanings from "./assembler/meanings.js";
import { BUILT_IN_SIGNATURES, STANDARD_PREDICATES } from "./built-ins.js";
import { REGISTER_COUNT } from "./limits.js";
import { FORMS, OPERATIONS } from "./opcodes.js";
import { formatType } from "./types.js";

export { analyze } from "@vm/meld-vm";

const CODE = /^[ \t]*\.(constants|function|on|rule)\b/gim;

/** The words of Meld's assembly, for an editor. It has the standard predicates if the source does. */
export function vocabularyOf(source: SourceInput = ""): Vocabulary {
  const hasStandard = /^[ \t]*\.standard\b/im.test(Source.from(source).text);
  const statements = [...listInstructions(), ...listDirectives()];
  const operands = listOperands(hasStandard);
  return {
    terms: describeLines({ statements, operands }).terms,
    word: /\.?[a-z_][\w-]*(?:\.(?!\d)[\w-]*)*|\.?\d[\w.]*|\./,
    comment: /;.*/,
    expect(before) {
      const line = lastLineOf(before);
      if (/^\s*\.predicate\b.*\(/i.test(line)) {
        const isInBrackets = line.split("(").length > line.split(")").length;
        return isInBrackets ? operands.type : operands.attribute;
      }
      if (/^\s*\.rule\b/i.test(line))
        return line.includes(")") ? operands.persistent : operands.predicate;
      if (/^\s*(\.external\b[^(]*|\.predicate\s+|fact\b.*\(.*)$/i.test(line)) return [];
      if (/=[^,]*$/.test(line)) return operands.pattern;
      if (/,\s*body\s+$/i.test(line)) return [labelsAfter(before)];
      const own = { ...operands, pattern: [], label: [labelsAfter(before)] };
      return describeLines({ statements, operands: own }).expect(line);
    },
  };
}

/** A jump goes only forwards, within its own piece of code. */
function labelsAfter(before: string): Naming {
  const naming = namesOf("label", { scope: `code ${before.match(CODE)?.length ?? 0}` });
  const lineStart = before.lastIndexOf("\n");
  return (symbol, declaration) =>
    symbol.definitions[0].offset > lineStart ? naming(symbol, declaration) : undefined;
}

function declaredBy(directive: string): Naming {
  return ({ name }, declaration) =>
    declaration.trimStart().toLowerCase().startsWith(directive) ? name : undefined;
}

function listInstructions(): Term[] {
  const arithmetic = FORMS.filter(({ op }) => !(op in meanings.INSTRUCTIONS)).map(({ op }) =>
    termOf("instruction", op, ["rA, rB, rC", `Sets rC to ${meanings.resultOf(op)}, rA and rB.`]),
  );
  return [...termsOf("instruction", meanings.INSTRUCTIONS), ...arithmetic];
}

function listDirectives(): Term[] {
  return termsOf("directive", {
    ".nodes": ["count", "Adds so many nodes."],
    ".node": [
      "@id",
      "@id, @id",
      "Adds one node, perhaps with the id that it has in the Meld source.",
    ],
    ".standard": "Declares _init and the seven actions. It comes before any other predicate.",
    ".predicate": ["name(type, …) attribute", "Declares a kind of fact, with any attributes."],
    ".rule": [
      '(predicate, …) "text"',
      '(predicate, …) persistent "text"',
      "Opens the code of a rule, which is tried when its body's predicates have facts.",
    ],
    ".on": ["predicate", "Opens the code for each new or retracted fact, which is in r0."],
    ".function": ["name", "Opens the code of a function, for callf."],
    ".constants": "Opens the code that works out the constants.",
    ".constant": ["type", "Declares the next constant."],
    ".arguments": ["count", "Says how many arguments a run needs."],
    ".external": ["number, name(type, …): type", "Declares a function of the host, for calle."],
    ".types": ["type, …", "Adds to the table of types, which also grows as types are used."],
    ".string": ['"text"', "Adds to the table of strings, which also grows as strings are used."],
    ".import": [
      '"name", "local name", "file"',
      "Names a predicate of another file. No run links it.",
    ],
    ".export": ['"name"', "Lets other files import a predicate."],
    ".priority": ["number order", "priorities", "Says how a parallel run would order the nodes."],
  });
}

function listOperands(hasStandard: boolean): Record<string, Offer[]> {
  const registers = Array.from({ length: REGISTER_COUNT }, (_, index) =>
    termOf(
      "register",
      `r${index}`,
      `A register. If it holds a fact, r${index}.0 is the first field.`,
    ),
  );
  const indexed = (name: string, meaning: string): Term => ({
    ...termOf("keyword", name, meaning),
    usage: [`${name}[number]`],
  });
  const target = [
    ...registers,
    termOf("register", "pc", "The place in the code, which a call saves on the stack."),
    indexed("stack", "A cell of the stack. The top one is 0."),
    indexed("constant", "A constant that .constant declares."),
  ];
  const value = [
    ...target,
    indexed("argument", "An argument of the run, from 1."),
    indexed("string", "A string, by its index in the file's table."),
    indexed("pointer", "A raw address, as the compiler writes one."),
    ...termsOf("constant", {
      host: "The node that is running.",
      world: "The number of nodes.",
      nil: "The empty list.",
      true: "The bool that is true.",
      false: "The bool that is false.",
      inf: "The float that is infinite.",
      nan: "The float that is not a number.",
    }),
  ];
  const patterns = termsOf("keyword", {
    any: "Matches anything.",
    nonnil: "Matches a list that is not empty.",
  });
  return {
    rA: registers,
    rB: registers,
    rC: registers,
    place: registers,
    target,
    value,
    pattern: [...value.filter(({ name }) => name !== "world"), ...patterns],
    predicate: [namesOf("type"), ...(hasStandard ? listStandardPredicates() : [])],
    function: [declaredBy(".function")],
    external: [declaredBy(".external")],
    builtin: BUILT_IN_SIGNATURES.map(([name, result, ...parameters]) => ({
      ...termOf("function", name, meanings.BUILT_INS[name]),
      usage: [`${name}(${parameters.map(formatType).join(", ")}): ${formatType(result)}`],
    })),
    operation: OPERATIONS.map((name) =>
      termOf("keyword", name, `Gives ${meanings.resultOf(name)}.`),
    ),
    ...listWords(),
  };
}

function listStandardPredicates(): Term[] {
  return STANDARD_PREDICATES.map(([name, flags, ...fields]) => {
    const action = name === "write-string" ? "writes a line" : "is told to the host";
    const meaning = flags.includes("action")
      ? `A standard action, which ${action}.`
      : "The fact that every node starts with.";
    const usage = [`${name}(${fields.map(formatType).join(", ")}) ${flags.join(" ")}`];
    return { name, kind: "type", usage, meaning };
  });
}

function listWords(): Record<string, Term[]> {
  const aggregates = Object.entries(meanings.AGGREGATE_RESULTS).map(([name, result]) =>
    termOf("keyword", name, [
      "field",
      `Keeps one fact with the ${result} in a field, of those that agree in the fields before it.`,
    ]),
  );
  return {
    type: termsOf("type", {
      int: "A signed integer of 32 bits.",
      float: "A floating-point number of 64 bits.",
      node: "A node of the graph.",
      bool: "A truth value.",
      string: "A piece of text.",
    }),
    option: termsOf("keyword", {
      ...meanings.ITER_OPTIONS,
      sort: ["field", "Takes the facts in the ascending order of a field."],
      body: ["label", "Says where the code for each fact starts, if not at the next instruction."],
    }),
    attribute: [
      ...termsOf("keyword", {
        ...meanings.FLAGS,
        stratum: ["number", "The predicate's level in the compiler's stratification."],
        hint: [
          "number, …",
          "The compiler's hint of when an aggregate is complete. No run needs it.",
        ],
      }),
      ...aggregates,
    ],
    persistent: termsOf("keyword", { persistent: "Keeps the rule from being scheduled." }),
    order: termsOf("keyword", {
      ascending: "Nodes of a low priority go first.",
      static: "Nodes stay with their thread.",
    }),
    priorities: termsOf("keyword", {
      none: "There are no priorities.",
      data: "The file is a data file.",
    }),
  };
}
