import { SourceError } from "@vm/asm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { assemble, disassemble, MNEMONICS, PROCEDURES } from "../src/index.js";
import { example } from "./programs.js";

const WHOLE = `
L00001    ent       sp        L00002
          ent       ep        L00003
          lda       0         5
          ldc       i         42
          sti       i
          rtn       p
#define   L00002    5
#define   L00003    7
          mst       0
          cup       0         L00001
          stp
`;
const brief = ({ location, message }) => `${location.line}:${location.column} ${message}`;
const problems = (text) => thrownBy(() => assemble(text)).diagnostics.map(brief);

it("assembles a whole program", () => {
  const { bytes, warnings } = assemble(WHOLE);
  const directory = Int32Array.of(6, 1024, 52, 36, 48, 4, 48, 0, 48, 0, 48, 0);
  expectSameBytes(bytes.subarray(0, 48), new Uint8Array(directory.buffer));
  expectSameBytes(
    bytes.subarray(48),
    hex(
      "2a000000 02000500 02010700 31000500 32030000 3a030000 04070000 03000000 00000000 30000000",
    ),
  );
  expect(warnings).toEqual([]);
});

it("numbers both editions", () => {
  const groups = { equ: 5, adi: 11, adr: 21, ior: 28, inn: 32, ujp: 38, flt: 42, stp: 48, sti: 58 };
  for (const [op, opcode] of Object.entries(groups)) expect(MNEMONICS.classic[opcode]).toBe(op);
  expect([MNEMONICS.classic.length, PROCEDURES.classic.length]).toEqual([60, 15]);
  const code = (text, options) => assemble(text, options).bytes.subarray(48);
  expectSameBytes(code("ixa 2 csp wln csp exp"), hex("3b000200 01000b00 01000e00"));
  expectSameBytes(code("#edition later lvt 1 5 ixa 2"), hex("3a010500 3c000200"));
  expectSameBytes(code("csp wrt csp wln", { edition: "later" }), hex("01000b00 01000c00"));
});

it("shares constants, in the order of first use", () => {
  const { executable } =
    assemble(`ldc i 7 ldc b 1 ldc i +7 ldc s 'candy' ldc c 'it''s' ldc s 'candy'
    ldc c '''' ldc r 1e3 ldc r 1000 ldc r -0.0 ldc t [5, 1..3] ldc s 'a'#10 ldc b true`);
  expect(executable).toMatchObject({
    integers: [7, 1],
    strings: ["candy", "it's", "a\n"],
    reals: [1000, -0],
    sets: [[1, 2, 3, 5]],
  });
  expect(executable.instructions.map(({ p, q }) => `${p},${q}`).join(" ")).toBe(
    "3,0 1,1 3,0 5,0 5,6 5,0 2,39 4,0 4,0 4,1 6,0 5,11 1,1",
  );
});

it("lets an option outrank a directive", () => {
  const text = "#booleans inline #stack 50 #start L1 stp L1 ldc b 1";
  expect(assemble(text).executable).toMatchObject({ stackSize: 50, start: 1, integers: [] });
  const { executable } = assemble(text, { booleans: "pooled", stackSize: 9, start: 0 });
  expect(executable).toMatchObject({ stackSize: 9, start: 0, integers: [1] });
});

it("lists the directory, the pools and the fields", () => {
  const listing = assemble(WHOLE).listing();
  expect(listing).toContain("     52  offset of instructions\n     36  length of instructions\n");
  expect(listing).toContain("integers\n      0  42\n");
  expect(listing).toMatch(/^ +3 {2}ldc\(32\) +i\(03\) +0\(0000\) +5 +ldc +i +42$/m);
});

it.each(["factorial", "nested", "arrays", "sets", "reals"])("disassembles %s plainly", (name) => {
  const { bytes } = assemble(example(name));
  expect(disassemble(bytes)).not.toContain("#");
  expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
});

