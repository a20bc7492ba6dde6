import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readZip } from "@vm/compression";
import * as java from "@vm/java-class";
import { beforeAll, expect, it } from "vitest";
import { corpusPath, describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, encode, fromClassFiles, OPCODES, toClassBytes } from "../src/index.js";
import { classOf } from "./files.js";

const JUNIT = "/usr/share/java/junit.jar";
const scratch = scratchFolder();
const source = (name) => fileURLToPath(new URL(`java/${name}.java`, import.meta.url));
let folders = 0;

function compile(release, ...args) {
  const folder = scratch.path(`built${folders++}`);
  execFileSync("javac", ["--release", release, "-nowarn", "-d", folder, ...args]);
  const read = (name) => java.decode(readFileSync(join(folder, name)));
  return { folder, classes: readdirSync(folder).map(read) };
}

function writeClasses(entries) {
  const folder = scratch.path(`written${folders++}`);
  for (const [name, bytes] of entries) {
    const path = join(folder, `${name}.class`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  }
  return folder;
}

/** The folder of the classes after class, JEFF, class. */
function throughJeff(classes, options) {
  const file = decode(encode(fromClassFiles(classes, options)));
  return writeClasses(file.classes.map((model) => [model.name, toClassBytes(model)]));
}

function run(classPath, ...args) {
  const flags = ["-Dfile.encoding=UTF-8", "-XX:TieredStopAtLevel=1", "-cp", classPath];
  const { status, stdout, stderr } = spawnSync("java", [...flags, ...args], { encoding: "utf8" });
  return { status, stdout, stderr };
}

/** A program with more than 256 cells of locals, and jumps of more than 32,767 bytes. */
function wideProgram() {
  const padding = Array.from({ length: 130 }, (_, index) => `long p${index} = ${index};`);
  return `public class Wide {
    public static void main(String[] args) {
      ${padding.join("\n")}
      int i = 1; long l = p129; float f = 1.5f; double d = 2.5; String s = "s";
      for (int round = 0; round < 3; round++) {
        if (round != 1) { ${"i += 1000;".repeat(5600)} }
      }
      System.out.println(s + i + " " + l + " " + f + " " + d);
    }
  }`;
}

describeWith(["java", "javac"], "on the JVM", () => {
  let built;
  beforeAll(() => {
    built = compile("8", source("Tour"), scratch.write("Wide.java", wideProgram()));
  });

  it.each([
    ["Tour", { integers: "big", floats: "little-swapped" }, "class Tour$Lazy"],
    ["Wide", { integers: "little", floats: "big" }, "s11200001 129 1.5 2.5"],
  ])("%s prints the same", (name, byteOrder, sample) => {
    const expected = run(built.folder, name);
    expect(expected).toMatchObject({ status: 0, stdout: expect.stringContaining(sample) });
    expect(run(throughJeff(built.classes, { byteOrder }), name)).toEqual(expected);
  });

  it("prints the same when stripped, short of reflection", () => {
    const stripped = throughJeff(built.classes, { strip: true });
    expect(run(stripped, "Tour", "plain")).toEqual(run(built.folder, "Tour", "plain"));
  });

  it("runs a file whose constants and code were edited", () => {
    const file = decode(readFileSync(new URL("../examples/primes.jeff", import.meta.url)));
    const codeOf = (name) => file.classes[0].methods.find((it) => it.name === name).body.code;
    codeOf("first")[0].values.push(13);
    codeOf("main").find(({ op }) => op === "sldc").value = "in all ";
    codeOf("main").splice(1, 0, { op: "sipush", value: 1000 }, { op: "iadd" });
    const [model] = decode(encode(file)).classes;
    expect(run(writeClasses([["Primes", toClassBytes(model)]]), "Primes").stdout).toBe(
      "in all 1041\n",
    );
  });

  it("loads a class literal as ldc does, or fails as it does", () => {
    const names = [
      ...["Tour$Lazy", "[LTour$Lazy;", "Literals", "java/util/List", `${"[".repeat(254)}I`],
      ...["Missing", "[[LMissing;", "java/util/JumboEnumSet", "[Ljava/util/JumboEnumSet;"],
      "jdk/internal/misc/Unsafe",
    ];
    const driver = `public class Driver {
      public static void main(String[] args) throws Exception {
        for (int index = 0; index < ${names.length}; index++) {
          System.out.println(Class.forName("Literals").getMethod("get" + index).invoke(null));
        }
      }
    }`;
    // With one cell of stack, each method returns the class or else the class of the error.
    const getClass = {
      owner: "java/lang/Object",
      name: "getClass",
      descriptor: "()Ljava/lang/Class;",
    };
    const methods = names.map((name, index) => {
      const code = [
        { pc: 0, op: "ldc", constant: { kind: "Class", name } },
        { pc: 1, op: "areturn" },
        { pc: 2, op: "invokevirtual", constant: { kind: "Methodref", ...getClass } },
        { op: "areturn" },
      ];
      const exceptionTable = [{ start: 0, end: 1, handler: 2, catchType: null }];
      const body = {
        kind: "Code",
        maxStack: 1,
        maxLocals: 0,
        code,
        exceptionTable,
        attributes: [],
      };
      return { ...getClass, name: `get${index}`, accessFlags: 9, attributes: [body] };
    });
    const version = { majorVersion: 49, minorVersion: 0, constantPool: [] };
    const bytes = java.encode({ ...classOf({ name: "Literals", methods }), ...version });
    const others = `${compile("8", scratch.write("Driver.java", driver)).folder}:${built.folder}`;

    const expected = run(`${writeClasses([["Literals", bytes]])}:${others}`, "Driver");
    expect(expected.stdout.trim().split("\n")).toEqual([
      ...["class Tour$Lazy", "class [LTour$Lazy;", "class Literals", "interface java.util.List"],
      `class ${names[4]}`,
      ...Array(2).fill("class java.lang.NoClassDefFoundError"),
      ...Array(3).fill("class java.lang.IllegalAccessError"),
    ]);
    expect(run(`${throughJeff([java.decode(bytes)])}:${others}`, "Driver")).toEqual(expected);
  });

  it("has run every instruction that JEFF adds, apart from ret_w", () => {
    const bodies = fromClassFiles(built.classes).classes.flatMap(({ methods }) => methods);
    const used = new Set(bodies.flatMap(({ body }) => body?.code.map(({ op }) => op) ?? []));
    const added = Object.values(OPCODES)
      .flatMap((group) => Object.entries(group))
      .filter(([op, code]) => code > OPCODES.none.breakpoint && !used.has(op));
    expect(added).toEqual([["ret_w", 0xce]]);
  });

  it("takes what it can of Java 11, and refuses the rest by class and method", () => {
    const text = `
      class Own { private int f() { return 4; }
        public static void main(String[] args) { System.out.println(new Own().f()); } }
      class Nest { private int x; class Inner { int peek() { return x; } } }
      class Lambda { Runnable make() { return () -> {}; } }
      interface Tool { static void help() {} }`;
    const { classes } = compile("11", scratch.write("Own.java", text));
    const only = (pattern) => classes.filter(({ name }) => pattern.test(name));
    expect(run(throughJeff(only(/Own/)), "Own").stdout).toBe("4\n");
    for (const [pattern, message] of [
      [/Nest/, "Nest$Inner.peek:()I: at pc 4, JEFF has no nests, and Nest.x:I is private"],
      [/Inner/, "Nest$Inner.peek:()I: at pc 4, Nest.x:I may be private"],
      [/Lambda/, "Lambda.make:()Ljava/lang/Runnable;: at pc 0, JEFF has no invokedynamic"],
      [/Tool/, "Tool.help:()V: JEFF has no static interface methods"],
    ]) {
      expect(() => fromClassFiles(only(pattern))).toThrow(message);
    }
  });
});

// Debian's junit package installs the command of that name beside the jar.
describeWith(["java", "javac", "junit"], "JUnit 3", () => {
  it("runs a suite with the same results", () => {
    const suite = compile("8", "-cp", JUNIT, source("Suite"));
    const junit = readZip(readFileSync(JUNIT), { limit: 2 ** 24 })
      .filter(({ name }) => name.endsWith(".class"))
      .map((entry) => java.decode(entry.read()));
    // Line numbers are lost, and reflection promises no order of methods.
    const report = (classPath) => {
      const { status, stdout } = run(classPath, "junit.textui.TestRunner", "Suite");
      const lines = stdout.split("\n").filter((line) => /^(\d+\) |There|Tests run)/.test(line));
      return { status, lines };
    };
    const expected = report(`${JUNIT}:${suite.folder}`);
    expect(expected.lines).toContain("Tests run: 6,  Failures: 2,  Errors: 2");
    expect(report(throughJeff([...junit, ...suite.classes]))).toEqual(expected);
  });
});

describeWith(["java", "VM_CORPUS"], "classes that no compiler wrote", () => {
  it.each(["ClinitFlagsTest", "JSRTests", "Switch", "floattest"])("%s runs the same", (name) => {
    const bytes = readFileSync(corpusPath("java-class", `krakatau-${name}.class`));
    const file = java.decode(bytes);
    const expected = run(writeClasses([[file.name, bytes]]), file.name, "1", "2");
    expect(expected.status).toBe(0);
    expect(run(throughJeff([file]), file.name, "1", "2")).toEqual(expected);
  });
});
