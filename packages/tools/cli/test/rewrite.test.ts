import { existsSync } from "node:fs";
import { writeZip } from "@vm/compression";
import { expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { greeter } from "../../../formats/java-class/test/files.js";

const scratch = scratchFolder();
const run = (line, input) => vm(line.split(" "), { cwd: scratch.folder, input });
const edited = Buffer.from(
  Buffer.from(greeter).toString("latin1").replace("Hello", "Bye\x1b!"),
  "latin1",
);
scratch.write("A.class", greeter);
scratch.write("a.jar", writeZip([{ name: "Greeter.class", bytes: greeter }]));
scratch.write(
  "b.jar",
  writeZip([
    { name: "Greeter.class", bytes: edited },
    { name: "new\n", bytes: utf8("") },
  ]),
);
scratch.write("bad.jar", writeZip([{ name: "Greeter.class", bytes: greeter.subarray(0, 99) }]));
scratch.write("text.zip", writeZip([{ name: "notes", bytes: utf8("text") }]));

it("prints a difference by entry, method and instruction, and says so by its status", () => {
  const { status, stdout } = run("diff a.jar b.jar");
  expect(status).toBe(1);
  expect(stdout).toMatch(/^changed Greeter.class\n {2}changed method main:\S+\n/);
  expect(stdout).toContain('  -   14: ldc "Hello"\n  +   14: ldc "Bye\\u001b!"\n');
  expect(stdout).toMatch(/\nadded new\\n\n$/);
  expect(JSON.parse(run("diff --json a.jar b.jar").stdout)).toMatchObject([
    { change: "changed" },
    { change: "added" },
  ]);
  expect(run("diff A.class -", greeter)).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

it.each([
  ["convert a.jar --to jar --relocate a.b", 2, "--relocate takes OLD=NEW"],
  [
    "convert a.jar --to jar --relocate a..b=c",
    2,
    'expected a package such as com.example, found "a..b"',
  ],
  ["convert a.jar --to jar --relocate a=b --relocate a=c", 2, "a is moved to two places"],
  ["convert a.jar --to jeff --relocate a=b", 2, "--relocate does not go with --to jeff"],
  ["convert a.jar --to jar --strip", 2, "--strip does not go with --to jar"],
  ["convert a.jar b.jar --to jar", 2, "takes one jar"],
  ["convert A.class --to jar", 1, "A.class: --to jar takes a jar"],
  ["strip bad.jar", 1, "in Greeter.class, constantPool"],
  ["strip text.zip", 1, "found no file to strip"],
  ["strip a.jar --max-inflated-size 9", 1, "inflates to too much"],
  ["strip -s isa16 A.class", 2, 'isa16 has no "strip"'],
])("refuses %s, and writes nothing", (line, expected, message) => {
  const { status, stderr } = run(`${line} -o out`);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
  expect(existsSync(scratch.path("out"))).toBe(false);
});
