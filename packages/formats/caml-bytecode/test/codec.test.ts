import { readFileSync } from "node:fs";
import { list, text } from "@vm/caml-marshal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSpansCover, hex, utf8 } from "#testing/bytes";
import * as caml from "../src/index.js";

const { decode, disassemble, encode, OPCODES } = caml;
const greet = readFileSync(new URL("../examples/greet.cmo", import.meta.url));

const executableOf = (sections) => ({
  kind: "executable",
  version: 31,
  launcher: hex(""),
  sections,
});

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

describe("a damaged part", () => {
  const salvage = (bytes) => decode(bytes, { warnings: [] });

  it("stays raw, with a warning, and hides nothing else", () => {
    const sections = [
      { id: "CODE", instructions: [{ op: "STOP", operands: [] }] },
      { id: "raw", name: "DBUG", data: hex("00000009") },
    ];
    const [bytes, warnings, spans] = [encode(executableOf(sections)), [], []];
    expect(decode(bytes, { warnings, spans })).toEqual(decode(bytes));
    const reason = "9 entries need 36 bytes, but 0 remain";
    expect(warnings.map(({ message }) => message)).toEqual([
      `offset 0x8, in DBUG.modules: ${reason}`,
    ]);
    expect(disassemble(bytes)).toBe(`       0  STOP\nraw DBUG 00000009\n  damaged: ${reason}\n`);
    expectSpansCover(spans, bytes.length);
  });

  it("of a unit is read if it is debug information, and if it is code only with warnings", () => {
    const file = decode(greet);
    const part = { data: hex("ffffffff"), damage: "" };
    file.units[0].rawDebug = part;
    expect(decode(encode(file)).units[0].rawDebug.data).toEqual(part.data);
    file.units[0].rawCode = part;
    expect(() => encode(file)).toThrow("both raw and decoded");
    file.units[0].instructions = [];
    expect(() => decode(encode(file))).toThrow("-1 is not one of the");
    expect(salvage(encode(file)).units[0].rawCode.data).toEqual(part.data);
  });

  it("round-trips, whatever byte it is in", () => {
    const files = fc.constantFrom(greet, ...fc.sample(executables, 5).map(encode));
    const check = (bytes) => void expectExactOrRefused({ decode: salvage, encode }, bytes);
    fc.assert(fc.property(damaged(files), check), { numRuns: 1000 });
  });
});

it("keeps bytes after an object's descriptor, which the linker ignores", () => {
  const bytes = Uint8Array.of(...greet, 1, 2);
  expect(encode(decode(bytes))).toEqual(bytes);
});

it("lists an edit as the encoded file has it", () => {
  const file = executableOf([
    { id: "CODE", instructions: [{ op: "C_CALL1", operands: [0] }] },
    { id: "PRIM", names: ["old"] },
  ]);
  file.sections.push({ id: "raw", name: "PRIM", data: utf8("new\0") });
  expect(disassemble(file)).toBe("       0  C_CALL1 new\n");
  expect(disassemble(file)).toBe(disassemble(decode(encode(file))));
});

it("shortens a long constant, and refuses a listing that repeats a long name", () => {
  const repeating = (op, section) =>
    executableOf([{ id: "CODE", instructions: Array(5000).fill({ op, operands: [0] }) }, section]);
  const long = "x".repeat(1e6);
  const data = { id: "DATA", content: { value: [text(long)] } };
  expect(disassemble(repeating("GETGLOBAL", data))).toContain(`"${long.slice(0, 59)}…\n`);
  expect(() => disassemble(repeating("C_CALL1", { id: "PRIM", names: [long] }))).toThrow(
    "the listing passes",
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
