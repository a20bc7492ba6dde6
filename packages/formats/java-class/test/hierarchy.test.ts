import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { writeZip } from "@vm/compression";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { createHierarchy, encode } from "../src/index.js";
import { findIn, findInJdk, openHierarchy } from "../src/node.js";
import { classOf, greeter } from "./files.js";
import { installedClasses } from "./jdk.js";

const scratch = scratchFolder();
const extending = (name, superclass) => encode(classOf({ name, superclass }));
const zip = (path, entries) =>
  scratch.write(path, writeZip(Object.entries(entries).map(([name, bytes]) => ({ name, bytes }))));

it("asks once for each class, whether or not it is there", () => {
  const asked = [];
  const hierarchy = createHierarchy((name) => (asked.push(name) === 1 ? greeter : undefined));
  const names = ["Greeter", "Absent", "Greeter", "Absent"];
  const entry = { name: "Greeter", accessFlags: 0x21, superclass: "java/lang/Object" };
  expect(names.map((name) => hierarchy.get(name))).toEqual([entry, undefined, entry, undefined]);
  expect(asked).toEqual(["Greeter", "Absent"]);
});

it.each(["__proto__", "constructor", "0"])("finds a class that is named %s", (name) => {
  expect(createHierarchy(() => undefined).get(name)).toBeUndefined();
  expect(createHierarchy(() => extending(name, "Base")).get(name).superclass).toBe("Base");
});

it("refuses a damaged class, and one of another name", () => {
  expect(() => createHierarchy(() => greeter.slice(0, 40)).get("a/B")).toThrow("class a/B");
  expect(() => createHierarchy(() => greeter).get("greeter")).toThrow("but found Greeter");
});

it("searches jars and folders in order", () => {
  mkdirSync(scratch.path("out/a"), { recursive: true });
  scratch.write("out/a/B.class", extending("a/B", "InFolder"));
  const jar = zip("app.jar", {
    "META-INF/versions/11/a/B.class": extending("a/B", "Later"),
    "a/B.class": extending("a/B", "InJar"),
    "META-INF/versions/11/a/C.class": extending("a/C", "Later"),
    "BOOT-INF/classes/a/D.class": extending("a/D", "Nested"),
  });
  const supers = (paths) => {
    const hierarchy = openHierarchy(paths, { jdk: false });
    return ["a/B", "a/C", "a/D", "a/E"].map((name) => hierarchy.get(name)?.superclass);
  };
  expect(supers([jar, scratch.path("out")])).toEqual(["InJar", "Later", "Nested", undefined]);
  expect(supers([scratch.path("out"), jar])).toEqual(["InFolder", "Later", "Nested", undefined]);
  expect(findIn(scratch.path("out/a"))("../a/B")).toBeUndefined();
});

it("names a path that is not what it should be", () => {
  expect(() => findIn(scratch.path("absent.jar"))).toThrow("absent.jar");
  expect(() => findIn(scratch.write("text.jar", "no archive"))).toThrow("text.jar");
  expect(() => findInJdk(scratch.folder)).toThrow(`${scratch.folder} is no JDK`);
  const vast = zip("vast.jar", { "A.class": new Uint8Array(2 ** 26 + 1) });
  expect(() => findIn(vast)("A")).toThrow("past the limit of 67108864");
});

it("reads the jars of a JDK before Java 9", () => {
  mkdirSync(scratch.path("jdk8/jre/lib"), { recursive: true });
  zip("jdk8/jre/lib/rt.jar", { "Greeter.class": greeter });
  expect(findInJdk(scratch.path("jdk8"))("Greeter")).toEqual(greeter);
});

describeWith(["java", "jlink"], "a JDK's image of modules", () => {
  it("has the bytes that its jmod has", () => {
    const find = findInJdk();
    const classes = installedClasses(["java.sql"]).filter(({ name }) => name.includes("sql/"));
    for (const { name, read } of classes) expect(find(name.slice(8, -6))).toEqual(read());
    expect(classes.length).toBeGreaterThan(50);
    expect(find("java/sql/Absent")).toBeUndefined();
  });

  it("may be compressed, in a runtime with no jmods", () => {
    const jdk = scratch.path("runtime");
    execFileSync("jlink", ["--add-modules", "java.base", "--compress", "2", "--output", jdk]);
    const { superclass } = openHierarchy([], { jdk }).get("java/util/ArrayList");
    expect(superclass).toBe("java/util/AbstractList");
  });
});
