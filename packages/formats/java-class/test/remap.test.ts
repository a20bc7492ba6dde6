import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { ConstantPoolBuilder, decode, encode, listParts, references } from "../src/index.js";
import { remap, resolveConstant, strip } from "../src/index.js";
import { classOf, codeOf, greeter, methodOf } from "./files.js";

const MOVES = { "a.b": "c.d" };
const ldc = (value) => ({ op: "ldc", constant: { kind: "String", value } });
const fieldOf = (descriptor, attributes = []) => ({
  accessFlags: 0,
  name: "f",
  descriptor,
  attributes,
});
const textsOf = (bytes) => decode(bytes).constantPool.flatMap((entry) => entry?.value ?? []);

describe("remap", () => {
  it.each([
    ["a/b/C", MOVES, "c/d/C"],
    ["a/b/e/C$D", MOVES, "c/d/e/C$D"],
    ["a/bc/C", MOVES, "a/bc/C"],
    ["x/a/b/C", MOVES, "x/a/b/C"],
    ["a/b", MOVES, "a/b"],
    ["a/b/e/C", { a: "x", "a/b/e": "y", "a.b": "z" }, "y/C"],
    ["a/C", { a: "b", b: "a" }, "b/C"],
    ["a/Old$1", new Map([["a.Old", "b.New"]]), "b/New$1"],
    ["a/Older", { "a.Old": "b.New" }, "a/Older"],
    ["a/C", (name) => (name === "a/C" ? "D" : undefined), "D"],
  ])("takes %s by %j to %s", (name, renaming, expected) => {
    expect(remap(classOf({ name }), renaming).name).toBe(expected);
  });

  it.each([
    ["a.b.C", "c.d.C"],
    ["a.b.C$D", "c.d.C$D"],
    ["[[La.b.C;", "[[Lc.d.C;"],
    ["(La/b/C;)V", "(Lc/d/C;)V"],
    ["/a/b/note.txt", "/c/d/note.txt"],
    ["a/b/", "c/d/"],
    ["META-INF/services/a.b.C", "META-INF/services/c.d.C"],
    ["a.b.known", "c.d.known"],
    ["a.b.\x01", "c.d.\x01"],
    ["a.b.debug", "a.b.debug"],
    ["a.bc.C", "a.bc.C"],
    ["see a.b.C", "see a.b.C"],
    ["a.b.C is bad", "a.b.C is bad"],
    ["https://a/b/C", "https://a/b/C"],
    ["text", "text"],
    ["text/plain", "text/plain"],
    ["/text/login", "/text/login"],
    ["/text/logo.png", "/moved/logo.png"],
    ["text/Main", "moved/Main"],
  ])("turns the string %j into %j, if it is asked to", (value, expected) => {
    const file = classOf({ name: "a/b/C", methods: [methodOf([ldc(value)])] });
    const knownPaths = new Set(["a/b", "a/b/known", "text", "text/logo.png"]);
    const valueWith = (strings) =>
      codeOf(remap(file, { ...MOVES, text: "moved" }, { strings, knownPaths })).code[0].constant
        .value;
    expect([valueWith(true), valueWith(undefined)]).toEqual([expected, value]);
  });

  it("leaves its input alone, applies an edit of the pool, and keeps the bytes of a stranger", () => {
    const file = decode(greeter);
    file.constantPool.find((entry) => entry?.value === "Hello").value = "Welcome";
    const before = structuredClone(file);
    const texts = textsOf(encode(remap(file, { Greeter: "a.Host" })));
    expect(texts).toEqual(expect.arrayContaining(["Welcome", "a/Host"]));
    expect(texts).not.toContain("Greeter");
    expect(structuredClone(file)).toEqual(before);
    expectSameBytes(remap(greeter, MOVES), greeter);
  });

  it("drops an old name that nothing uses", () => {
    const constantPool = [null, { kind: "Utf8", value: "La/b/Unused;" }];
    expect(textsOf(remap(encode(classOf({ constantPool })), MOVES)).join()).not.toContain("a/b");
  });

  it("renames an inner class's simple name, and its part of a signature", () => {
    const inner = { name: "A$1Old", outer: null, simpleName: "Old", accessFlags: 0 };
    const attributes = [
      { kind: "InnerClasses", classes: [inner] },
      { kind: "Signature", signature: "LA<TT;>.1Old<TT;>;" },
    ];
    const names = { A: "B", A$1Old: "B$1New" };
    expect(remap(classOf({ attributes }), (name) => names[name]).attributes).toMatchObject([
      { classes: [{ name: "B$1New", simpleName: "New" }] },
      { signature: "LB<TT;>.1New<TT;>;" },
    ]);
  });

  it("moves no instruction of a method that has no room to grow", () => {
    const builder = new ConstantPoolBuilder();
    const loads = Array.from({ length: 250 }, (_, value) => ({
      op: "ldc",
      constant: { kind: "Integer", value },
    }));
    for (const { constant } of loads) builder.add(constant);
    const code = [...loads, ...Array(65535 - 2 * loads.length).fill({ op: "nop" })];
    const file = classOf({
      name: "a/b/C",
      methods: [methodOf(code)],
      constantPool: builder.entries,
    });
    expect(codeOf(decode(remap(encode(file), MOVES))).code).toHaveLength(65535);
  });

  it.each([
    ["ScalaInlineInfo", "unknown"],
    ["RuntimeVisibleAnnotations", "damaged"],
  ])("keeps what the indexes in %s name, and says so", (name, word) => {
    const builder = new ConstantPoolBuilder();
    builder.add({ kind: "Utf8", value: "unused" });
    const constantsIn = (folder) => [
      { kind: "Long", value: 5n },
      { kind: "Utf8", value: `(L${folder}/C;)V` },
      { kind: "Methodref", owner: `${folder}/D`, name: "m", descriptor: `()L${folder}/E;` },
    ];
    const indexes = constantsIn("a/b").map((constant) => builder.add(constant));
    const data = Uint8Array.from(indexes.flatMap((index) => [0, index]));
    const attributes = [
      { kind: "raw", name, data },
      { kind: "SourceFile", name: "C.scala" },
    ];
    const bytes = encode(classOf({ attributes, constantPool: builder.entries }));

    const warnings = [];
    const results = { "c/d": remap(bytes, MOVES, { warnings }), "a/b": strip(bytes, { warnings }) };
    for (const [folder, result] of Object.entries(results)) {
      const file = decode(result);
      expect(file.attributes[0].data).toEqual(data);
      expect(indexes.map((index) => resolveConstant(file.constantPool, index))).toEqual(
        constantsIn(folder),
      );
    }
    expect(textsOf(results["c/d"]).join()).not.toContain("a/b");
    expect(textsOf(results["a/b"])).not.toContain("C.scala");
    expect(warnings).toMatchObject([
      expect.stringContaining(`${word} attribute ${name}`),
      expect.stringContaining(name),
    ]);
  });

  it("wastes no slots below an index that an unknown attribute holds", () => {
    const file = decode(greeter);
    const last = file.constantPool.length - 1;
    file.attributes.push({ kind: "raw", name: "Own", data: Uint8Array.of(0, last) });
    const bytes = encode(file);
    const moved = remap(bytes, { Greeter: "Welcome" });
    expect(decode(moved).constantPool).toHaveLength(decode(bytes).constantPool.length);
  });

  it("warns of a signature that is junk, and of native methods", () => {
    const native = { accessFlags: 0x100, name: "n", descriptor: "()V", attributes: [] };
    const attributes = [{ kind: "Signature", signature: "La/b/C" }];
    const warnings = [];
    remap(classOf({ name: "a/b/C", methods: [native], attributes }), MOVES, { warnings });
    expect(warnings.join()).toMatch(/malformed generic signature.*native methods/);
  });

  it("refuses a bad table, and members that would be one", () => {
    expect(() => remap(greeter, { "a.*": "b" })).toThrow('found "a.*"');
    expect(() => remap(greeter, { "a.b": "c", "a/b": "d" })).toThrow("a.b is moved to two places");
    const fields = [fieldOf("La/b/C;"), fieldOf("Lc/d/C;")];
    expect(() => remap(classOf({ fields }), MOVES)).toThrow("two members would both be f:Lc/d/C;");
  });
});

