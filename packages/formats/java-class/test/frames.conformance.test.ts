import { readdirSync, readFileSync } from "node:fs";
import { writeZip } from "@vm/compression";
import fc from "fast-check";
import { expect, it } from "vitest";
import { corpusPath, describeWith, describeWithPeer } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { addLocal, decode, encode, findAttribute, verify } from "../src/index.js";
import {
  AccessFlags,
  createHierarchy,
  EncodeError,
  insertAtStart,
  insertBefore,
} from "../src/index.js";
import { openHierarchy } from "../src/node.js";
import { installedClasses } from "./jdk.js";
import { classesOf, debianJar, link } from "./jvm.js";
import { mutate } from "./mutants.js";
import { CASES, FAMILY } from "./typed-code.js";

/** Drops every frame and limit, and adds a local and branches to every method. */
function rewrite(bytes, hierarchy) {
  const file = decode(bytes, { instructions: true });
  for (const method of file.methods) {
    const code = findAttribute(method, "Code");
    // HotSpot cannot start if every object has a finalizer that is not empty.
    if (!code || (file.superclass === null && method.name === "finalize")) continue;
    code.attributes = code.attributes.filter(({ kind }) => kind !== "StackMapTable");
    code.maxStack = code.maxLocals = 0;
    const local = addLocal(method, "I");
    // A branch before a call needs a frame with whatever is then on the stack.
    insertBefore(code, ({ op }) => /return|invokespecial|athrow|new/.test(op), [
      { op: "iload", local },
      { op: "ifne", target: 0 },
      { op: "iinc", local, increment: 1 },
      { pc: 0, op: "nop" },
    ]);
    insertAtStart(code, [{ op: "iconst_0" }, { op: "istore", local }]);
  }
  return encode(file, { compute: "frames", hierarchy });
}

const refusals = (classes, verdicts) =>
  classes.flatMap(({ name }, at) => (verdicts[at] === "ok" ? [] : `${name}: ${verdicts[at]}`));

describeWith(["java"], "Debian's jars", () => {
  it.each([
    ["commons-lang3", 300],
    ["guava", 1900],
  ])("the JVM verifies all of %s with new branches and frames", (name, least) => {
    const hierarchy = openHierarchy([debianJar(name)]);
    const classes = classesOf(debianJar(name)).map(({ name, bytes }) => ({
      name,
      bytes: rewrite(bytes, hierarchy),
    }));
    expect(classes.length).toBeGreaterThan(least);
    expect(refusals(classes, link([classes]))).toEqual([]);
    expect(classes.flatMap(({ bytes }) => verify(bytes, { hierarchy }))).toEqual([]);
  });
});

describeWith(["java"], "the JVM", () => {
  it("verifies each odd case once its frames are computed", () => {
    const hierarchy = createHierarchy((name) => FAMILY.get(name));
    const family = ["Animal", "Cat", "Dog"].map((name) => ({ name, bytes: FAMILY.get(name) }));
    const sets = Object.values(CASES).map((file) => [
      ...family,
      { name: "Made", bytes: encode(file, { compute: "frames", hierarchy }) },
    ]);
    const names = Object.keys(CASES).flatMap((name) => [...family, { name }]);
    expect(refusals(names, link(sets))).toEqual([]);
  });

  it.each([49, 52])("agrees about random changes to classes of version %i", (majorVersion) => {
    const jar = debianJar("commons-lang3");
    const hierarchy = openHierarchy([jar]);
    // Each is judged alone, beside the jar, which works for classes that are public and plain.
    const originals = classesOf(jar)
      .filter(({ name }) => /lang3\/(math|mutable|[A-Z]\w+Utils$)/.test(name))
      .map(({ bytes }) => ({ ...decode(bytes), majorVersion }))
      .filter(({ methods, accessFlags }) => methods.length > 3 && accessFlags & AccessFlags.public)
      .filter(({ constantPool }) => !constantPool.some((entry) => entry?.kind === "InvokeDynamic"))
      .map((file) => encode(file))
      .filter(({ length }) => length < 10_000);
    const seeds = fc.sample(fc.integer(), { numRuns: 2500 });
    const mutants = seeds.map((seed, at) => mutate(originals[at % originals.length], seed));
    const encodeAll = (options) =>
      mutants.flatMap((file) => {
        try {
          return { name: file.name, bytes: encode(file, options) };
        } catch (error) {
          if (error instanceof EncodeError) return [];
          throw error;
        }
      });
    const [stated, computed] = [encodeAll({}), encodeAll({ compute: "frames", hierarchy })];
    const sets = [...stated, ...computed].map((item) => [item]);
    const verdicts = link(sets, ["-cp", jar]);

    const disputed = stated.flatMap(({ bytes }, at) => {
      const [problem] = verify(bytes, { hierarchy });
      return (verdicts[at] === "ok") === !problem ? [] : (problem?.reason ?? verdicts[at]);
    });
    expect(disputed).toEqual([]);
    expect(refusals(computed, verdicts.slice(stated.length))).toEqual([]);
    const accepted = verdicts.slice(0, stated.length).filter((verdict) => verdict === "ok");
    expect(accepted.length).toBeGreaterThan(200);
    expect(stated.length - accepted.length).toBeGreaterThan(1000);
    expect(computed.length).toBeGreaterThan(accepted.length);
  });

  it("has no class in its base module that verify doubts", () => {
    const hierarchy = openHierarchy();
    const classes = installedClasses(["java.base"]);
    expect(classes.flatMap(({ read }) => verify(read(), { hierarchy }))).toEqual([]);
    expect(classes.length).toBeGreaterThan(6000);
  });
});

describeWith(["VM_CORPUS", "java"], "the corpus", () => {
  it("passes verify, and the JVM takes what it took before once the frames are computed", () => {
    const hierarchy = openHierarchy();
    const classes = readdirSync(corpusPath("java-class"))
      .filter((name) => name.endsWith(".class"))
      .map((name) => readFileSync(corpusPath("java-class", name)))
      .map((bytes) => ({ name: decode(bytes).name, bytes }));
    expect(classes.flatMap(({ bytes }) => verify(bytes, { hierarchy }))).toEqual([]);
    const sets = classes.flatMap(({ name, bytes }) => [
      [{ name, bytes }],
      [{ name, bytes: encode(decode(bytes), { compute: "frames", hierarchy }) }],
    ]);
    const passes = link(sets).map((verdict) => verdict === "ok");
    const [before, after] = [0, 1].map((side) => passes.filter((_, at) => at % 2 === side));
    expect(after).toEqual(before);
    expect(before.filter(Boolean).length).toBeGreaterThan(15);
  });
});

describeWithPeer("VM_JAVA_BASE", "all of java.base", () => {
  const scratch = scratchFolder();

  it("is verified by a JVM that runs on it, with new branches and frames", () => {
    const hierarchy = openHierarchy();
    const entries = installedClasses(["java.base"])
      .filter(({ name }) => !name.endsWith("module-info.class"))
      .map(({ name, read }) => ({
        name: name.replace("classes/", ""),
        bytes: rewrite(read(), hierarchy),
      }));
    const jar = scratch.write("base.jar", writeZip(entries));
    const classes = entries.map(({ name }) => ({
      name: name.replace(".class", ""),
      bytes: new Uint8Array(),
    }));
    const options = ["-Xverify:all", "-Xshare:off", "--patch-module", `java.base=${jar}`];
    expect(classes.length).toBeGreaterThan(6000);
    expect(refusals(classes, link([classes], options))).toEqual([]);
  });
});
