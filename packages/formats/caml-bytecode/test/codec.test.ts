import { readFileSync } from "node:fs";
import { list, text } from "@vm/caml-marshal";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSpansCover, hex, utf8 } from "#testing/bytes";
import * as caml from "../src/index.js";

const { decode, disassemble, encode, OPCODES } = caml;
const greet = readFileSync(new URL("../examples/greet.cmo", import.meta.url));

const instruction = fc
  .tuple(fc.constantFrom(...OPCODES), fc.array(fc.integer(), { minLength: 2 }))
  .map(([[op, signature], words]) => {
    if (op === "SWITCH") return { op, operands: words, integerCases: 1 };
    return { op, operands: op === "CLOSUREREC" ? words : words.slice(0, signature.length) };
  });

const executables = fc
  .tuple(fc.uint8Array(), fc.array(instruction), fc.array(fc.string()))
  .map(([launcher, instructions, names]) => ({
    kind: "executable",
    version: 31,
    launcher,
    sections: [
      { id: "RNTM", path: "ocamlrun\0" },
      { id: "CODE", instructions },
      { id: "PRIM", names },
      { id: "DATA", content: { value: [text("a"), 0] } },
      {
        id: "DBUG",
        modules: [
          { offset: 0, values: [{ value: 0 }] },
          { offset: 8, values: [{ value: 0 }, { value: list([1]) }] },
        ],
      },
      { id: "raw", name: "XYZW", data: hex("01") },
    ],
  }));

it("has the opcodes of the runtime", () => {
  const at = (name) => OPCODES.findIndex(([op]) => op === name);
  expect(["CLOSUREREC", "SWITCH", "BEQ", "STOP", "REPERFORMTERM"].map(at)).toEqual([
    44, 87, 131, 143, 152,
  ]);
});

it("reads back any executable, with a span for each byte", () => {
  fc.assert(
    fc.property(executables, (file) => {
      const [bytes, spans] = [encode(file), []];
      expect(decode(bytes, { spans })).toEqual(file);
      expectSpansCover(spans, bytes.length);
    }),
  );
});

it("is exact or refuses when a file is damaged, and can show what it reads", () => {
  const files = fc.oneof(
    fc.constant(greet),
    fc.constantFrom(...fc.sample(executables, 50).map(encode)),
  );
  fc.assert(
    fc.property(damaged(files), (bytes) => {
      const file = expectExactOrRefused(caml, bytes);
      if (file) expect(disassemble(file)).toBeTypeOf("string");
    }),
    { numRuns: 5000 },
  );
});

it("moves the descriptor's sizes with the code", () => {
  const file = decode(greet);
  file.units[0].instructions.push({ op: "ACC0", operands: [] });
  expect(decode(encode(file)).units).toEqual(file.units);
});

it.each([
  [
    Buffer.concat([hex("ffffffff"), utf8("Caml1999X031")]),
    "offset 0x0, in sectionCount: 4294967295 descriptors do not fit",
  ],
  [
    Buffer.concat([utf8("CODE"), hex("ffffffff 00000001"), utf8("Caml1999X031")]),
    "the sections need 4294967295 bytes",
  ],
  [
    Buffer.concat([utf8("Caml1999O031"), hex("00000000")]),
    "offset 0xc, in descriptorOffset: 0x0 is outside the file",
  ],
  [utf8("Caml1999"), "expected Caml1999"],
])("refuses bad file %#", (bytes, message) => {
  expect(() => decode(bytes)).toThrow(message);
});
