import { existsSync, readFileSync } from "node:fs";
import { readZip } from "@vm/compression";
import * as java from "@vm/java-class";
import * as bench from "#testing/bench";
import { installedClasses } from "../../java-class/test/jdk.js";
import { ClassError, decode, encode, fromClassFiles, open } from "../src/index.js";

const JUNIT = "/usr/share/java/junit.jar";
const ROUNDS = 5;

/** Those of the classes that JEFF can hold. */
function convertible(all: Uint8Array[]): Uint8Array[] {
  const classes = all.map((bytes) => ({ bytes, file: java.decode(bytes) }));
  const files = new Map(classes.map(({ file }) => [file.name, file]));
  const nestOf = (file: java.ClassFile): java.ClassFile[] => {
    const host = files.get(java.findAttribute(file, "NestHost")?.class ?? "") ?? file;
    const members = java.findAttribute(host, "NestMembers")?.classes ?? [];
    return [host, ...members.flatMap((name) => files.get(name) ?? [])];
  };
  const kept = classes.filter(({ file }) => {
    try {
      return encode(fromClassFiles(nestOf(file))).length > 0;
    } catch (error) {
      if (error instanceof ClassError) return false;
      throw error;
    }
  });
  return kept.map(({ bytes }) => bytes);
}

function measure(name: string, entries: { name: string; read(): Uint8Array }[]): string[] {
  const all = entries.filter((entry) => entry.name.endsWith(".class")).map((entry) => entry.read());
  const classes = convertible(all);
  const size = classes.reduce((sum, { length }) => sum + length, 0);
  const files = classes.map((bytes) => java.decode(bytes));
  const [bytes, stripped] = [false, true].map((strip) => encode(fromClassFiles(files, { strip })));
  const [whole, one] = bench.race(ROUNDS, [
    () => bench.time(() => decode(bytes)),
    () => bench.time(() => open(bytes).readClass(files[files.length >> 1].name)),
  ]);
  const sizes = [bytes, stripped].map(({ length }) => (length / size).toFixed(2));
  const times = [whole, one].map(bench.milliseconds);
  return [name, `${classes.length} of ${all.length}`, String(size), ...sizes, ...times];
}

const rows = [measure("java.xml", installedClasses(["java.xml"]))];
if (existsSync(JUNIT)) {
  rows.unshift(measure("JUnit 3", readZip(readFileSync(JUNIT), { limit: 2 ** 24 })));
}
bench.printTable("JEFF", [
  ["input", "classes", "bytes", "JEFF", "stripped", "`decode`", "`open`, one class"],
  ...rows,
]);
