import { expect, it } from "vitest";
import { expectSameBytes, thrownBy } from "#testing/bytes";
import { createHierarchy, decode, encode, findAttribute, verify } from "../src/index.js";
import { classOf, greeter } from "./files.js";
import { classWith, CASES, FAMILY, joining, nops, REFUSED } from "./typed-code.js";

const hierarchy = createHierarchy((name) => FAMILY.get(name));
const bodyOf = (bytes) => decode(bytes, { instructions: true }).methods[0].attributes[0];
const computed = (file, options = { hierarchy }) =>
  bodyOf(encode(file, { compute: "frames", ...options }));
const framesOf = (body) => findAttribute(body, "StackMapTable")?.frames;
const opsOf = ({ code }) => code.map(({ op }) => op).filter((op) => op !== "nop");

it.each([
  ["Cat", "Dog", "Animal"],
  ["Kitten", "Cat", "Cat"],
  ["Dog", "Kitten", "Animal"],
  ["Cat", "Pet", "java/lang/Object"],
  ["Pet", "Absent", "java/lang/Object"],
  ["Absent", "java/lang/Object", "java/lang/Object"],
  ["Stray", "Orphan", "Absent"],
  ["Made", "Dog", "Animal"],
  ["[LCat;", "[LDog;", "[LAnimal;"],
  ["[[LCat;", "[LDog;", "[Ljava/lang/Object;"],
  ["[[I", "[[J", "[Ljava/lang/Object;"],
  ["[I", "[J", "java/lang/Object"],
  ["[I", "Absent", "java/lang/Object"],
])("merges %s and %s to %s", (first, second, merged) => {
  for (const file of [joining(first, second), joining(second, first)]) {
    expect(framesOf(computed(file)).at(-1).stackItem).toEqual({ kind: "object", class: merged });
  }
});

it.each([
  ["Cat", "Absent", { hierarchy }, "the hierarchy has no class Absent"],
  ["Stray", "Cat", { hierarchy }, "the hierarchy has no class Absent"],
  ["[LCat;", "[LAbsent;", { hierarchy }, "the hierarchy has no class Absent"],
  ["Hen", "Cat", { hierarchy }, "the class Hen extends itself"],
  ["Cat", "Dog", {}, "there is no hierarchy in which to find the class Cat"],
])("does not guess what %s and %s merge to", (first, second, options, why) => {
  expect(thrownBy(() => computed(joining(first, second), options))).toMatchObject({
    name: "EncodeError",
    path: "methods[0].attributes[0].code[7]",
    reason: `Made.run:(I)Ljava/lang/Object;, at pc 2 (areturn): ${first} and ${second} meet here, but ${why}`,
  });
});

it("asks for no class to merge a local that is never read again", () => {
  const asked = [];
  const spy = createHierarchy((name) => void asked.push(name));
  expect(framesOf(computed(CASES.deadLocal, { hierarchy: spy })).at(-1).kind).toBe("same");
  expect(asked).toEqual([]);
});

it("lets a hierarchy compute another class while it is asked", () => {
  const busy = createHierarchy((name) => {
    encode(CASES.deadCode, { compute: "frames", hierarchy });
    return FAMILY.get(name);
  });
  const file = joining("Kitten", "Dog");
  expect(computed(file, { hierarchy: busy })).toEqual(computed(file));
});

it("takes no label from the method that it computed before", () => {
  const jumping = (pc) => classWith([{ op: "goto", target: 5 }, ...nops(3), { pc, op: "return" }]);
  expect(opsOf(computed(jumping(5)))).toEqual(["goto", "athrow", "return"]);
  expect(() => computed(jumping(6))).toThrow("no instruction has pc 5");
});

it("merges a local that only a handler reads", () => {
  expect(framesOf(computed(CASES.localOfHandler)).at(-1).stackItem).toBeDefined();
  expect(JSON.stringify(framesOf(computed(CASES.localOfHandler)))).toContain("Animal");
});

it.each(Object.entries(REFUSED))("refuses %s", (_, [file, reason]) => {
  expect(thrownBy(() => computed(file))).toMatchObject({
    name: "EncodeError",
    reason: expect.stringContaining(reason),
  });
});

it("names an uninitialized object by its new, which needs no label", () => {
  const object = { kind: "uninitialized", pc: 1 };
  expect(framesOf(computed(CASES.uninitialized)).at(-1).stack).toEqual([object, object]);
});

it("blanks out dead code, and cuts it from the ranges of handlers", () => {
  const body = computed(CASES.deadCode);
  expect(body.code.map(({ op }) => op).join(" ")).toBe("goto nop nop athrow return athrow");
  expect(body.exceptionTable.map(({ start, end }) => [start, end])).toEqual([
    [0, 3],
    [6, 7],
  ]);
  const { annotations } = findAttribute(body, "RuntimeVisibleTypeAnnotations");
  expect(annotations.map(({ target }) => target.index)).toEqual([0, 1]);
  expect(findAttribute(body, "LineNumberTable").lines).toEqual([{ pc: 4, line: 7 }]);
});

