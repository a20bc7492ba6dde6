import * as java from "@vm/java-class";
import { describe, expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { decode, encode, formatInstruction, fromClassFiles, toClassBytes } from "../src/index.js";
import { classOf, fileWith, methodOf } from "./files.js";

function javaClass(code, rest = {}) {
  const body = {
    kind: "Code",
    maxStack: 4,
    maxLocals: 1,
    code,
    exceptionTable: [],
    attributes: [],
  };
  const method = { accessFlags: 1, name: "m", descriptor: "()V", attributes: [body] };
  const version = { majorVersion: 52, minorVersion: 0 };
  return { ...classOf({ methods: [method] }), ...version, constantPool: [], ...rest };
}

const lower = (code) =>
  fromClassFiles([javaClass(code)]).classes[0].methods[0].body.code.map(formatInstruction);

function codeOf(model) {
  const file = java.decode(toClassBytes(model), { instructions: true });
  return java.findAttribute(file.methods[0], "Code");
}

describe("newconstarray", () => {
  const filling = (type, store, value) => [
    { op: "iconst_1" },
    { op: "newarray", type },
    { op: "dup" },
    { op: "iconst_0" },
    { pc: 9, op: "sipush", value },
    { op: store },
  ];

  it("replaces the filling of an array", () => {
    expect(lower(filling("short", "sastore", 300))).toEqual(["jeff_newconstarray [S, {300}"]);
  });

  it.each([
    ["a store narrows its value", filling("byte", "bastore", 300)],
    ["a boolean is neither 0 nor 1", filling("boolean", "bastore", 2)],
    ["a jump leads into it", [...filling("int", "iastore", 1), { op: "goto", target: 9 }]],
    ["the index is another", filling("int", "iastore", 1).with(3, { op: "iconst_1" })],
    ["elements are left", filling("int", "iastore", 1).with(0, { op: "iconst_2" })],
  ])("does not where %s", (_, code) => {
    expect(lower(code)).toHaveLength(code.length);
  });
});

describe("what JEFF cannot hold", () => {
  const call = { kind: "InterfaceMethodref", owner: "I", name: "of", descriptor: "()V" };
  const ldc = (constant) => [javaClass([{ pc: 3, op: "ldc", constant }])];
  it.each([
    [ldc({ kind: "MethodType", descriptor: "()V" }), "at pc 3, JEFF has no ldc of a MethodType"],
    [
      ldc({ kind: "Class", name: `${"[".repeat(255)}I` }),
      "at pc 3, JEFF has no ldc of an array class of 255",
    ],
    [ldc({ kind: "String", value: "\ud800" }), "half of a surrogate pair"],
    [[javaClass([{ op: "invokestatic", constant: call }])], "interface's method, I.of:()V"],
    [[javaClass([{ op: "return" }], { accessFlags: 0x601 })], "no default interface methods"],
  ])("is refused by class and method: %#", (files, reason) => {
    const error = thrownBy(() => fromClassFiles(files));
    expect(error).toMatchObject({ className: "A", member: { name: "m", descriptor: "()V" } });
    expect(error.message).toContain(reason);
  });
});

describe("the way back", () => {
  it("ends a handler's range with the code, whose last instruction has shrunk", () => {
    const exceptionTable = [{ start: 0, end: 1, handler: 0, catchType: null }];
    const methods = [methodOf([{ pc: 0, op: "goto", target: 0 }], { exceptionTable })];
    const [model] = decode(encode({ ...fileWith([]), classes: [classOf({ methods })] })).classes;
    expect(model.methods[0].body.exceptionTable[0].end).toBe(4);
    expect(codeOf(model).exceptionTable[0].end).toBe(3);
  });

  it("widens the jumps that a class file cannot make", () => {
    const code = [
      { pc: 0, op: "iflt", target: 1 },
      ...Array(33000).fill({ op: "nop" }),
      { pc: 1, op: "goto", target: 0 },
    ];
    const raised = codeOf(classOf({ methods: [methodOf(code)] })).code;
    expect(raised.filter(({ op }) => op !== "nop")).toEqual([
      { pc: 0, op: "ifge", target: 8 },
      { pc: 3, op: "goto_w", target: 33008 },
      { pc: 33008, op: "goto_w", target: 0 },
    ]);
  });

  it.each([
    [{ op: "breakpoint" }, "A.m:()V: a class file cannot hold a breakpoint"],
    [{ op: "newconstarray", type: "[B", values: Array(20000).fill(1) }, "A.m:()V: the code takes"],
  ])("refuses by class and method what a class file cannot hold: %#", (instruction, message) => {
    expect(() => toClassBytes(fileWith([instruction]).classes[0])).toThrow(message);
  });
});
