import { writeZip } from "@vm/compression";
import { expect, it } from "vitest";
import { describeWith, describeWithPeer } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { addLocal, decode, encode, findAttribute, verify } from "../src/index.js";
import { insertAtStart, insertBefore } from "../src/index.js";
import { openHierarchy } from "../src/node.js";
import { installedClasses } from "./jdk.js";
import { classesOf, debianJar, link } from "./jvm.js";

/** Drops every frame and limit, and adds a local and branches to every method. */
function rewrite(bytes, hierarchy) {
  const file = decode(bytes, { instructions: true });
  for (const method of file.methods) {
    const code = findAttribute(method, "Code");
    if (!code) continue;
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