it("widens a branch only once it is out of reach, and then those that this pushes out", () => {
  const skipping = (count) =>
    classWith([
      { op: "iload_0" },
      { op: "ifeq", target: 1 },
      ...nops(count),
      { pc: 1, op: "return" },
    ]);
  expect(opsOf(computed(skipping(32_764)))).toEqual(["iload_0", "ifeq", "return"]);
  expect(opsOf(computed(skipping(32_765)))).toEqual(["iload_0", "ifne", "goto_w", "return"]);
  expect(opsOf(computed(CASES.farBranches)).join(" ")).toBe(
    "iload_0 ifge goto_w aconst_null ifnonnull goto_w return goto_w",
  );
  expect(() => encode(skipping(32_765), { compute: "limits" })).toThrow('needs compute: "frames"');
  const old = { ...skipping(32_765), majorVersion: 49 };
  expect(opsOf(bodyOf(encode(old, { compute: "limits" })))).toContain("goto_w");
});

it("names a method that has outgrown the format", () => {
  const ofLength = (length) =>
    classWith([...nops(length - 4), { op: "sipush", value: 1 }, { op: "return" }]);
  expect(computed(ofLength(65_535)).maxStack).toBe(1);
  expect(() => computed(ofLength(65_536))).toThrow(
    "Made.run:(I)V: the code takes 65536 bytes, but a method holds 65535",
  );
});

it("gives up on a method whose frames would fill the memory", () => {
  const branches = Array.from({ length: 300 }, (_, pc) => ({ pc, op: "goto", target: pc + 1 }));
  const store = [{ op: "iconst_0" }, { op: "istore", local: 65_000 }];
  const file = classWith([...store, ...branches, { pc: 300, op: "return" }]);
  expect(() => computed(file)).toThrow("more than the limit of 134217728 steps");
});

it("writes no frames before version 50, and so needs no classes", () => {
  const body = computed({ ...joining("Absent", "Cat"), majorVersion: 49 }, {});
  expect(body).toMatchObject({ maxStack: 1, maxLocals: 1, attributes: [] });
});

it("measures a subroutine, which only an old class may have", () => {
  expect(computed(CASES.subroutine)).toMatchObject({ maxStack: 4, maxLocals: 2, attributes: [] });
  expect(() => computed({ ...CASES.subroutine, majorVersion: 51 })).toThrow("a version before 51");
});

it("keeps the frames when it computes limits, and counts what only they and variables name", () => {
  const frames = [
    { kind: "full", pc: 1, locals: [{ kind: "int" }, { kind: "long" }], stack: [{ kind: "long" }] },
  ];
  const code = [{ op: "return" }, { pc: 1, op: "dup2" }, { op: "return" }];
  const limitsWith = (...attributes) =>
    bodyOf(encode(classWith(code, { attributes }), { compute: "limits" }));
  const table = { kind: "StackMapTable", frames };
  expect(limitsWith(table)).toMatchObject({ maxStack: 4, maxLocals: 3, attributes: [table] });
  const variables = [{ start: 1, end: 9, name: "x", descriptor: "D", local: 6 }];
  expect(limitsWith({ kind: "LocalVariableTable", variables }).maxLocals).toBe(8);
});

it.each(Object.entries(CASES))("leaves the model of %s as it was", (_, file) => {
  const before = JSON.stringify(file);
  expect(verify(encode(file, { compute: "frames", hierarchy }), { hierarchy })).toEqual([]);
  expect(JSON.stringify(file) === before).toBe(true);
});

it("takes code as bytes, and a table that is raw", () => {
  const file = decode(greeter, { except: ["StackMapTable"] });
  expectSameBytes(encode(file, { compute: "frames" }), greeter);
  const raw = decode(greeter, { except: ["Code"] });
  expect(() => encode(raw, { compute: "limits" })).toThrow("code that is raw");
  expect(() => encode(file, { compute: "limits" })).toThrow("a StackMapTable that is raw");
  expect(verify(raw)[0].reason).toContain("code that is raw cannot be verified");
  expect(verify(file)[0].reason).toContain("frames that are raw cannot be verified");
});

it("sees the edits of the pool", () => {
  const file = decode(encode(classWith([{ op: "return" }])));
  file.constantPool.find((entry) => entry?.value === "(I)V").value = "(JJ)V";
  expect(computed(file).maxLocals).toBe(4);
  expect(verify(file)[0].reason).toBe("Made.run:(JJ)V: maxLocals is 0, but the parameters need 4");
});

it("can be handed to map, and refuses options that it does not understand", () => {
  expect([decode(greeter), decode(greeter)].map(encode)).toEqual([greeter, greeter]);
  expect(() => encode(classOf(), { compute: true })).toThrow('expected "frames" or "limits"');
  const find = () => undefined;
  expect(() => encode(classOf(), { compute: "frames", hierarchy: find })).toThrow(
    "createHierarchy",
  );
});

it("verify reports each method that is wrong, with its place", () => {
  const file = decode(greeter, { instructions: true });
  const [init, main] = file.methods.map((method) => findAttribute(method, "Code"));
  expect(verify(file)).toEqual([]);
  init.maxStack = 0;
  main.attributes = [];
  expect(verify(file).map(({ path, reason }) => `${path}: ${reason}`)).toEqual([
    "methods[0].attributes[0].maxStack: Greeter.<init>:()V: maxStack is 0, but the code needs 1",
    expect.stringMatching(/^methods\[1\].*Greeter.main.*this leads to pc \d+, which has no frame$/),
  ]);
});
