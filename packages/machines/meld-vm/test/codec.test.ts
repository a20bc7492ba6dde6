import { SourceError } from "@vm/asm";
import { EncodeError } from "@vm/binary";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  damaged,
  expectExactOrRefused,
  expectSameBytes,
  expectSpansCover,
  hex,
  thrownBy,
} from "#testing/bytes";
import { assemble, decode, disassemble, encode } from "../src/index.js";
import { DECLARATIONS, programs } from "./arbitraries.js";
import { example } from "./running.js";

const files = programs.map(encode);

it("decodes what it encodes, with spans over every byte", () => {
  fc.assert(
    fc.property(programs, (program) => {
      const [bytes, spans] = [encode(program), []];
      expect(decode(bytes, { spans })).toEqual(program);
      expectSpansCover(spans, bytes.length);
    }),
  );
});

it("assembles what it disassembles", () => {
  fc.assert(
    fc.property(files, (bytes) => expectSameBytes(assemble(disassemble(bytes)).bytes, bytes)),
  );
});

it("keeps a damaged file exact, through its source too, or refuses it", () => {
  const samples = fc.oneof(files, fc.constant(assemble(example("ring")).bytes));
  fc.assert(
    fc.property(damaged(samples), (bytes) => {
      const model = expectExactOrRefused({ decode, encode }, bytes);
      if (model) expectSameBytes(assemble(disassemble(model)).bytes, bytes);
    }),
  );
});

it.each([
  ["move.any 7, r2.1", "30 01 02 07000000 0102"],
  ["tail.any 2, r1, r3", "06 02 21 23"],
  ["head.any 0, r1.4, r3", "05 00 02 23 0401"],
  ["op r1, 1.0, r2, float.add", "c0 21 00 22 0e 000000000000f03f"],
  ["if r3, end \n else \n end:", "60 03 07000000 02"],
  ["colocated host, @1, r4", "0c 03 05 04 01000000"],
  ["send.delay r1, r2, 1000", "15 01 02 e8030000"],
  ["delete coin, .0 = 5", "0d 04 01 00 01 05000000"],
  ["calle twice, r1, argument[1]", "1b 00 01 01 07 01"],
  [
    "iter coin, r1, end, random, .1 = [3 | any] \n end:",
    "a0 04 01 01 00 15000000 15000000 01 4e 01 03000000 0f",
  ],
])("writes %j as %s", (text, bytes) => {
  const spans = [];
  const file = assemble(`${DECLARATIONS}\n.on _init\n${text}`).bytes;
  decode(file, { spans });
  const { offset, length } = spans.find(({ path }) => path === "predicates[0].code");
  expect(file.subarray(offset, offset + length)).toEqual(hex(bytes));
});

it("works out lengths and jumps again after an edit", () => {
  const program = decode(assemble(example("shortest-paths")).bytes);
  program.rules[0].text = "a much longer text";
  program.rules[0].code[3].facts.push({ predicate: 8, fields: [3, 1] });
  expect(decode(encode(program))).toEqual(program);
});

it.each([
  [
    (p) => (p.predicates[8].name = "n".repeat(33)),
    "in predicates[8].name: expected at most 32 characters",
  ],
  [(p) => (p.rules[0].code[0].target = 99), "in rules[0].code[0]: expected a jump forwards"],
  [
    (p) => (p.rules[0].code[1].op = "erase"),
    'in rules[0].code[1]: no instruction is called "erase"',
  ],
  [
    (p) => (p.rules[0].code[1].operands[0].register = 32),
    "expected a register from 0 to 31, found 32",
  ],
  [(p) => delete p.nodes, "in nodes: a field is missing"],
])("refuses a bad model by its path", (edit, message) => {
  const program = decode(assemble(example("shortest-paths")).bytes);
  edit(program);
  const error = thrownBy(() => encode(program));
  expect([error instanceof EncodeError, error.message]).toEqual([
    true,
    expect.stringContaining(message),
  ]);
});

it("names a version that it does not read", () => {
  const bytes = assemble(example("ring")).bytes.with(12, 13);
  expect(thrownBy(() => decode(bytes))).toMatchObject({
    code: "unsupported",
    message: expect.stringContaining("Meld bytecode 0.13"),
  });
});

it("names the later 0.11 by its wide node ids", () => {
  const { bytes } = assemble(example("countdown"));
  const wide = Buffer.concat([bytes.subarray(0, 29), new Uint8Array(8), bytes.subarray(29)]);
  expect(() => decode(wide)).toThrow("a later Meld bytecode 0.11, with 64-bit node ids");
});

describe("the assembler", () => {
  it("takes either case, and any line ending", () => {
    const source =
      ".nodes 1\n.predicate a(int) linear\n.on a\n\tmove 1.5e3, r1\n\tcall randint, r2, r0.0";
    const shouted = source.toUpperCase().replace(/\bA\b/g, "a").replaceAll("\n", "\r\n");
    expectSameBytes(assemble(`\ufeff${shouted}`).bytes, assemble(source).bytes);
  });

  it("refuses a source with nothing in it", () => {
    expect(() => assemble("\n; to do\n")).toThrow("1:1: error: the source is empty");
  });

  it("reports every error, each at its place", () => {
    const lines = [
      ["return", "1: code must follow .rule, .on, .function or .constants"],
      [".predicate a(int, flaot)", '19: unknown type "flaot"; did you mean "float"?'],
      [".predicate b(float) int-sum 0", "1: int-sum needs int, but field 0 is float"],
      [".node @1"],
      [".nodes 1", "1: node @1 is declared twice"],
      [".rule (b)"],
      ["top: mvoe r1, r2", '6: unknown instruction "mvoe"; did you mean "move"?'],
      ["not r1, 5", "1: not takes (register, register), not (register, int)"],
      ["move 2147483648, r1", "6: expected an integer from -2147483648 to 2147483647"],
      ["move r32, r1", "6: there is no register 32; the count is 32"],
      ["if r1, top", "8: a jump cannot go backwards"],
      ["if r1, nowhere", '8: unknown label "nowhere"'],
      ["delete b, .1 = 2", "1: there is no field 1; the count is 1"],
      ["fact b(1)", "1: a fact must follow axioms"],
      ["axioms"],
      ["fact b(1, 2)", "6: b has 1 field"],
    ];
    const { diagnostics } = thrownBy(() => assemble(lines.map(([text]) => text).join("\n")));
    expect(
      diagnostics.map(({ location, message }) => `${location.line}:${location.column}: ${message}`),
    ).toEqual(lines.flatMap(([, error], index) => (error ? [`${index + 1}:${error}`] : [])));
  });

  it("gives bytes or a SourceError for any edit of a source", () => {
    const words = [DECLARATIONS, example("shortest-paths")].map((text) => text.split(/\b/));
    fc.assert(
      fc.property(
        fc.constantFrom(...words),
        fc.nat(),
        fc.constantFrom(...words.flat(), "", "300"),
        (source, at, word) => {
          try {
            expect(assemble(source.with(at % source.length, word).join("")).bytes[0]).toBe(0x6d);
          } catch (error) {
            expect(error).toBeInstanceOf(SourceError);
          }
        },
      ),
    );
  });
});
