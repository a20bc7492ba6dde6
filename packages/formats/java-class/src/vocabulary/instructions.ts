import { termOf, type Term } from "@vm/asm";
import { BY_NAME, type OperandForm } from "../code/opcodes.js";

const USAGES: Record<OperandForm, string[]> = {
  none: [],
  byte: ["number"],
  short: ["number"],
  local: ["slot"],
  increment: ["slot number"],
  branch: ["label"],
  farBranch: ["label"],
  table: ["", "low", "padding hex"],
  lookup: ["", "unsorted", "padding hex"],
  nearConstant: ["constant"],
  constant: ["constant"],
  longConstant: ["constant"],
  field: ["Owner variable type"],
  method: ["Owner function descriptor"],
  interfaceMethod: ["Owner function descriptor", "Owner function descriptor count number"],
  callSite: ["name descriptor bootstrap", "name descriptor { handle constant … }"],
  class: ["Type"],
  primitiveArray: ["primitive"],
  multiArray: ["Type number"],
};

const TYPES: Record<string, string> = {
  i: "int",
  l: "long",
  f: "float",
  d: "double",
  a: "reference",
  b: "byte",
  c: "char",
  s: "short",
};

const RELATIONS: Record<string, string> = {
  eq: "equal to",
  ne: "not equal to",
  lt: "less than",
  ge: "at least",
  gt: "greater than",
  le: "at most",
};

const OPERATIONS: Record<string, string> = {
  add: "their sum",
  sub: "the lower minus the upper",
  mul: "their product",
  div: "the lower divided by the upper",
  rem: "the remainder of the lower divided by the upper",
  and: "their bitwise and",
  or: "their bitwise or",
  xor: "their bitwise exclusive or",
};

const SHIFTS: Record<string, string> = {
  shl: "left",
  shr: "right, keeping its sign",
  ushr: "right, filling it with zeros",
};

const one = (letter: string): string => `${letter === "i" ? "an" : "a"} ${TYPES[letter]}`;
const local = (slot: string): string => (slot ? `local ${slot}` : "a local variable");

/** The instructions that differ only in a type or an operation. The first pattern that fits counts. */
const FAMILIES: [RegExp, (...parts: string[]) => string][] = [
  [/^(.)const_(m?\d)$/, (type, value) => `Pushes the ${TYPES[type]} ${value.replace("m", "-")}.`],
  [/^(.)load_?(\d?)$/, (type, slot) => `Pushes the ${TYPES[type]} in ${local(slot)}.`],
  [/^(.)store_?(\d?)$/, (type, slot) => `Pops ${one(type)} into ${local(slot)}.`],
  [/^(.)aload$/, (type) => `Pops an array and an index, and pushes the ${TYPES[type]} there.`],
  [/^(.)astore$/, (type) => `Pops an array, an index and ${one(type)}, and stores that there.`],
  [/^(.)return$/, (type) => `Returns ${one(type)} from the method.`],
  [/^(.)neg$/, (type) => `Negates ${one(type)}.`],
  [/^(.)2(.)$/, (from, to) => `Converts ${one(from)} to ${one(to)}.`],
  [/^(.)(u?sh[lr])$/, (type, way) => `Pops a count, and shifts ${one(type)} ${SHIFTS[way]}.`],
  [
    /^([ilfd])(add|sub|mul|div|rem|and|x?or)$/,
    (type, name) => `Pops two ${TYPES[type]}s, and pushes ${OPERATIONS[name]}.`,
  ],
  [
    /^([fd])cmp(.)$/,
    (type, nan) =>
      `Compares two ${TYPES[type]}s, and pushes -1, 0 or 1. NaN gives ${nan === "l" ? -1 : 1}.`,
  ],
  [/^if(..)$/, (name) => `Pops an int, and jumps if it is ${RELATIONS[name]} 0.`],
  [
    /^if_(.)cmp(..)$/,
    (type, name) =>
      `Pops two ${TYPES[type]}s, and jumps if the lower is ${RELATIONS[name]} the upper.`,
  ],
];

