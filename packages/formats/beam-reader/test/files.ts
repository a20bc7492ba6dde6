import fc from "fast-check";
import { hex } from "#testing/bytes";
import { terms } from "../../erlang-term/test/terms.js";
import { OPCODES } from "../src/index.js";

/** Builds a file from the hexadecimal content of each chunk, without the encoder. */
export function form(chunks) {
  const sized = (id, data) => {
    const size = Buffer.alloc(4);
    size.writeUint32BE(data.length);
    return Buffer.concat([Buffer.from(id), size, data, Buffer.alloc(-data.length & 3)]);
  };
  const parts = Object.entries(chunks).map(([id, text]) => sized(id, hex(text)));
  return sized("FOR1", Buffer.concat([Buffer.from("BEAM"), ...parts]));
}

export const AtU8 = "00000002 016d 0166";
export const code = (text) => `00000010 00000000 00000099 00000001 00000000 ${text} 03`;

const ATOM_COUNT = 4;
const LITERAL_COUNT = 2;

const record = (fields, optional = []) =>
  fc.record(fields, {
    noNullPrototype: true,
    requiredKeys: Object.keys(fields).filter((key) => !optional.includes(key)),
  });
const few = (item) => fc.array(item, { maxLength: 4 });
const exactly = (count, item) => fc.array(item, { minLength: count, maxLength: count });
const narrow = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const index = fc.oneof(fc.nat(20), fc.nat(3000), fc.nat());
const atom = fc.integer({ min: 1, max: ATOM_COUNT });
const i64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrow);
const operandOf = (types, value) => record({ type: fc.constantFrom(...types), value });

const simpleOperand = fc.oneof(
  operandOf(["unsigned", "x", "y", "label", "char", "fr"], index),
  operandOf(
    ["integer"],
    fc.oneof(fc.integer(), i64, fc.bigInt(-(2n ** 250n), 2n ** 250n).map(narrow)),
  ),
  operandOf(["atom"], fc.nat(ATOM_COUNT)),
  operandOf(["literal"], fc.nat(LITERAL_COUNT - 1)),
  operandOf(["float"], fc.double({ noNaN: true, noDefaultInfinity: true })),
  operandOf(["allocation"], few(fc.tuple(fc.constantFrom("words", "floats", "funs"), index))),
  record({
    type: fc.constant("typed"),
    register: fc.constantFrom("x", "y"),
    value: index,
    typeIndex: index,
  }),
);
const operand = fc.oneof(
  { weight: 6, arbitrary: simpleOperand },
  operandOf(["list"], few(simpleOperand)),
);

const instruction = fc
  .constantFrom(...Object.keys(OPCODES).filter((op) => op !== "int_code_end"), "func_info", "label")
  .chain((op) =>
    record({
      op: fc.constant(op),
      operands: exactly(OPCODES[op][1], op === "label" ? operandOf(["unsigned"], index) : operand),
    }),
  );

const chunk = (ids, fields, optional) =>
  record({ id: fc.constantFrom(...ids), ...fields }, optional);
const named = { name: atom, arity: u32 };
const kinds = fc.subarray(["atom", "cons", "integer", "tuple"]);

const required = [
  fc.oneof(
    chunk(["Atom"], { atoms: exactly(ATOM_COUNT, fc.constantFrom("m", "é", "")) }),
    chunk(
      ["AtU8"],
      {
        atoms: exactly(ATOM_COUNT, fc.string({ unit: "binary" })),
        compactLengths: fc.constant(true),
      },
      ["compactLengths"],
    ),
  ),
  chunk(["Code"], {
    opcodeMax: u32,
    instructions: fc
      .array(instruction)
      .map((code) => [...code, { op: "int_code_end", operands: [] }]),
  }),
  chunk(["LitT"], { literals: exactly(LITERAL_COUNT, terms) }),
];

const optional = fc.oneof(
  chunk(["StrT"], { data: fc.uint8Array() }),
  chunk(["ImpT"], { entries: few(record({ module: atom, ...named })) }),
  chunk(["ExpT", "LocT"], { entries: few(record({ ...named, label: u32 })) }),
  chunk(["FunT"], {
    entries: few(record({ ...named, label: u32, index: u32, freeCount: u32, oldUniq: u32 })),
  }),
  chunk(["Line"], {
    flags: u32,
    instructionCount: u32,
    locations: few(record({ file: fc.nat(2), line: index })),
    files: few(fc.string({ unit: "binary" })),
  }),
  chunk(["Type"], {
    version: fc.constantFrom(2, 3, 4),
    entries: few(
      record({ kinds, min: i64, max: i64, unit: fc.integer({ min: 1, max: 256 }) }, [
        "min",
        "max",
        "unit",
      ]),
    ),
  }),
  chunk(["DbgB"], {
    termCount: u32,
    items: few(
      record({ frameSize: operand, entries: few(fc.tuple(fc.constantFrom(1, 2), operand)) }),
    ),
  }),
  chunk(["Recs"], {
    records: few(
      record({
        name: atom,
        exported: atom,
        fields: few(record({ name: atom, default: operandOf(["integer"], index) }, ["default"])),
      }),
    ),
  }),
  chunk(["Attr", "CInf", "Meta", "Abst", "Dbgi", "Docs", "ExCk"], { term: terms }, ["term"]),
  chunk(["raw"], { name: fc.constant("Xyz1"), data: fc.uint8Array() }),
);

/** Models with every kind of chunk, in any order. Their code is well encoded, but means nothing. */
export const files = fc
  .tuple(...required, few(optional))
  .map((chunks) => chunks.flat())
  .chain((chunks) => fc.shuffledSubarray(chunks, { minLength: chunks.length }))
  .map((chunks) => ({ chunks }));
