import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import {
  damaged,
  expectExactOrRefused,
  expectSameBytes,
  expectSpansCover,
  hex,
  thrownBy,
} from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble, decode, disassemble, encode } from "../src/index.js";

const HEADER = '.name "a"\n.comment "b"\n';
const codeOf = (text) => assemble(HEADER + text).bytes.slice(2192);
const describeAll = (diagnostics) =>
  diagnostics.map(({ location, message }) => `${location.line}:${location.column} ${message}`);

const files = fc
  .tuple(
    fc.uint8Array({ maxLength: 132 }),
    fc.string({ unit: "binary" }),
    fc.array(fc.oneof(fc.nat(17), fc.constantFrom(0x54, 0x68, 0x70, 0x90, 0xff)), {
      maxLength: 80,
      size: "max",
    }),
  )
  .map(([name, comment, code]) =>
    encode({ name, comment, code: [{ data: Uint8Array.from(code) }] }),
  );

it("assembles the specification's example, with any line ending or none", () => {
  const text = "sti r1, %:live, %1\r\nand r1, %0, r1\r\nlive: live %1\r\nzjmp %:live";
  expect(codeOf(text)).toEqual(hex("0b68 01 000f 0001  0664 01 00000000 01  01 00000001  09 fffb"));
  expect(disassemble(assemble(HEADER + text).bytes)).toBe(
    `${HEADER}\n\tsti r1, %:l15, %1\n\tand r1, %0, r1\nl15:\n\tlive %1\n\tzjmp %:l15\n`,
  );
});

it("takes any file through the model and through text", () => {
  fc.assert(
    fc.property(files, (bytes) => {
      const spans = [];
      expectSameBytes(encode(decode(bytes, { spans })), bytes);
      expectSpansCover(spans, bytes.length);
      expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
    }),
  );
  fc.assert(
    fc.property(damaged(files), (bytes) => void expectExactOrRefused({ decode, encode }, bytes)),
  );
});

it("gives the cause of a bad file", () => {
  const { bytes } = assemble(`${HEADER}live %1`);
  expect(
    [bytes.subarray(0, 100), bytes.subarray(1), bytes.subarray(0, -1)].map(
      (bad) => thrownBy(() => decode(bad)).message,
    ),
  ).toEqual([
    "offset 0x4, in name: needs 132 bytes, but 96 remain",
    "offset 0x0, in magic: expected 0xea83f3, found 0xea83f361",
    "offset 0x88, in size: the header announces 5 bytes of code, but there are 4",
  ]);
});

it("warns of what the original accepts but cannot work", () => {
  const { warnings } = assemble(
    `${HEADER}a: aff r0\na: aff r99\nzjmp %65537\n${"live %1\n".repeat(140)}`,
  );
  expect(describeAll(warnings)).toEqual([
    "3:8 the registers are r1 to r16, so the arena will skip this instruction",
    '4:1 "a" is already defined, and the first one counts',
    "4:8 the registers are r1 to r16, so the arena will skip this instruction",
    "5:6 this is cut to 16 bits, which makes it 1",
    "140:1 the code passes 682 bytes here, so no arena will load it",
  ]);
});

it("reports every error of a file", () => {
  expect(
    describeAll(
      thrownBy(() => assemble(`${HEADER}loop: liev %1\nzjmp %:lop\nLD %1, r1\nst %1, r1\nld %1`))
        .diagnostics,
    ),
  ).toEqual([
    '3:7 unknown instruction "liev"; did you mean "live"?',
    '4:6 unknown label "lop"; did you mean "loop"?',
    '5:1 "L" starts no token; names are in lower case',
    "6:4 operand 1 of st must be register, not direct",
    "7:1 ld takes 2 operands",
  ]);
});

describeWith(["VM_CORPUS"], "the school's assembler", () => {
  const read = (name) => readFileSync(corpusPath("corewar", name));
  const sources = ["champions", "syntax"].flatMap((folder) =>
    readdirSync(corpusPath("corewar", folder)).flatMap((name) =>
      name.endsWith(".s") ? `${folder}/${name.slice(0, -2)}` : [],
    ),
  );

  it.each(sources)("gives our bytes for %s", (name) => {
    const expected = read(`${name}.cor`);
    expectSameBytes(assemble(read(`${name}.s`), { originalErrors: true }).bytes, expected);
    expectSameBytes(assemble(disassemble(expected)).bytes, expected);
  });

  it.each(JSON.parse(read("invalid.json")))(
    "refuses $file in our words or its own",
    ({ file, originalMessage }) => {
      expect(
        thrownBy(() => assemble(read(file), { originalErrors: true })).diagnostics[0].message,
      ).toBe(originalMessage);
      if (file.includes("no_final_newline")) expect(assemble(read(file)).warnings).toEqual([]);
      else
        expect(thrownBy(() => assemble(read(file))).message).toMatch(/^<input>:\d+:\d+: error: /);
    },
  );
});