it("lists more references than jdeps if it is asked for all", () => {
  const elements = [{ name: "v", value: { kind: "class", descriptor: "[Lx/Value;" } }];
  const attributes = [
    { kind: "RuntimeInvisibleAnnotations", annotations: [{ type: "Lx/Hidden;", elements }] },
  ];
  const file = classOf({ fields: [fieldOf("[[Lx/Field;", attributes), fieldOf("LMade;")] });
  expect(references(file)).toEqual(["java/lang/Object", "x/Field"]);
  expect(references(encode(file), { all: true })).toEqual([
    "java/lang/Object",
    "x/Field",
    "x/Hidden",
    "x/Value",
  ]);
});

it("strips a table that is damaged, and changes nothing the second time", () => {
  const attributes = [{ kind: "raw", name: "LineNumberTable", data: hex("ffff01") }];
  const stripped = strip(
    encode(classOf({ methods: [methodOf([{ op: "return" }], { attributes })] })),
  );
  expect(codeOf(decode(stripped)).attributes).toEqual([]);
  expectSameBytes(strip(stripped), stripped);
});

describeWith(["VM_CORPUS"], "each sample file", () => {
  it("is the same after every class has been renamed and renamed back", () => {
    const names = readdirSync(corpusPath("java-class")).filter((name) => name.endsWith(".class"));
    expect(names).toHaveLength(21);
    for (const name of names) {
      const bytes = readFileSync(corpusPath("java-class", name));
      const moved = remap(bytes, (each) => `moved/${each}`);
      const all = references(bytes, { all: true });
      expect(references(moved, { all: true }), name).toEqual(all.map((each) => `moved/${each}`));
      const back = remap(moved, (each) => each.replace(/^moved\//, ""));
      expect(listParts(back), name).toEqual(listParts(bytes));
    }
  });
});
