import fc from "fast-check";
import { assemble, decode, FORMS } from "../src/index.js";

/** Something of everything that a file can declare. */
export const DECLARATIONS = `
  .node @0, @5
  .node @1
  .types int, [int], (int, float), string, int, float, node
  .arguments 1
  .priority -1.5 ascending static
  .import "far", "near", "other.m"
  .export "né\\xff"
  .string "same"
  .string "same"
  .constant #4
  .external 0, twice(int): int, "lib.so"
  .predicate _init() linear
  .predicate "odd name"(int, [int]) linear reused stratum 3
  .predicate sum(int, [int]) int-sum 0 cyclic hint 1, 2
  .predicate sum(int, [int])
  .predicate coin(int, [int]) linear
  .function f
  .rule (_init)
  .rule (coin, #3) "line\\nbreak"`;

const kind = (name, members = {}) =>
  fc.record({ kind: fc.constant(name), ...members }, { noNullPrototype: true });
const record = (members) => fc.record(members, { noNullPrototype: true });
const small = fc.nat(2);
const OPERANDS = {
  register: kind("register", { register: small }),
  field: kind("field", { register: small, field: fc.nat(1) }),
  int: kind("int", { value: fc.oneof(small, fc.integer()) }),
  float: kind("float", { value: fc.oneof(fc.double(), fc.constant(0xfff8000000000001n)) }),
  node: kind("node", { value: small }),
  bool: kind("bool", { value: fc.boolean() }),
  pointer: kind("pointer", { value: fc.bigInt(0n, 2n ** 64n - 1n) }),
  string: kind("string", { index: fc.nat(1) }),
  argument: kind("argument", { index: fc.constantFrom(1, 2) }),
  constant: kind("constant", { index: fc.constant(0) }),
  stack: kind("stack", { index: small }),
  host: kind("host"),
  nil: kind("nil"),
  pc: kind("pc"),
};
const value = fc.oneof(...Object.values(OPERANDS));
const pattern = fc.oneof(value, kind("nonnil"), kind("list", { head: value, tail: kind("any") }));
const match = record({ field: fc.constant(1), pattern });
const predicate = fc.integer({ min: 1, max: 4 });
const distance = fc.integer({ min: 1, max: 6 });
const facts = fc.array(
  record({ predicate, fields: fc.tuple(small, fc.array(small, { maxLength: 2 })) }),
);

function instructionOf({ op, slots }) {
  const members = { op: fc.constant(op) };
  const operands = [];
  const parts = {
    predicate: { predicate },
    type: { type: fc.constant(2) },
    byte: { number: fc.nat(op === "callf" ? 0 : 40) },
    word: { number: fc.nat(1000) },
    operation: { number: fc.nat(25) },
    target: { target: distance },
    iteration: {
      target: distance,
      flags: fc.subarray(["random", "consume", "literal"], { minLength: 1 }),
      sortBy: fc.option(fc.nat(1), { nil: undefined }),
      matches: fc.option(fc.array(match, { minLength: 1, maxLength: 2 }), {
        nil: undefined,
        freq: 2,
      }),
    },
    filters: { matches: fc.array(match, { maxLength: 2 }) },
    cases: { cases: fc.array(fc.option(distance), { maxLength: 3 }) },
    facts: { facts },
    call: {
      operands: fc
        .tuple(OPERANDS.register, fc.array(value, { maxLength: 3 }))
        .map((all) => all.flat()),
    },
  };
  for (const slot of slots) {
    if (slot in parts) Object.assign(members, parts[slot]);
    else operands.push(OPERANDS[slot] ?? (slot === "value" ? value : kind(slot)));
  }
  return record(operands.length > 0 ? { ...members, operands: fc.tuple(...operands) } : members);
}

/** What facts depend on comes up more often, so that runs get somewhere before they fault. */
const weightOf = ({ op }) => (/^(axioms|iter|alloc|send|remove|next|push.regs)$/.test(op) ? 15 : 1);
const instruction = fc.oneof(
  ...FORMS.map((form) => ({ arbitrary: instructionOf(form), weight: weightOf(form) })),
);

const code = fc.array(instruction, { maxLength: 8 }).map((instructions) =>
  instructions.map((original, index) => {
    const resolve = (ahead) => ahead && Math.min(index + ahead, instructions.length);
    const { target, cases } = original;
    return {
      ...original,
      ...(target && { target: resolve(target) }),
      ...(cases && { cases: cases.map(resolve) }),
    };
  }),
);

/** Valid programs with any code. */
export const programs = fc
  .tuple(facts, fc.array(code, { minLength: 5, maxLength: 5 }))
  .map(([axioms, codes]) => {
    const program = decode(assemble(DECLARATIONS).bytes);
    program.rules[0].code = [{ op: "axioms", facts: axioms }];
    [program.functions[0], program.rules[1].code] = codes;
    for (const index of [1, 2, 3]) program.predicates[index].code = codes[index + 1];
    return program;
  });
