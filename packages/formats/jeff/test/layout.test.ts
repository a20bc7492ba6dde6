import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes, expectSpansCover } from "#testing/bytes";
import { hex, thrownBy } from "#testing/bytes";
import { decode, encode, open } from "../src/index.js";
import { classOf, contentOf, edited, fieldOf, fileOf, files, methodOf } from "./files.js";
import { repetitive, spanOf, valueAt } from "./files.js";
import { writeForeign } from "./foreign.js";

const mark = (byte) => ({ name: "Mark", flags: 0x10, data: Uint8Array.of(byte) });
const dice = fc.array(fc.nat(839), { minLength: 61, maxLength: 61 });

/** Makes a file use more things, and earlier, so that every recorded position is out of date. */
function disturb(file) {
  file.attributes.unshift(mark(7));
  for (const model of file.classes) {
    model.interfaces.unshift("B");
    model.fields.push({ ...fieldOf("added", "[[LB;"), attributes: [mark(model.name.length)] });
    for (const { body } of model.methods) {
      body?.code
        .reverse()
        .unshift(
          { pc: -1, op: "getstatic", member: { owner: "B", name: "x", descriptor: "LB;" } },
          { pc: -2, op: "invokevirtual", member: { owner: "B", name: "g", descriptor: "()V" } },
        );
    }
  }
}

/** The model of a file that says what `file` does in other bytes, which it must keep. */
function expectKept(bytes, file) {
  const spans = [];
  const decoded = decode(bytes, { spans });
  expect(contentOf(decoded)).toEqual(contentOf(file));
  expectSameBytes(encode(decoded), bytes);
  expectSpansCover(spans, bytes.length);
  const opened = open(bytes);
  const classes = opened.classNames().map((name) => opened.readClass(name));
  expect(contentOf({ ...file, classes })).toEqual(contentOf(file));

  const changed = structuredClone(decoded);
  disturb(changed);
  expect(contentOf(decode(encode(changed)))).toEqual(contentOf(changed));
  return decoded;
}

describe("a file from another writer", () => {
  it("is kept, whatever it holds", () => {
    fc.assert(
      fc.property(files, dice, (file, rolls) => void expectKept(writeForeign(file, rolls), file)),
    );
  });

  it("is kept, whichever choices the writer makes", () => {
    const seen = new Set();
    const check = (rolls) => {
      const { layout, classes } = expectKept(writeForeign(repetitive, rolls), repetitive);
      const entries = [layout, ...classes.map((it) => it.layout)].flatMap(Object.entries);
      for (const [key, value] of entries)
        seen.add(key).add(`${key} ${Array.isArray(value) ? "list" : value}`);
      const { entries: descriptors, uses } = layout.descriptors;
      if (descriptors.includes("V")) seen.add("void descriptor");
      if (uses.some((use) => use >= descriptors.length)) seen.add("descriptor in a method's");
      if (layout.classAttributes?.some(({ length }) => length > 1)) seen.add("shared list");
    };
    fc.assert(fc.property(dice, check), { numRuns: 150, seed: 1 });
    const choices = [
      ...["bareReferences list", "bareMultiArrays list", "charArraysAtText list"],
      ...["classUses", "fieldUses", "methodUses", "attributeTypeUses"],
      ...["classAttributes", "shared list", "emptyAttributeTable"],
      ...["emptyFieldTable padded", "emptyFieldTable unpadded"],
      ...["emptyMethodTable padded", "emptyMethodTable unpadded"],
      ...["alignedSymbols", "void descriptor", "descriptor in a method's"],
    ];
    expect(choices.filter((choice) => !seen.has(choice))).toEqual([]);
  });

  it("round-trips or is refused when it is damaged", () => {
    const foreign = dice.map((rolls) => writeForeign(repetitive, rolls));
    fc.assert(
      fc.property(
        damaged(foreign),
        (bytes) => void expectExactOrRefused({ decode, encode }, bytes),
      ),
    );
  });
});

/** Gives the field at one path the value of the field at another. */
const copied = (bytes, to, from) => edited(bytes, to, () => valueAt(bytes, from));

