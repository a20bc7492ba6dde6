import { readFileSync } from "node:fs";
import * as java from "@vm/java-class";
import { describe, expect, it } from "vitest";
import { expectSameBytes, expectSpansCover, hex } from "#testing/bytes";
import { decode, disassemble, encode, fromClassFiles, open, toClassBytes } from "../src/index.js";
import { checkExtras } from "../src/index.js";
import { classOf, edited, fileOf, fileWith, methodOf, repetitive } from "./files.js";

describe("a damaged attribute section", () => {
  const signed = encode({ ...repetitive, signature: hex("0102") });
  const bytes = edited(signed, "attributes.tables[0].entries[0].type", () => 9);
  const reason = "expected an index below 1, found 9";

  it("is refused without an array for warnings, and hides no class with one", () => {
    expect(() => decode(bytes)).toThrow(reason);
    const [warnings, spans] = [[], []];
    const file = decode(bytes, { warnings, spans });
    expect(warnings).toMatchObject([{ path: "attributes.tables[0].entries[0].type", reason }]);
    expect(file.classes.map(({ name }) => name)).toEqual(["A", "B", "C"]);
    expect(disassemble(file)).toContain(`    damaged: ${reason}\n`);
    expectSameBytes(encode(file), bytes);
    expectSpansCover(spans, bytes.length);
  });

  it("hides no class that is read in place", () => {
    const warnings = [];
    expect(open(bytes, { warnings }).readClass("A")).toMatchObject({ attributes: [] });
    expect(warnings).toMatchObject([{ reason }]);
  });

  it("is refused after an edit, until it is removed", () => {
    const file = decode(bytes, { warnings: [] });
    file.classes[0].fields[0].name = "renamed";
    expect(() => encode(file)).toThrow("in rawAttributes: the damaged attributes hold offsets");
    delete file.rawAttributes;
    expect(decode(encode(file)).classes[0].fields[0].name).toBe("renamed");
  });
});

it.each(["vm.Flags", "vm.Reflection"])("warns of junk in %s, and does not convert it", (name) => {
  const model = classOf({ attributes: [{ name, flags: 0, data: hex("ff") }] });
  const [bytes, warnings] = [encode(fileOf([model])), []];
  expect(disassemble(bytes, { warnings })).toContain(`attribute ${name} ff`);
  expect(checkExtras(decode(bytes), bytes)).toEqual(warnings);
  const reason = `${name} is damaged`;
  expect(warnings).toMatchObject([
    { path: "classes[0].attributes[0]", reason: expect.stringContaining(reason) },
  ]);
  expect(() => toClassBytes(model)).toThrow(reason);
});

describe("a class file with a raw attribute", () => {
  const junk = readFileSync(
    new URL("../../java-class/test/junk-annotation.class", import.meta.url),
  );

  it("is converted without an annotation that is junk", () => {
    const [model] = fromClassFiles([java.decode(junk)]).classes;
    expect(model).toMatchObject({ name: "Hello", attributes: [] });
    expect(disassemble(model)).toContain('jeff_sldc "hello"');
  });

  it("is not converted without its code", () => {
    expect(() => fromClassFiles([java.decode(junk, { except: ["Code"] })])).toThrow(
      "Hello.<init>:()V: its attribute Code was not decoded",
    );
  });
});

it("lists an edited file or class as the encoded file has it", () => {
  const file = decode(encode(fileWith([{ pc: 0, op: "goto", target: 0 }])));
  const { methods } = file.classes[0];
  methods[0].body.code.unshift({ op: "nop" });
  methods.push(methodOf([{ op: "return" }], { name: "a" }));
  const written = decode(encode(file));
  expect(disassemble(file)).toMatch(/static a:.* 1: jeff_goto 1\n/s);
  expect(disassemble(file)).toBe(disassemble(written));
  expect(disassemble(file.classes[0])).toBe(disassemble(encode(file), { className: "A" }));
});
