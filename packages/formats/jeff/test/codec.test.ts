import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes, expectSpansCover } from "#testing/bytes";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { ClassError, decode, DecodeError, disassemble, encode } from "../src/index.js";
import { EncodeError, open, toClassBytes } from "../src/index.js";
import { classOf, edited, fieldOf, fileOf, files, fileWith, methodOf } from "./files.js";
import { normalize, spanOf } from "./files.js";

const primes = new Uint8Array(readFileSync(new URL("../examples/primes.jeff", import.meta.url)));

describe("any file", () => {
  it("keeps its model and its bytes, has a span for each byte, and reads the same in place", () => {
    fc.assert(
      fc.property(files, (file) => {
        const bytes = encode(file);
        const spans = [];
        const decoded = decode(bytes, { spans });
        expect(normalize(decoded)).toEqual(normalize(file));
        expectSameBytes(encode(decoded), bytes);
        expectSpansCover(spans, bytes.length);
        const opened = open(bytes);
        expect(opened.classNames().map((name) => opened.readClass(name))).toEqual(decoded.classes);
        expect(opened.readClass("p/Absent")).toBeUndefined();
        expect(disassemble(decoded)).not.toMatch(/undefined|\[object/);
      }),
    );
  });

  it("round-trips or is refused when it is damaged", () => {
    fc.assert(
      fc.property(damaged(files.map(encode)), (bytes) => {
        expectExactOrRefused({ decode, encode }, bytes);
      }),
    );
  });
});

it("gives a value or a known error for a change to any byte", () => {
  for (let offset = 0; offset < primes.length; offset++) {
    for (const mask of [0x01, 0x82]) {
      const bytes = primes.with(offset, primes[offset] ^ mask);
      expectExactOrRefused({ decode, encode }, bytes);
      try {
        const model = open(bytes).readClass("Primes");
        if (model) toClassBytes(model);
      } catch (error) {
        if (!(error instanceof DecodeError || error instanceof ClassError)) throw error;
      }
    }
  }
});

describe("another writer's layout", () => {
  const mark = { name: "Mark", flags: 0x10, data: hex("01") };
  const member = { owner: "B", name: "x", descriptor: "I" };
  const code = [
    { op: "ildc", value: 2 },
    { op: "newconstarray", type: "[I", values: [1, 2] },
    { op: "newconstarray", type: "[C", values: "ab" },
    { op: "getstatic", member },
  ];
  const fields = ["a", "b"].map((name) => ({ ...fieldOf(name, "I"), attributes: [mark] }));
  const plain = fileOf([classOf({ fields, methods: [methodOf(code)] })]);

  it.each([
    [{ extraOptions: 0x81, omittedOptions: 0x02 }],
    [{ charArraysAtText: true }],
    [{ packages: ["unused"] }],
    [{ classes: ["un/Used"], methods: [{ name: "unused", descriptor: "()V" }] }],
    [{ strings: { entries: ["x", "unused", "Mark", "Mark"], uses: [3] } }],
    [{ descriptors: { entries: ["I", "I", "[[LC;"], uses: [1, 0] } }],
    [{ attributeTypes: [{ name: "Unused", flags: 0, length: 0 }] }],
    [{ attributeTables: { entries: [[mark], [mark]], uses: [1, 0] } }],
    [{}, { classes: ["java/lang/Object", "Unused", "A"] }],
    [{}, { fields: [{ ...member, name: "y" }] }],
    [{}, { methods: [{ ...member, descriptor: "(J)V", isStatic: true }] }],
    [{}, { fieldPositions: [4, 0] }],
    [{}, { constants: { int: { entries: [2, 1, 2], uses: [2, 1] } } }],
  ])("is kept, through an edit too: %j %j", (layout, classLayout = undefined) => {
    const classes = [{ ...plain.classes[0], layout: classLayout }];
    const bytes = encode({ ...plain, classes, layout });
    expect(bytes).not.toEqual(encode(plain));
    const file = decode(bytes);
    expectSameBytes(encode(file), bytes);

    file.classes[0].methods[0].body.code[0].value = 9;
    file.classes[0].fields[0].name = "aa";
    const [{ methods, fields }] = decode(encode(file)).classes;
    expect(methods[0].body.code).toMatchObject([{ value: 9 }, ...code.slice(1)]);
    expect(fields).toMatchObject([{ name: "aa", attributes: [mark] }, { name: "b" }]);
  });
});

describe("bad input", () => {
  const code = [
    { pc: 0, op: "goto", target: 0 },
    { op: "newconstarray", type: "[I", values: [1, 2] },
  ];
  const bytes = encode(
    fileOf(["A", "B"].map((name) => classOf({ name, methods: [methodOf(code)] }))),
  );
  const body = "classes[0].methods[0].body";

  it.each([
    ["header.magic", () => 0, "bad-magic", 'expected "JEFF"'],
    ["header.formatVersionMajor", () => 2, "unsupported", "found 2.0"],
    ["header.byteOrder", () => 0x15, "invalid", "unknown flags in 0x15"],
    ["header.fileLength", (length) => length + 1, "truncated", "the header gives the file"],
    ["header.classes[1]", () => 52, "invalid", "overlaps what precedes it"],
    ["header.classes[1]", (offset) => offset + 2, "invalid", "leaves a gap"],
    ["header.attributeSection", () => 52, "invalid", "overlaps what precedes it"],
    ["header.symbolicData", () => 2 ** 31, "invalid", "expected an offset up to"],
    ["classes[0].header.methods", () => 2, "invalid", "overlaps what precedes it"],
    ["classes[0].methods[0].code", () => 2, "invalid", "overlaps what precedes it"],
    ["classes[0].methods[0].index", () => 1, "invalid", "expected an index below 1, found 1"],
    ["classes[0].methods[0].argumentCells", () => 256, "invalid", "the byte 0x0, found 0x1"],
    [`${body}.code[0].padding`, () => 1, "invalid", "padding must be zero"],
    [`${body}.code[0].target`, (offset) => offset + 1, "invalid", "an instruction of the method"],
    [`${body}.code[1].values`, (offset) => offset + 4, "invalid", "2 values, but 1 are there"],
    [`${body}.code[1].values`, (offset) => offset + 1, "invalid", "the offset of a constant int"],
  ])("is found in %s", (path, change, code, reason) => {
    const error = thrownBy(() => decode(edited(bytes, path, change)));
    expect(error).toMatchObject({ code, path, offset: spanOf(bytes, path).offset });
    expect(error.reason).toContain(reason);
  });

  it("includes classes out of order, and counts beyond the file", () => {
    const { offset } = spanOf(bytes, "symbols.classes[0].name");
    const first = Buffer.from(bytes).readUInt32BE(offset);
    expect(() => decode(edited(bytes, "symbols.classes[1].name", () => first))).toThrow(
      "in symbols.classes[1]: the name must sort after that of classes[0]",
    );
    expect(() => decode(edited(bytes, "header.fieldCount", () => 2 ** 32 - 1))).toThrow(
      "4294967295 entries need",
    );
  });

  it.each([
    ["pp", ".."],
    ["pp", "/p"],
    ["Cccc", "../C"],
  ])("includes the name %s changed to %s", (from, to) => {
    const file = Buffer.from(encode(fileOf([classOf({ name: "pp/Cccc" })])));
    file.set(utf8(to), file.indexOf(from));
    expect(() => decode(file)).toThrow(/expected the name of a (package|class)/);
    expect(() => open(file).classNames()).toThrow(DecodeError);
  });

  it("includes a small file that names a long array many times", () => {
    const array = { op: "newconstarray", type: "[C", values: "a".repeat(30000) };
    const file = encode(fileWith(Array(300).fill(array)));
    expect(thrownBy(() => decode(file)).code).toBe("limit");
    expect(thrownBy(() => open(file).readClass("A")).code).toBe("limit");
    expect(decode(file, { maxItems: 10 ** 8 }).classes).toHaveLength(1);
  });
});

it("reads one class in place while the code of all others is ruined", () => {
  const names = Array.from({ length: 50 }, (_, index) => `p/C${index}`);
  const methods = [methodOf([{ op: "return" }])];
  const bytes = encode(fileOf(names.map((name) => classOf({ name, methods }))));
  const spans = [];
  const { classes } = decode(bytes, { spans });
  for (const { path, offset, length } of spans) {
    const isOther = /^classes\[\d+\]$/.test(path) && path !== "classes[7]";
    if (isOther) bytes.fill(0xff, offset + 4, offset + length);
  }
  expect(open(bytes).readClass(classes[7].name)).toEqual(classes[7]);
  expect(() => open(bytes).readClass(classes[8].name)).toThrow(DecodeError);
});

describe("a bad model", () => {
  it.each([
    [{ op: "ldc" }, "op", "a mnemonic"],
    [{ op: "goto", target: 9 }, "target", "the pc of an instruction"],
    [{ op: "ildc", value: 2 ** 31 }, "value", "an integer from"],
    [{ op: "lldc", value: 2n ** 63n }, "value", "a signed 64-bit integer"],
    [{ op: "fldc", value: { nanBits: 1n } }, "value.nanBits", "the bits of a float NaN"],
    [{ op: "sldc", value: "\ud800" }, "value", "well-formed Unicode text"],
    [{ op: "new", class: "../A" }, "class", "a class name"],
    [{ op: "newarray", type: "I" }, "type", "an array type"],
    [{ op: "newconstarray", type: "[B", values: [128] }, "values", "an integer from -128"],
    [{ pc: 0, op: "stableswitch", low: 32768, targets: [0], default: 0 }, "low", "an integer"],
  ])("is refused by class and method: %#", (instruction, field, expected) => {
    const error = thrownBy(() => encode(fileWith([instruction])));
    expect(error.path).toBe(`classes[0].methods[0].body.code[0].${field}`);
    expect(error.reason).toContain(`A.m:()V: expected ${expected}`);
  });

  it.each([
    null,
    {},
    fileOf([null]),
    fileOf([classOf(), classOf()]),
    fileOf([classOf({ fields: [fieldOf("a", "I"), fieldOf("a", "I")] })]),
    fileOf([classOf({ methods: [fieldOf("a", "()V")] })]),
    fileOf([classOf({ attributes: [{ name: "a", flags: 1, data: hex("") }] })]),
    fileWith([{ op: "getfield" }]),
    fileOf([], { layout: { strings: { entries: [], uses: [0.5] } } }),
    fileOf([], { layout: { bareReferences: "yes" } }),
    fileOf([classOf({ layout: { classUses: ["0"] } })]),
    fileOf([classOf({ layout: { emptyFieldTable: true } })]),
    fileOf([], {
      attributes: [{ name: "a", flags: 0, data: hex("") }],
      layout: { classAttributes: ["A"] },
    }),
    fileOf([classOf({ layout: { methods: [{ owner: "B", name: "m", descriptor: "()V" }] } })]),
  ])("gets an EncodeError: %#", (file) => {
    expect(() => encode(file)).toThrow(EncodeError);
  });

  it("may have a class area of 65,536 bytes, and no more", () => {
    const nops = (count) => fileWith(Array(count).fill({ op: "nop" }));
    expect(spanOf(encode(nops(65476)), "classes[0]").length).toBe(65536);
    expect(() => encode(nops(65477))).toThrow(
      "A: the class area takes 65537 bytes, but JEFF allows 65536; the longest method is m:()V",
    );
  });
});
