import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Writer } from "@vm/binary";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes } from "#testing/bytes";
import { expectSpansCover, hex, thrownBy } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { decode, disassemble, encode } from "../src/index.js";
import { classOf, codeOf, greeter, methodOf, models } from "./files.js";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const junk = readFileSync(pathOf("junk-annotation.class"));
const raw = (name, data) => ({ kind: "raw", name, data: hex(data) });
const salvage = (bytes, options = {}) =>
  decode(bytes, { instructions: true, warnings: [], ...options });

describe("an annotation that is junk", () => {
  const reason = "9 entries need 36 bytes, but 4 remain";

  it("stays raw, with a warning that names it", () => {
    const [warnings, spans] = [[], []];
    const file = decode(junk, { warnings, spans });
    expect(file.attributes[2]).toMatchObject({
      ...raw("RuntimeVisibleAnnotations", "0009 001f 0000"),
      damage: { reason },
    });
    expect(warnings.map(({ message }) => message)).toEqual([
      "offset 0x1e5, in attributes[2].annotations: " +
        `${reason} (in the attribute RuntimeVisibleAnnotations)`,
    ]);
    expect(decode(junk)).toEqual(file);
    expectSpansCover(spans, junk.length);
    expectSameBytes(encode(file), junk);
    expect(disassemble(file)).toContain(
      `  raw RuntimeVisibleAnnotations 0009001f0000\n    damaged: ${reason}\n`,
    );
  });

  it("takes edits that leave its indexes their meaning", () => {
    const file = salvage(junk);
    file.name = "Renamed";
    file.constantPool[0x1f].value = "LOther;";
    expect(decode(encode(file)).attributes[2].data).toEqual(file.attributes[2].data);
  });

  it.each([
    ["built anew", () => []],
    ["replaced", () => [null, { kind: "Integer", value: 1 }]],
    ["reordered", (pool) => pool.with(0x1f, pool[0x1e]).with(0x1e, pool[0x1f])],
  ])("is refused once the pool is %s", (_, change) => {
    const file = salvage(junk);
    file.constantPool = change(file.constantPool);
    expect(() => encode(file)).toThrow("in attributes[2]: the damaged attribute RuntimeVisible");
    file.attributes.pop();
    expect(decode(encode(file)).name).toBe("Hello");
  });
});

describe("damage that the JVM refuses", () => {
  const bad = { ...methodOf(hex("00 ff")), name: "bad" };
  const methods = [bad, methodOf([{ op: "return" }], { attributes: [raw("LineNumberTable", "")] })];
  const bytes = Uint8Array.of(...encode(classOf({ methods, constantPool: [null] })), 1, 2);

  it("is refused without an array for warnings, and hides nothing else with one", () => {
    expect(() => decode(bytes, { instructions: true })).toThrow("unknown opcode 255");
    const warnings = [];
    const file = salvage(bytes, { warnings });
    expect(warnings.map(({ path }) => path)).toEqual([
      "methods[0].attributes[0].code[1]",
      "methods[1].attributes[0].attributes[0].linesCount",
      "",
    ]);
    expect(codeOf(file, 0)).toMatchObject({ kind: "raw", name: "Code" });
    expect(codeOf(file, 1).code).toEqual([{ pc: 0, op: "return" }]);
    expectSameBytes(encode(file), bytes);
  });

  it("round-trips, whatever byte it is in", () => {
    const samples = fc.constantFrom(greeter, junk, ...fc.sample(models, 30).map(encode));
    const check = (input) => void expectExactOrRefused({ decode: salvage, encode }, input);
    fc.assert(fc.property(damaged(samples), check), { numRuns: 400 });
  });
});

it("forgets which of two equal entries a damaged attribute named", () => {
  const text = { kind: "Utf8", value: "Made" };
  const attributes = [
    raw("SourceID", "0002 ff"),
    raw("SourceFile", "0001"),
    raw("SourceID", "0002"),
  ];
  const bytes = encode(classOf({ attributes, constantPool: [null, text, text] }));
  expectSameBytes(encode(decode(bytes)), bytes);
});