describe("text as people save and paste it", () => {
  const text = `${WHOLE}ldc s 'it''s é'\nldc c 'x' { a\ncomment }\nind i ; another\n`;
  it.each([
    ["CRLF and a mark", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Windows-1252", Buffer.from(text.replaceAll("'", "\x92"), "latin1")],
    ["Ctrl-Z at the end", `${text}\x1a`],
    ["curly quotes", text.replaceAll(" '", " ‘").replaceAll("'", "’")],
    ["non-breaking spaces", text.replace(/ {2,}/g, "\u00a0\u200b")],
    ["either case", text.replace(/ldc|sp/g, (word) => word.toUpperCase()).replace("L0", "l0")],
    ["a token to a line", text.replace(/ {2,}/g, "\n")],
  ])("works with %s", (_, variant) => {
    expectSameBytes(assemble(variant).bytes, assemble(text).bytes);
  });

  it.each([
    ["ldc i −5", "a typographic dash (U+2212)"],
    ["ldc i 5\u2060", "an invisible character (U+2060)"],
    ["ﬂt", "U+FB02"],
    ["ld\u00adc i 1", "U+00AD"],
    ["ldc s “hi”", "a curly quote (U+201C)"],
    ["ldc s 'hi’", "a curly quote (U+2019)"],
    ["ldc s ‘don’t’", "a curly quote (U+2019)"],
    ["ldc c '\u00a0'", "a non-breaking space (U+00A0)"],
  ])("names the character in %j", (source, name) => {
    expect(problems(source)).toEqual([expect.stringContaining(name)]);
  });
});

it("reports each bad line once", () => {
  const lines = [
    ["lda 0", '1 lda needs an offset, as in "lda 0 5"'],
    ["ldcc i 4", '1 unknown instruction "ldcc"; did you mean "ldc"?'],
    ["ldc i 3.5", '7 expected an integer, as in "ldc i 42", found "3.5"'],
    ["adi i", '5 expected no more operands, as in "adi", found "i"'],
    ["wri", '1 unknown instruction "wri"; did you mean "csp wri"?'],
    ["L1: stp", "3 a label has no colon"],
    ["L1 stp", '1 "L1" is already defined on line 6'],
    ["ujp L777", '5 unknown name "L777"'],
    ["mst 256", "5 a level difference must be from 0 to 255, but is 256"],
    ["rtn u", '5 expected a type (a b c i r s t p x), as in "rtn i", found "u"'],
    ["ldc t [1, 64]", "11 an element must be from 0 to 63, but is 64"],
    ["ldc r 1e999", "7 this is too large for a real"],
    ["lvt 0 5", '1 lvt is only in the later edition; put "#edition later" at the top'],
    ["#edition later", "1 #edition must come before the first instruction"],
    ["stp // done", '5 a comment goes between "{" and "}", or after ";"'],
  ];
  expect(problems(lines.map(([line]) => line).join("\n"))).toEqual(
    lines.map(([, problem], index) => `${index + 1}:${problem}`),
  );
});

it.each([
  ["", "there are no instructions"],
  ["x".repeat(2e7), "unknown instruction"],
  ["stp { open\nstp", "the comment is not closed"],
  [`#directory-integers 2 ldc s '${"x".repeat(70000)}'`, "does not fit a directory of 2-byte"],
  [`ldc s '${"x".repeat(70000)}' ldc s 'next'`, "too many constants"],
])("refuses a whole source, case %#", (text, message) => {
  expect(problems(text)).toEqual([expect.stringContaining(message)]);
});

it.each([
  ["ldc i 1 csp wri csp wln stp", "third instruction from the end"],
  ["ldc c 'ab'", "its type is taken as s"],
  ["L1 ent sp L1", "ent takes a size"],
  ["ujp L1 #define L1 0", "not the label of an instruction"],
  ["ldc s 'a\u00a0b'", "a non-breaking space"],
])("warns of %j", (text, message) => {
  expect(assemble(text).warnings.map(brief)).toEqual([expect.stringContaining(message)]);
});

it("gives bytes or a SourceError for damaged text", () => {
  fc.assert(
    fc.property(damaged(fc.constantFrom(example("sets"), example("factorial"))), (text) => {
      try {
        assemble(text);
      } catch (error) {
        expect(error).toBeInstanceOf(SourceError);
      }
    }),
  );
});