const MEANINGS: Partial<Record<string, string>> = {
  nop: "Does nothing.",
  aconst_null: "Pushes null.",
  bipush: "Pushes an int from -128 to 127.",
  sipush: "Pushes an int from -32768 to 32767.",
  ldc: "Pushes a constant of one slot. It becomes ldc_w where the constant's index needs that.",
  ldc_w: "Pushes a constant of one slot, by an index of two bytes.",
  ldc2_w: "Pushes a long or a double.",
  pop: "Drops the top slot of the stack.",
  pop2: "Drops the top two slots of the stack.",
  dup: "Copies the top slot of the stack.",
  dup_x1: "Copies the top slot of the stack to below the second.",
  dup_x2: "Copies the top slot of the stack to below the third.",
  dup2: "Copies the top two slots of the stack.",
  dup2_x1: "Copies the top two slots of the stack to below the third.",
  dup2_x2: "Copies the top two slots of the stack to below the fourth.",
  swap: "Exchanges the top two slots of the stack.",
  iinc: "Adds a number to the int in a local variable.",
  lcmp: "Compares two longs, and pushes -1, 0 or 1.",
  ifnull: "Pops a reference, and jumps if it is null.",
  ifnonnull: "Pops a reference, and jumps if it is not null.",
  goto: "Jumps to a label. It becomes goto_w where the label is too far away.",
  goto_w: "Jumps to a label, by an offset of four bytes.",
  jsr: "Pushes a return address, and jumps to a subroutine. Classes from version 51 cannot have it.",
  jsr_w: "Calls a subroutine as jsr does, by an offset of four bytes.",
  ret: "Returns from a subroutine, to the address in a local variable.",
  tableswitch:
    "Pops an int, and jumps by the lines that follow: consecutive keys, and then default.",
  lookupswitch: "Pops an int, and jumps by the lines that follow: any keys, and then default.",
  return: "Returns from a method that has no result.",
  getstatic: "Pushes the value of a static field.",
  putstatic: "Pops a value into a static field.",
  getfield: "Pops an object, and pushes the value of its field.",
  putfield: "Pops an object and a value, and stores the value in the object's field.",
  invokevirtual: "Calls a method of an object, as the object's class has it.",
  invokespecial: "Calls a constructor, a private method, or a method as a superclass has it.",
  invokestatic: "Calls a static method. That of an interface needs the word InterfaceMethod.",
  invokeinterface: "Calls a method of an object through an interface.",
  invokedynamic: "Calls what a bootstrap method chooses when the instruction first runs.",
  new: "Pushes a new object, whose constructor has yet to be called.",
  newarray: "Pops a length, and pushes a new array of a primitive type.",
  anewarray: "Pops a length, and pushes a new array of references.",
  multianewarray: "Pops so many lengths, and pushes a new array of arrays.",
  arraylength: "Pops an array, and pushes its length.",
  athrow: "Pops an exception, and throws it.",
  checkcast: "Throws unless the top of the stack is null or of a type.",
  instanceof: "Pops a reference, and pushes 1 if it is of a type, or else 0.",
  monitorenter: "Pops an object, and takes its lock.",
  monitorexit: "Pops an object, and gives up its lock.",
};

function meaningOf(op: string): string {
  const [pattern, describe] = FAMILIES.find(([each]) => each.test(op)) ?? [];
  return MEANINGS[op] ?? describe?.(...(pattern?.exec(op) ?? []).slice(1)) ?? "";
}

/** A term for each mnemonic. */
export function instructionTerms(): Term[] {
  return [
    ...Array.from(BY_NAME.values(), ({ op, form }) => ({
      ...termOf("instruction", op, [...USAGES[form], meaningOf(op)]),
      aliases: op === "invokespecial" ? ["invokenonvirtual"] : [],
    })),
    termOf("instruction", "wide", [
      "instruction",
      "Gives a load, a store, iinc or ret long operands. It is added where an operand needs it.",
    ]),
  ];
}