const longHeader = encode(
  classOf({ majorVersion: 45, minorVersion: 3, methods: [methodOf([{ op: "return" }])] }),
).with(5, 0);

it("reads the long Code header in a class before 45.3", () => {
  const file = salvage(longHeader);
  expect(codeOf(file)).toMatchObject({ maxStack: 4, code: [{ op: "return" }], longHeader: true });
  expectSameBytes(encode(file), longHeader);
});

describeWith(["java"], "junk in each attribute", () => {
  const split = (text) => text.trim().split(/\s+/);
  const annotations = ["Visible", "Invisible"].flatMap((seen) =>
    ["", "Type", "Parameter"].map((of) => `Runtime${seen}${of}Annotations`),
  );
  const common = [...annotations, "Signature", "Deprecated", "Synthetic"];
  const names = {
    class: common.concat(
      split(`BootstrapMethods CompilationID EnclosingMethod InnerClasses Module ModuleHashes
        ModuleMainClass ModulePackages ModuleResolution ModuleTarget NestHost NestMembers
        PermittedSubclasses Record SourceDebugExtension SourceFile SourceID Code`),
    ),
    field: [...common, "ConstantValue"],
    static: ["ConstantValue"],
    method: [...common, "AnnotationDefault", "Exceptions", "MethodParameters"],
    code: common.concat(
      split(`CharacterRangeTable LineNumberTable LocalVariableTable LocalVariableTypeTable
        StackMap StackMapTable`),
    ),
  };

  function classWith(majorVersion, place, attribute) {
    const at = (wanted) => (wanted === place ? [attribute] : []);
    const method = methodOf([{ op: "return" }], { attributes: at("code") });
    method.attributes.push(...at("method"));
    const fields = [
      { accessFlags: 0, name: "a", descriptor: "I", attributes: at("field") },
      { accessFlags: 8, name: "b", descriptor: "I", attributes: at("static") },
    ];
    return encode(classOf({ majorVersion, fields, methods: [method], attributes: at("class") }));
  }

  function askJava(files) {
    const input = Writer.encode((writer) => {
      writer.u32(files.length);
      for (const bytes of files) writer.sized32(() => writer.bytes(bytes));
    });
    const verdicts = String(execFileSync("java", [pathOf("Load.java")], { input }));
    return files.map((_, index) => verdicts[index] === "y");
  }

  it("is read where java loads it, and else refused", () => {
    const cases = Object.entries(names).flatMap(([place, list]) =>
      list.flatMap((name) =>
        [48, 49, 50, 51, 54, 55, 59, 60, 61].flatMap((version) =>
          ["", "0000ff", "01ffff0000"].map((data) => ({
            label: `${name} of ${place}, version ${version}, ${data}`,
            bytes: classWith(version, place, raw(name, data)),
          })),
        ),
      ),
    );
    cases.push({ label: "a long header", bytes: longHeader });
    const accepted = askJava(cases.map(({ bytes }) => bytes));
    const isRead = ({ bytes }) => expectExactOrRefused({ decode, encode }, bytes) !== undefined;
    // For these two the JVM's answer depends on more than the attribute, so decode reads them.
    const undecided = /^(InnerClasses of class, version 48|StackMapTable of code, version 50)/;
    const wrong = cases.filter(
      (item, index) => isRead(item) !== (accepted[index] || undecided.test(item.label)),
    );
    expect(wrong.map(({ label }) => label)).toEqual([]);
    expect(new Set(accepted)).toEqual(new Set([true, false]));
  });
});

it("refuses a listing that is vast for its file", () => {
  const load = { op: "ldc", constant: { kind: "Class", name: "x".repeat(60_000) } };
  const bytes = encode(classOf({ methods: [methodOf(Array(600).fill(load))] }));
  expect(thrownBy(() => disassemble(bytes)).code).toBe("limit");
});