describe("a patched file", () => {
  it("may spell a type both ways", () => {
    const types = ["LB;", "LB;", "[[I", "[[I"];
    const file = fileOf([classOf({ fields: types.map((type, at) => fieldOf(`f${at}`, type)) })]);
    const bytes = encode(file);
    bytes[spanOf(encode(file), "classes[0].fields[1].type").offset] = 0x0a;
    bytes[spanOf(encode(file), "pool.descriptors[1].type").offset] = 0x82;
    expect(expectKept(bytes, file).layout).toMatchObject({
      bareReferences: [1],
      bareMultiArrays: [2],
    });
  });

  it("may use a repeated entry of each referenced table", () => {
    const codeFor = (name) => [
      { op: "new", class: name },
      { op: "getstatic", member: { owner: "A", name, descriptor: "I" } },
      { op: "invokestatic", member: { owner: "A", name, descriptor: "()V" } },
    ];
    const fileFor = (...names) => {
      const code = names.flatMap(codeFor).map((instruction, pc) => ({ pc, ...instruction }));
      return fileOf([classOf({ methods: [methodOf(code)] })]);
    };
    const plain = encode(fileFor("B", "C"));
    const bytes = plain.slice();
    for (const path of ["Classes[#]", "Fields[#].index", "Methods[#].index"]) {
      const first = path.startsWith("Classes") ? 1 : 0;
      const at = (index) => spanOf(plain, `classes[0].referenced${path.replace("#", index)}`);
      const { offset, length } = at(first);
      bytes.copyWithin(at(first + 1).offset, offset, offset + length);
    }
    expect(expectKept(bytes, fileFor("B", "B")).classes[0].layout).toMatchObject({
      classes: ["A", "B", "B", "java/lang/Object"],
      classUses: [0, 3, 0, 0, 0, 0, 0, 1, 2],
      fieldUses: [0, 1],
      methodUses: [0, 1],
    });
  });

  it("may use a repeated attribute type", () => {
    const fileFor = (name) => fileOf([], { attributes: [mark(1), { ...mark(2), name }] });
    const plain = encode(fileFor("Other"));
    const bytes = copied(plain, "attributes.types[1].name", "attributes.types[0].name");
    expect(expectKept(bytes, fileFor("Mark")).layout.attributeTypeUses).toEqual([0, 1]);
  });

  it("may have its classes' attributes in another order", () => {
    const fileFor = (...bytes) =>
      fileOf(["A", "B"].map((name, at) => classOf({ name, attributes: [mark(bytes[at])] })));
    const plain = encode(fileFor(1, 2));
    const [first, second] = [0, 1].map((at) => spanOf(plain, `attributes.classes[${at}]`).offset);
    const bytes = plain.slice();
    bytes.set(plain.subarray(first, first + 4), second);
    bytes.set(plain.subarray(second, second + 4), first);
    expect(expectKept(bytes, fileFor(2, 1)).layout.classAttributes).toEqual([["B"], ["A"]]);
  });
});

describe("classes that share their attributes", () => {
  const alike = (count, attributes) =>
    fileOf(Array.from({ length: count }, (_, at) => classOf({ name: `C${at}`, attributes })));
  /** With these dice the other writer shares whatever it can. */
  const SHARING = [2];

  it("part when one is edited", () => {
    const file = decode(writeForeign(alike(3, [mark(1)]), SHARING));
    expect(file.layout.classAttributes).toEqual([["C0", "C1", "C2"]]);
    file.classes[1].attributes[0].data[0] = 2;
    const { classes, layout } = decode(encode(file));
    expect(classes.map(({ attributes }) => attributes)).toEqual([[mark(1)], [mark(2)], [mark(1)]]);
    expect(layout.classAttributes).toEqual([["C0", "C2"], ["C1"]]);
  });

  it("cannot make a small file expand to many attributes", () => {
    const empty = { name: "", flags: 0x10, data: hex("") };
    const bytes = writeForeign(alike(200, Array(1000).fill(empty)), SHARING);
    expect(bytes.length).toBeLessThan(16000);
    expect(thrownBy(() => decode(bytes)).code).toBe("limit");
  });
});

describe("what the specification forbids", () => {
  const fields = [{ ...fieldOf("a", "I"), attributes: [mark(1)] }];
  const classes = ["A", "B"].map((name) => classOf({ name, fields }));
  const bytes = encode(fileOf(classes));

  it.each([
    ["attributes.classes[1]", (offset) => offset - 4, "overlaps what precedes it"],
    ["attributes.classes[1]", (offset) => offset + 4, "leaves a gap"],
    ["attributes.classCount", () => 1, "calls for the byte 0x2, found 0x1"],
    ["attributes.tableCount", () => 0, "a file without attributes has no such section"],
    ["header.symbolicData", (offset) => offset + 2, "leaves a gap"],
  ])("is refused in %s", (path, change, reason) => {
    const error = thrownBy(() => decode(edited(bytes, path, change)));
    expect(error).toMatchObject({ path, offset: expect.any(Number) });
    expect(error.reason).toContain(reason);
  });

  it("includes an offset that leads to no attribute", () => {
    const reason = "the offset must be null, since it leads to no attribute";
    const field = "attributes.lists[0].fields[0]";
    const unlinked = edited(bytes, field, () => 0);
    expect(thrownBy(() => decode(unlinked))).toMatchObject({
      path: "attributes.classes[0]",
      reason,
    });

    const layout = { emptyAttributeTable: true };
    const withEmpty = encode(fileOf([{ ...classes[0], layout }]));
    const emptied = copied(withEmpty, field, "attributes.lists[0].class");
    expect(thrownBy(() => decode(emptied))).toMatchObject({ path: field, reason });
  });
});

it("holds a class whose package and simple name each fill a string", () => {
  const file = fileOf([classOf({ name: `${"p".repeat(0xffff)}/${"C".repeat(0xffff)}` })]);
  expectKept(writeForeign(file, [2]), file);
});

it("keeps a byte order mark that starts a string", () => {
  const file = fileOf([
    classOf({ methods: [methodOf([{ pc: 0, op: "sldc", value: "\ufeffa" }])] }),
  ]);
  expectKept(writeForeign(file, [2]), file);
});
