import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, it } from "vitest";
import { expectSameBytes, expectSpansCover } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, disassemble, encode, findAttribute, readOutline } from "../src/index.js";
import { classOf, methodOf } from "./files.js";
import { javapCode, ownCode } from "./javap.js";
import { installedClasses, installedModules } from "./jdk.js";

const deeply = (bytes, options = {}) => decode(bytes, { instructions: true, ...options });

function allAttributes({ attributes = [], fields = [], methods = [], components = [] }) {
  const inner = [...attributes, ...fields, ...methods, ...components].flatMap(allAttributes);
  return [...attributes, ...inner];
}

const rawNames = (file) => allAttributes(file).flatMap((at) => (at.kind === "raw" ? at.name : []));

/** Returns how many lines were compared. */
function expectAgreesWithJavap(paths) {
  const files = paths.map((path) => decode(readFileSync(path)));
  const expected = javapCode(
    paths,
    files.map(({ name }) => name),
  );
  files.forEach((file, index) => {
    expect(ownCode(disassemble(file)).join("\n"), file.name).toBe(expected[index].join("\n"));
  });
  return expected.flat().length;
}

describeWith(["java", "javap"], "the installed JDK", () => {
  const scratch = scratchFolder();
  let classes;
  beforeAll(() => void (classes = installedClasses(installedModules())));

  it("round-trips, with every attribute known", () => {
    const raw = new Set();
    for (const { name, read } of classes) {
      const bytes = read();
      const file = deeply(bytes);
      expectSameBytes(encode(file), bytes, name);
      for (const unknown of rawNames(file)) raw.add(unknown);
    }
    expect(classes.length).toBeGreaterThan(20_000);
    expect([...raw]).toEqual([]);
  });

  it("disassembles as javap does", () => {
    const sample = classes.filter((_, index) => index % 25 === 0);
    const paths = sample.map(({ read }, index) => scratch.write(`${index}.class`, read()));
    expect(expectAgreesWithJavap(paths)).toBeGreaterThan(200_000);
  });
});

describeWith(["VM_CORPUS", "javap"], "the corpus", () => {
  const manifest = JSON.parse(readFileSync(corpusPath("java-class/manifest.json"), "utf8"));

  it.each(manifest)("$file", (entry) => {
    const bytes = readFileSync(corpusPath("java-class", entry.file));
    const spans = [];
    const file = deeply(bytes, { spans });
    expectSameBytes(encode(file), bytes);
    expectSameBytes(encode(decode(bytes)), bytes);
    expectSpansCover(spans, bytes.length);
    expect(file).toMatchObject(readOutline(bytes));
    expect(entry).toMatchObject({
      version: `${file.majorVersion}.${file.minorVersion}`,
      thisClass: file.name,
      constantPoolCount: file.constantPool.length,
      fields: file.fields.length,
      methods: file.methods.length,
    });
    const listing = disassemble(file);
    for (const op of entry.notableOpcodes) expect(listing).toContain(`: ${op} `);
  });

  it("disassembles as javap does", () => {
    const readable = manifest.filter(({ javap25Reads }) => javap25Reads);
    const paths = readable.map(({ file }) => corpusPath("java-class", file));
    expect(expectAgreesWithJavap(paths)).toBeGreaterThan(1000);
  });
});

describeWith(["java", "javac"], "java", () => {
  const scratch = scratchFolder();
  const java = (name) => execFileSync("java", ["-cp", scratch.folder, name], { encoding: "utf8" });
  const compiled = new Map();
  beforeAll(() => {
    const javac = (source, ...options) =>
      execFileSync("javac", [
        ...options,
        "-d",
        scratch.folder,
        fileURLToPath(new URL(source, import.meta.url)),
      ]);
    javac("Rich.java", "-g", "-parameters");
    // With this option, javac 17 crashes on annotated types.
    javac("../examples/Greeter.java", "-Xjcov");
    for (const name of readdirSync(scratch.folder)) {
      compiled.set(name, readFileSync(scratch.path(name)));
    }
  });

  it("wrote the annotations that the source has", () => {
    const [rich, note] = ["Rich", "Rich$Note"].map((name) => decode(compiled.get(`${name}.class`)));
    const uses = allAttributes(rich)
      .filter(({ kind }) => kind === "RuntimeInvisibleTypeAnnotations")
      .flatMap(({ annotations }) => annotations)
      .map(({ elements, target, path }) =>
        [elements[0].value.value, target.kind, ...path.map(({ kind }) => kind)].join(" "),
      );
    expect(uses.sort()).toEqual([
      "1 classTypeParameter",
      "2 classTypeParameterBound",
      "3 supertype",
      "4 field typeArgument array",
      "5 throws",
      "6 new",
      "7 cast",
      "8 localVariable",
    ]);
    expect(note.methods.map((method) => findAttribute(method, "AnnotationDefault").value)).toEqual([
      { kind: "array", values: [{ kind: "long", value: 2n ** 40n }] },
      { kind: "class", descriptor: "[I" },
      { kind: "enum", type: "Ljava/lang/annotation/ElementType;", name: "FIELD" },
    ]);
  });

  it("verifies and runs classes whose every constant and instruction has moved", () => {
    const padding = Array.from({ length: 300 }, (_, value) => ({ kind: "Integer", value }));
    for (const [name, bytes] of compiled) {
      const file = deeply(bytes);
      expectSameBytes(encode(file), bytes);
      expect(rawNames(file)).toEqual([]);
      for (const item of allAttributes(file)) {
        if (item.kind !== "Code") continue;
        // A nop after a jump would be dead code, which needs a frame.
        item.code = item.code.flatMap((one) =>
          /goto|return|throw|switch/.test(one.op) ? one : [one, { op: "nop" }],
        );
      }
      scratch.write(name, encode({ ...file, constantPool: [null, ...padding] }));
    }
    expect(java("Rich")).toBe("Square[side=10]\nSquare[side=30]\nlong at 31\n");
    expect(java("Greeter")).toBe("Hello\n");
  });

  it("runs a class that was built from nothing", () => {
    const owner = "java/io/PrintStream";
    const out = {
      kind: "Fieldref",
      owner: "java/lang/System",
      name: "out",
      descriptor: `L${owner};`,
    };
    const code = [
      { op: "iconst_3" },
      { op: "istore_1" },
      { pc: 1, op: "getstatic", constant: out },
      { op: "iload_1" },
      {
        op: "invokevirtual",
        constant: { kind: "Methodref", owner, name: "print", descriptor: "(I)V" },
      },
      { op: "iinc", local: 1, increment: -1 },
      { op: "iload_1" },
      { op: "ifne", target: 1 },
      { op: "return" },
    ];
    scratch.write("Made.class", encode(classOf({ methods: [methodOf(code)] })));
    expect(java("Made")).toBe("321");
  });
});
