import fc from "fast-check";
import { equalTerms, flattenList } from "../src/index.js";

const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const term = (type, fields) =>
  fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });

const narrow = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const integerOf = (value) => term("integer", { value });
const byte = integerOf(fc.nat(255));
const integer = integerOf(
  fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.integer(),
    fc.bigInt(-(2n ** 65n), 2n ** 65n).map(narrow),
    fc.bigInt(-(2n ** 2100n), 2n ** 2100n).map(narrow),
  ),
);
const atom = term("atom", {
  value: fc.oneof(
    fc.constantFrom("ok", "true", "nil", "end", "Elixir.Foo", "å"),
    fc.string({ unit: "binary" }),
    fc.constant("€".repeat(255)),
  ),
});
const latin1 = fc.uint8Array({ minLength: 1 }).map((bytes) => String.fromCharCode(...bytes));

/** Leaves that have a literal form in Erlang. */
const literal = fc.oneof(
  integer,
  atom,
  term("float", { value: fc.double({ noNaN: true, noDefaultInfinity: true }) }),
  term("string", { value: fc.oneof(latin1, fc.string({ minLength: 1 })) }),
  term("binary", {
    value: fc.oneof(
      fc.uint8Array(),
      fc.string({ unit: "grapheme" }).map((text) => new TextEncoder().encode(text)),
    ),
  }),
  term("bitstring", {
    value: fc.uint8Array({ minLength: 1 }),
    bits: fc.integer({ min: 1, max: 7 }),
  }),
  term("external-fun", { module: atom, name: atom, arity: byte }),
);

const pid = term("pid", { node: atom, id: u32, serial: u32, creation: u32 });
const identifier = fc.oneof(
  pid,
  term("port", { node: atom, id: fc.bigInt(0n, 2n ** 64n - 1n).map(narrow), creation: u32 }),
  term("reference", {
    node: atom,
    creation: u32,
    ids: fc.array(u32, { minLength: 1, maxLength: 5 }),
  }),
);

function pairs(key, value) {
  const comparator = ([left], [right]) => equalTerms(left, right);
  return fc.uniqueArray(fc.tuple(key, value), { maxLength: 4, comparator });
}

function nested(leaf, moreContainers) {
  return fc.letrec((tie) => {
    const [inner, elements] = [tie("term"), fc.array(tie("term"), { maxLength: 4 })];
    return {
      term: fc.oneof(
        { maxDepth: 3 },
        leaf,
        term("tuple", { elements }),
        term("list", { elements }),
        term("list", {
          elements: fc.array(inner, { minLength: 1, maxLength: 3 }),
          tail: inner.filter((tail) => flattenList(tail).tail !== undefined),
        }),
        term("map", { entries: pairs(inner, inner) }),
        ...moreContainers(inner, elements),
      ),
    };
  }).term;
}

/** Terms that Erlang can read from text. */
export const literalTerms = nested(literal, () => []);

/** Terms of every type. */
export const terms = nested(
  fc.oneof({ weight: 4, arbitrary: literal }, identifier),
  (inner, free) => [
    term("record", {
      module: atom,
      name: atom,
      exported: fc.boolean(),
      fields: pairs(atom, inner),
    }),
    term("old-fun", { pid, module: atom, index: byte, uniq: byte, free }),
    term("fun", {
      arity: fc.nat(255),
      uniq: fc.uint8Array({ minLength: 16, maxLength: 16 }),
      index: u32,
      module: atom,
      oldIndex: byte,
      oldUniq: byte,
      pid,
      free,
    }),
  ],
);
