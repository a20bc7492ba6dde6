import { describeDialect, findTerm, namesOf, Source, termOf, termsOf } from "@vm/asm";
import type { SourceInput, Term, TermKind, Vocabulary } from "@vm/asm";
import { languageOf, type AssembleOptions } from "./assemble.js";
import { EXPRESSIONS, MOVEMENTS, SENSORS, withUmlauts } from "./opcodes.js";
import type { Movement, Sensor } from "./opcodes.js";
import { COMMENT, openScopes, WORD } from "./pascal/outline.js";

export { analyze } from "@vm/niki";

const MOVEMENT_MEANINGS: Record<Movement, string> = {
  MOV: "Moves Niki one square forward. A wall in the way is a fault.",
  LEFT: "Turns Niki a quarter turn to the left.",
  TAKE: "Puts a ball from Niki's square in the bag. An empty square is a fault.",
  DROP: "Puts a ball from the bag on Niki's square. An empty bag is a fault.",
};

const SENSOR_MEANINGS: Record<Sensor, string> = {
  north: "True if Niki faces north, which is up.",
  west: "True if Niki faces west, which is left.",
  south: "True if Niki faces south, which is down.",
  east: "True if Niki faces east, which is right.",
  front_free: "True if no wall is just in front of Niki.",
  left_free: "True if no wall is just on Niki's left.",
  right_free: "True if no wall is just on Niki's right.",
  ball_on_place: "True if a ball lies on Niki's square.",
  has_balls: "True if Niki's bag holds a ball.",
};

const EXPRESSION_MEANINGS: Record<(typeof EXPRESSIONS)[number], string> = {
  AND: "Sets A to whether A and B are both set.",
  OR: "Sets A to whether A or B is set.",
  NOTA: "Inverts A.",
  NOTB: "Inverts B.",
};

const PASCAL_MOVEMENTS: Record<Movement, string> = {
  MOV: "move",
  LEFT: "turn_left",
  TAKE: "take",
  DROP: "drop",
};

/** The words of Niki's Pascal or of its assembly, whichever the source is in, for an editor. */
export function vocabularyOf(input: SourceInput = "", options: AssembleOptions = {}): Vocabulary {
  const source = Source.from(input);
  // A comment of Pascal's tells the language before any keyword is there.
  const isBegun = options.language === undefined && /^\s*(\{|\(\*|\/\/)/.test(source.text);
  if (isBegun || languageOf(source, options) === "pascal") return describePascal();
  const assembly = describeAssembly();
  if (options.language !== undefined || !/^\s*\w*\s*$/.test(source.text)) return assembly;
  // Its first word decides the language.
  const openers = listOpeners();
  return { ...assembly, expect: (before) => [...openers, ...assembly.expect(before)] };
}

/** A term for each name, which also takes its spellings with umlauts and with spaces. */
function synonyms(kind: TermKind, names: readonly string[], meaning: string): Term[] {
  return names.map((name) => ({
    ...termOf(kind, name, meaning),
    aliases: [withUmlauts(name), name.replaceAll("_", " ")],
  }));
}

function listSensors(): Term[] {
  return SENSORS.flatMap((names) => synonyms("function", names, SENSOR_MEANINGS[names[0]]));
}

function describeAssembly(): Vocabulary {
  const movements = MOVEMENTS.flatMap((names) =>
    synonyms("instruction", names, MOVEMENT_MEANINGS[names[0]]),
  );
  const expressions = EXPRESSIONS.map((name) =>
    termOf("instruction", name, EXPRESSION_MEANINGS[name]),
  );
  const others = termsOf("instruction", {
    BINE: ["expression", "Works out AND, OR, NOTA or NOTB on the registers."],
    SR: ["register, bit", "Sets a register to 0 or 1."],
    SET: ["register", "Sets a register to 1."],
    RESET: ["register", "Sets a register to 0."],
    LD: ["register, sensor", "Sets a register to what a sensor says."],
    PUSH: 'Saves the address after the next jump, so that PUSH and then "JMP label" is a call.',
    RET: "Returns to the address that the last PUSH has saved.",
    JMP: ["label", "Sets A to 1, and jumps."],
    CJMP: ["label", "Jumps if A is 1."],
  });
  const vocabulary = describeDialect({
    statements: [...movements, ...expressions, ...others],
    operands: {
      expression: expressions,
      sensor: listSensors(),
      bit: termsOf("constant", { SET: "The bit 1.", RESET: "The bit 0." }),
      register: termsOf("register", {
        A: "The register of one bit that CJMP tests, and that AND and OR set.",
        B: "The register of one bit that is the second operand of AND and OR.",
      }),
    },
  });
  return {
    ...vocabulary,
    word: /(?:front|left|right) free\b|ball on place\b|has balls\b|[\p{L}\w.]+/u,
    // The comma after a register may be left out.
    expect: (before) => vocabulary.expect(before.replace(/\b[AB][ \t]+$/i, "A,")),
  };
}

function listOpeners(): Term[] {
  return termsOf("keyword", {
    program: ["name;", "Names the program. It may be left out."],
    procedure: ["name; begin statements end;", "Defines a statement, which may call itself."],
    begin: ["statements end", "Groups statements, with a semicolon between each two."],
  });
}

function describePascal(): Vocabulary {
  const actions = [
    ...MOVEMENTS.flatMap(([op, german]) => {
      const [english, ...rest] = synonyms(
        "function",
        [PASCAL_MOVEMENTS[op], german],
        MOVEMENT_MEANINGS[op],
      );
      return [{ ...english, aliases: [op] }, ...rest];
    }),
    ...synonyms("function", ["stop", "abschalten"], "Switches Niki off, which ends the run."),
  ];
  const keywords = [
    ...listOpeners(),
    ...termsOf("keyword", {
      end: 'Closes a "begin". A full stop follows the last one.',
      forward: "Stands for the body of a procedure that is defined later. It is never needed.",
      if: [
        "condition then statement",
        "condition then statement else statement",
        "Runs a statement if a condition is true.",
      ],
      else: ["statement", 'Runs if the condition is false. No semicolon may come before "else".'],
      while: ["condition do statement", "Runs a statement for as long as a condition is true."],
      repeat: [
        "statements until condition",
        "Runs statements at least once, and until it is true.",
      ],
      until: ["condition", 'Closes a "repeat", which ends once the condition is true.'],
    }),
  ];
  const factors = [
    ...listSensors(),
    termOf("keyword", "not", ["condition", "True if the condition is false."]),
    ...termsOf("constant", { true: "Always true.", false: "Never true." }),
  ];
  const joiners = termsOf("keyword", {
    and: ["condition", 'True if both conditions are. It binds more tightly than "or".'],
    or: ["condition", "True if either condition is."],
    then: ["statement", 'Follows the condition of an "if".'],
    do: ["statement", 'Follows the condition of a "while".'],
  });
  return {
    terms: [...actions, ...keywords, ...factors, ...joiners],
    word: WORD,
    comment: COMMENT,
    quoted: /(?!)/,
    expect(before) {
      const words = before.toLowerCase().match(/[\p{L}\w]+|[();]/gu) ?? [];
      const last = words.at(-1) ?? "";
      if (last === "program" || last === "procedure") return [];
      if (["if", "while", "until", "not", "and", "or", "("].includes(last)) return factors;
      if (last === ")" || findTerm(factors, last)) return [...joiners, ...keywords];
      const procedures = [undefined, ...openScopes(before)].map((scope) =>
        namesOf("function", { scope }),
      );
      return [...procedures, ...actions, ...keywords];
    },
  };
}
