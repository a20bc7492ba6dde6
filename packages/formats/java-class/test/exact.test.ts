import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readZip } from "@vm/compression";
import { damaged, expectSameBytes, hex } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble, decode, DecodeError, disassembleExact, encode } from "../src/index.js";
import { classOf, greeter, methodOf, models } from "./files.js";
import { installedClasses, installedModules } from "./jdk.js";
import { debianJar } from "./jvm.js";

/** Returns the text. It goes through UTF-8, as a file does. */
function expectExact(bytes, name = undefined) {
  const text = disassembleExact(bytes, { warnings: [] });
  expectSameBytes(assemble(new TextEncoder().encode(text)).bytes, bytes, name);
  return text;
}

const ldc = (constant) => ({ op: "ldc", constant });
const end = { op: "return" };

describe("exact text", () => {
  it("gives back any class", () => {
    fc.assert(fc.property(models, (model) => void expectExact(encode(model))));
  });

  it("gives back any damaged class that can be read", () => {
    const samples = [greeter, ...fc.sample(models, 60).map((model) => encode(model))];
    const isReadable = (bytes) => {
      try {
        return Boolean(decode(bytes, { instructions: true, warnings: [] }));
      } catch (error) {
        if (error instanceof DecodeError) return false;
        throw error;
      }
    };
    const files = damaged(fc.constantFrom(...samples)).filter(isReadable);
    const numRuns = 3 * fc.readConfigureGlobal().numRuns;
    fc.assert(
      fc.property(files, (bytes) => void expectExact(bytes)),
      { numRuns },
    );
  });

  it("quotes a name that is a word of the language, wherever it stands", () => {
    const words = [
      ..."none all at = : { } ; ;a .end a: Field Method InterfaceMethod public static".split(" "),
      ...'0x1 open version to path count a(b a/b a.b (I)V I extended damaged #1 1 " \\'.split(" "),
    ];
    const rename = (value, word) => {
      if (Array.isArray(value)) return value.map((item) => rename(item, word));
      if (value?.constructor !== Object) return typeof value === "string" ? word : value;
      const isFixed = (key) =>
        /^(kind|op|referenceKind)$/.test(key) || (key === "type" && value.op === "newarray");
      const entries = Object.entries(value);
      return Object.fromEntries(entries.map(([k, v]) => [k, isFixed(k) ? v : rename(v, word)]));
    };
    fc.assert(
      fc.property(models, fc.constantFrom(...words), (model, word) => {
        expectExact(encode(rename(model, word)));
      }),
    );
  });

  it("keeps every float and double", () => {
    const view = new DataView(new ArrayBuffer(8));
    const check = (bits) => {
      view.setBigUint64(0, bits);
      const code = [
        ldc({ kind: "Float", value: view.getFloat32(0), nanBits: bits >> 32n }),
        { op: "ldc2_w", constant: { kind: "Double", value: view.getFloat64(0), nanBits: bits } },
      ];
      expectExact(encode(classOf({ methods: [methodOf(code)] })));
    };
    // The second is the float that its shortest digits miss when they are rounded twice.
    const examples = [0x7fa00001n, 0x15ae43fdn, 0x15ae43fen, 0x7f7fffffn, 0x80000000n, 0xfff00001n];
    fc.assert(fc.property(fc.bigInt(0n, 2n ** 64n - 1n), check), {
      examples: examples.map((bits) => [bits << 32n]),
    });
  });

  it("says in words what is unusual", () => {
    const code = [
      { pc: 0, op: "iload", local: 1, wide: true },
      {
        pc: 4,
        op: "lookupswitch",
        padding: hex("01 02 03"),
        default: 32,
        cases: [2, 1].map((key) => ({ key, target: 32 })),
      },
      { pc: 32, ...end },
    ];
    const lines = [
      { pc: 2, line: 7 },
      { pc: 40, line: 8 },
    ];
    const attributes = [
      { kind: "LineNumberTable", lines },
      { kind: "LineNumberTable", lines: [] },
    ];
    const file = classOf({
      majorVersion: 45,
      name: "a\0",
      interfaceGaps: [0],
      methods: [methodOf(code, { attributes, decodedLength: 33, longHeader: true })],
      attributes: [{ kind: "raw", name: "Signature", data: hex("ff ff") }],
      constantPool: [
        null,
        { kind: "Utf8", value: "a\0", spelling: hex("c1 a1 c0 80") },
        { kind: "Class", nameIndex: 1 },
        { kind: "Class", nameIndex: 1, uses: [0] },
        { kind: "Unicode", value: "é" },
      ],
      trailing: hex("ab"),
    });
    const text = expectExact(encode(file)).replace(/ +/g, " ");
    for (const part of [
      '.class public super "a\\u0000"',
      ".implements none",
      " long\n",
      "wide iload 1",
      "lookupswitch unsorted padding 010203\n 2: L32\n 1: L32\n default: L32",
      ".line 7 at L0+2\n .line 8 at Lend+7\n .attribute LineNumberTable\n",
      ".raw Signature ffff damaged ",
      ".trailing ab",
      '.const #1 = Utf8 "a\\u0000" spelling c1a1c080',
      ".const #3 = Class #1 uses { 0 }",
      '.const #4 = Unicode "é"',
    ]) {
      expect(text).toContain(part);
    }
  });

  it("of syntax 1 gives the class that it was made from, with nothing computed", () => {
    const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
    const { bytes, warnings } = assemble(stored("Rich.1.j"));
    expectSameBytes(bytes, stored("Rich.1.class"));
    expect(warnings).toEqual([]);
  });

  it("refuses a small file whose text would be vast", () => {
    const load = ldc({ kind: "String", value: "x".repeat(60_000) });
    const bytes = encode(classOf({ methods: [methodOf(Array(3000).fill(load))] }));
    expect(() => disassembleExact(bytes)).toThrow("the listing passes");
  });

  it("takes a model as encode writes it", () => {
    expect(disassembleExact(decode(greeter))).toBe(disassembleExact(greeter));
  });
});

