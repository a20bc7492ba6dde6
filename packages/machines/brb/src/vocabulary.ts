import { namesOf, Source, termOf, termsOf } from "@vm/asm";
import type { Offer, SourceInput, Term, Vocabulary } from "@vm/asm";
import { OPERATIONS, type OperationName } from "./bril/operations.js";
import type { BASE_TYPES } from "./bril/types.js";

export { analyze } from "@vm/brb";

const NOT_IN_BRB = "It runs, but BRB cannot hold it.";

/** Each operation's operands, and its meaning. */
const MEANINGS: Record<OperationName, [operands: string, meaning: string]> = {
  const: ["literal", "Gives a number, a truth value or a character."],
  id: ["a", "Gives a copy of a."],
  add: ["a b", "Gives a + b, which wraps at 64 bits."],
  sub: ["a b", "Gives a - b, which wraps at 64 bits."],
  mul: ["a b", "Gives a × b, which wraps at 64 bits."],
  div: ["a b", "Gives a / b, rounded towards zero. Dividing by 0 is a fault."],
  eq: ["a b", "Says whether two ints are equal."],
  lt: ["a b", "Says whether the int a is less than b."],
  gt: ["a b", "Says whether the int a is greater than b."],
  le: ["a b", "Says whether the int a is at most b."],
  ge: ["a b", "Says whether the int a is at least b."],
  not: ["a", "Says whether a is false."],
  and: ["a b", "Says whether a and b are both true."],
  or: ["a b", "Says whether a or b is true."],
  jmp: [".label", "Jumps to a label."],
  br: ["a .label .label", "Jumps to the first label if a is true, and else to the second."],
  call: ["@function a …", "Calls a function with arguments."],
  ret: ["a", "Returns from the function. One that has no type returns no value."],
  print: ["a …", "Prints values on one line, with spaces between them."],
  nop: ["", "Does nothing."],
  alloc: ["count", "Gives a pointer to so many new cells, which must be freed before the end."],
  free: ["pointer", "Gives back the cells of an alloc."],
  store: ["pointer a", "Puts a in the cell that a pointer points to."],
  load: ["pointer", "Gives the value of the cell that a pointer points to."],
  ptradd: ["pointer count", "Gives a pointer that is so many cells further on."],
  fadd: ["a b", "Gives the sum of two floats."],
  fsub: ["a b", "Gives the float a - b."],
  fmul: ["a b", "Gives the product of two floats."],
  fdiv: ["a b", "Gives the float a / b."],
  feq: ["a b", "Says whether two floats are equal."],
  flt: ["a b", "Says whether the float a is less than b."],
  fgt: ["a b", "Says whether the float a is greater than b."],
  fle: ["a b", "Says whether the float a is at most b."],
  fge: ["a b", "Says whether the float a is at least b."],
  float2bits: ["a", `Gives the 64 bits of a float as an int. ${NOT_IN_BRB}`],
  bits2float: ["a", `Gives the float that has the 64 bits of an int. ${NOT_IN_BRB}`],
  ceq: ["a b", `Says whether two characters are equal. ${NOT_IN_BRB}`],
  clt: ["a b", `Says whether the code point of a is less than that of b. ${NOT_IN_BRB}`],
  cgt: ["a b", `Says whether the code point of a is greater than that of b. ${NOT_IN_BRB}`],
  cle: ["a b", `Says whether the code point of a is at most that of b. ${NOT_IN_BRB}`],
  cge: ["a b", `Says whether the code point of a is at least that of b. ${NOT_IN_BRB}`],
  char2int: ["a", `Gives a character's code point. ${NOT_IN_BRB}`],
  int2char: ["a", `Gives the character that has a code point. ${NOT_IN_BRB}`],
  phi: ["a .label …", "Gives the variable that goes with the label of the block that ran before."],
  set: ["shadow a", `Keeps a for the get that assigns the variable shadow. ${NOT_IN_BRB}`],
  get: ["", `Gives what the last set has kept for this variable. ${NOT_IN_BRB}`],
  undef: ["", `Gives a value that may only be copied. ${NOT_IN_BRB}`],
  speculate: ["", `Starts work whose changes to variables a guard can undo. ${NOT_IN_BRB}`],
  guard: ["a .label", `Undoes the speculation and jumps, if a is false. ${NOT_IN_BRB}`],
  commit: ["", `Ends the speculation, and keeps its changes. ${NOT_IN_BRB}`],
};

const TYPES: Record<(typeof BASE_TYPES)[number], string> = {
  int: "A signed integer of 64 bits.",
  bool: "A truth value.",
  float: "A floating-point number of 64 bits.",
  char: "One Unicode character.",
  any: "A value of any type, which is checked as the program runs.",
};

const LITERALS = {
  true: "The bool that is true.",
  false: "The bool that is false.",
  nan: "The float that is not a number.",
  nullptr: "Another way to write 0.",
};

/** The words of Bril, for an editor. In its JSON form they are quoted text, so none is offered. */
export function vocabularyOf(source: SourceInput = ""): Vocabulary {
  const isJson = /^\s*[{[]/.test(Source.from(source).text);
  const names = Object.keys(OPERATIONS) as OperationName[];
  const operations = new Map(names.map((name) => [name, describe(name)]));
  const without = (dest: string): Term[] =>
    [...operations].flatMap(([name, term]) => (OPERATIONS[name].dest === dest ? [] : term));
  const pointer = {
    ...termOf("type", "ptr", "A pointer to cells of a type."),
    usage: ["ptr<type>"],
  };
  const types = [...termsOf("type", TYPES), pointer];
  const literals = termsOf("constant", LITERALS);
  return {
    terms: [...operations.values(), ...types, ...literals],
    word: /[@.]?[a-z_%][\w%.]*|\.?\d[\w.]*|[@.]/,
    comment: /#.*/,
    expect(before) {
      if (isJson) return [];
      const start = Math.max(...[";", "{", "}"].map((mark) => before.lastIndexOf(mark))) + 1;
      const statement = before.slice(start).replace(/^(\s*\.[\w%.]+\s*:)*/, "");
      if (/[:<]$/.test(statement.trimEnd())) return types;
      const opening = before.lastIndexOf("{");
      if (opening <= before.lastIndexOf("}")) return [];
      const scope = /@[\w%.]+/.exec(before.slice(before.lastIndexOf("@", opening)))?.[0];
      const [name = ""] = statement.replace(/^[^=]*=/, "").match(/\S+/) ?? [];
      if (name === "const") return literals;
      if (name !== "") return operandsOf(name, scope);
      if (statement.includes("=")) return without("never");
      return [namesOf("variable", { scope }), ...without("always")];
    },
  };
}

function describe(name: OperationName): Term {
  const [operands, meaning] = MEANINGS[name];
  const { dest, result = "type" } = OPERATIONS[name];
  const effect = `${`${name} ${operands}`.trimEnd()};`;
  const value = `x: ${result.replace("any", "type")} = ${effect}`;
  const usage = { always: [value], never: [effect], either: [value, effect] }[dest];
  return { name, kind: "instruction", usage, meaning };
}

function operandsOf(name: string, scope: string | undefined): Offer[] {
  const isKnown = Object.hasOwn(MEANINGS, name);
  const operands = isKnown ? MEANINGS[name as OperationName][0] : "a .label @function";
  return [
    ...(/(^| )\w/.test(operands) ? [namesOf("variable", { scope })] : []),
    ...(operands.includes(".") ? [namesOf("label", { scope })] : []),
    ...(operands.includes("@") ? [namesOf("function")] : []),
  ];
}
