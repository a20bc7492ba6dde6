import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { decode, encode } from "../src/index.js";
import { classOf, codeOf, greeter, methodOf } from "./files.js";

const scratch = scratchFolder();
const path = scratch.write("sample.bin", greeter);

it("identifies a class, and not a Mach-O universal binary", () => {
  expect(vm(["identify", path]).stdout).toBe(`${path}: java-class 61.0 (Java 17), class Greeter\n`);
  const machO = scratch.write("tool", hex("cafebabe 00000002 01000007"));
  expect(vm(["identify", machO]).stdout).not.toContain("java-class");
});

it("summarizes, disassembles and names bytes", () => {
  expect(vm(["inspect", path]).stdout).toMatch(/main:\S+ +public static, 11 instructions/);
  expect(vm(["disasm", path]).stdout).toContain('14: ldc "Hello"');
  expect(vm(["inspect", "--hex", path]).stdout).toContain("methods[1].attributes[0].code[0]");
});

it("verifies instructions too", () => {
  const bytes = encode(classOf({ methods: [methodOf(hex("ff"))], constantPool: [null] }));
  const { status, stdout, stderr } = vm(["verify", scratch.write("Bad.class", bytes)]);
  expect(status).toBe(1);
  expect(stdout + stderr).toContain("in methods[0].attributes[0].code[0]: unknown opcode 255");
});

it("fails a class that the JVM would refuse for its limits or frames", () => {
  const file = decode(greeter);
  codeOf(file, 0).maxStack = 0;
  codeOf(file, 1).attributes = [];
  const { status, stderr } = vm(["verify", scratch.write("Stale.class", encode(file))]);
  expect(status).toBe(1);
  expect(stderr).toContain(
    "Greeter.<init>:()V: maxStack is 0, but the code needs 1; the JVM would refuse 1 other method too",
  );
});

it("carries a junk attribute through inspect and pack, with a warning", () => {
  const junk = fileURLToPath(new URL("junk-annotation.class", import.meta.url));
  const { status, stdout, stderr } = vm(["inspect", "--json", junk]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/warning: .*RuntimeVisibleAnnotations/),
  ]);
  expectSameBytes(vm(["pack", "-"], { input: stdout }).bytes, readFileSync(junk));
});

it("refuses JSON that would spell out a long constant thousands of times", () => {
  const load = { op: "ldc", constant: { kind: "String", value: "x".repeat(60_000) } };
  const input = encode(classOf({ methods: [methodOf(Array(3000).fill(load))] }));
  expect(vm(["inspect", "--json", "-"], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("repeats long constants"),
  });
});

describeWith(["java", "jar"], "with a JDK", () => {
  it("verifies a jar", () => {
    scratch.write("Greeter.class", greeter);
    execFileSync("jar", ["cf", "app.jar", "Greeter.class"], { cwd: scratch.folder });
    expect(vm(["verify", scratch.path("app.jar")]).stdout).toContain("1 ok, 0 failed");
  });

  it.each([
    ["where it is used", /"String", "value": "Hello"/, '"String", "value": "Good day"'],
    ["in the pool", /"Utf8", "value": "Hello"/, '"Utf8", "value": "Good day"'],
    ["everywhere", /Hello/g, "Good day"],
  ])("runs a class whose string was edited %s", (_, from, to) => {
    const json = vm(["inspect", "--json", path]).stdout.replace(from, to);
    vm(["pack", scratch.write("model.json", json), "-o", scratch.path("Greeter.class")]);
    expect(String(execFileSync("java", ["-cp", scratch.folder, "Greeter"]))).toBe("Good day\n");
  });
});