/** Real classes need no hexadecimal, and nothing in them is computed or doubted. */
function expectPlainlyExact(classes) {
  for (const { name, read } of classes) {
    const bytes = read();
    const text = disassembleExact(bytes);
    const assembly = assemble(text);
    expectSameBytes(assembly.bytes, bytes, name);
    expect([assembly.warnings, /^ *\.raw .*/m.exec(text)?.[0]], name).toEqual([[], undefined]);
  }
}

/** With VM_EVERY_CLASS set, no class is passed over. That takes some minutes. */
const sampled = (classes, step) =>
  classes.filter((_, at) => process.env.VM_EVERY_CLASS || at % step === 0);

describeWith(["java"], "the exact text of real classes", () => {
  it("gives back those of the JDK", { timeout: 1_800_000 }, () => {
    const classes = installedClasses(installedModules());
    const modules = classes.filter(({ name }) => name.endsWith("module-info.class"));
    expect(modules.length).toBeGreaterThan(50);
    expectPlainlyExact([...sampled(classes, 100), ...modules]);
  });

  it.each(["commons-lang3", "guava", "asm"])("gives back those of %s", (jar) => {
    const entries = readZip(readFileSync(debianJar(jar)), { limit: 2 ** 30 });
    const classes = entries.filter(({ name }) => name.endsWith(".class"));
    expect(classes.length).toBeGreaterThan(30);
    expectPlainlyExact(sampled(classes, 20));
  });
});

describeWith(["VM_CORPUS"], "the exact text of the corpus", () => {
  const names = readdirSync(corpusPath("java-class")).filter((name) => name.endsWith(".class"));

  it.each(names)("gives back %s", (name) => {
    expectExact(readFileSync(corpusPath("java-class", name)));
  });
});
