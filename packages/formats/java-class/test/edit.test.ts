import { describe, expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { ConstantPoolBuilder, decode, encode, EncodeError } from "../src/index.js";
import { encodeInstructions, readInstructions, resolveConstant } from "../src/index.js";
import { classOf, codeOf, greeter, methodOf } from "./files.js";

const deeply = (bytes) => decode(bytes, { instructions: true });
const string = (value) => ({ kind: "String", value });
const loadIn = (file) => readInstructions(file, codeOf(file, 1)).find(({ op }) => op === "ldc");

describe("a constant", () => {
  it("changes for one use where it is used", () => {
    const file = deeply(greeter);
    loadIn(file).constant.value = "Bye";
    const edited = decode(encode(file));
    expect(loadIn(edited).constant).toEqual(string("Bye"));
    expect(edited.constantPool.slice(0, -2)).toEqual(file.constantPool);
  });

  it.each([true, false])("changes for all uses in the pool; instructions: %s", (instructions) => {
    const file = decode(greeter, { instructions });
    const [hello, name] = ["Hello", "main"].map((text) =>
      file.constantPool.find((entry) => entry?.value === text),
    );
    [hello.value, name.value] = ["main", "Hello"];
    const edited = decode(encode(file));
    expect([loadIn(edited).constant.value, edited.methods[1].name]).toEqual(["main", "Hello"]);
    expect(edited.constantPool).toHaveLength(file.constantPool.length);
  });

  it("is dropped when nothing uses it and the pool is built anew", () => {
    const file = deeply(greeter);
    loadIn(file).constant.value = "Bye";
    expect(Buffer.from(encode({ ...file, constantPool: [] })).includes("Hello")).toBe(false);
  });
});

it("moves branches and tables with their instructions", () => {
  const file = deeply(greeter);
  const body = codeOf(file, 1);
  const end = decode(greeter).methods[1].attributes[0].code.length;
  const variable = { start: 3, end, name: "a", descriptor: "I", local: 0 };
  body.attributes.push({ kind: "LocalVariableTable", variables: [variable] });
  body.exceptionTable.push({ start: 0, end, handler: 14, catchType: null });
  body.code.splice(1, 0, ...Array(100).fill({ op: "nop" }));

  const moved = codeOf(deeply(encode(file)), 1);
  expect(moved.code.flatMap(({ target }) => target ?? [])).toEqual([114, 116]);
  expect(moved.exceptionTable).toMatchObject([{ start: 0, end: end + 100, handler: 114 }]);
  expect(moved.attributes).toMatchObject([
    { lines: [{ pc: 0 }, { pc: 119 }] },
    { frames: [{ pc: 114 }, { pc: 116 }] },
    { variables: [{ start: 103, end: end + 100 }] },
  ]);
});

describe("encodeInstructions", () => {
  it("takes any number as a label, and widens what needs it", () => {
    const { bytes, offsets } = encodeInstructions([
      { pc: 70, op: "iinc", local: 1, increment: 1000 },
      { op: "iload", local: 256 },
      { op: "tableswitch", low: 1, targets: [70], default: -1 },
      { pc: -1, op: "goto", target: 70 },
    ]);
    expect(bytes).toEqual(
      hex("c484000103e8 c4150100 aa00 00000012 00000001 00000001 fffffff6 a7ffe4"),
    );
    expect(Object.fromEntries(offsets)).toEqual({ 70: 0, "-1": 28 });
  });

  it("works out the count of invokeinterface, and when ldc must be ldc_w", () => {
    const pool = new ConstantPoolBuilder();
    for (let value = 1; value <= 256; value++) pool.add({ kind: "Integer", value });
    const constant = { kind: "InterfaceMethodref", owner: "A", name: "f", descriptor: "(J[DI)V" };
    const { bytes, constantPool } = encodeInstructions(
      [
        { op: "ldc", constant: { kind: "Integer", value: 255 } },
        { op: "ldc", constant: { kind: "Integer", value: 256 } },
        { op: "invokeinterface", constant },
      ],
      pool.entries,
    );
    expect(bytes).toEqual(hex("12ff 130100 b9 0106 05 00"));
    expect(resolveConstant(constantPool, 0x106)).toEqual(constant);
  });
});

describe("ConstantPoolBuilder", () => {
  it("gives equal constants one index, and a long two", () => {
    const pool = new ConstantPoolBuilder();
    const constants = [{ kind: "Long", value: 1n }, string("a"), { kind: "Class", name: "a" }];
    expect([...constants, ...constants].map((item) => pool.add(item))).toEqual([1, 4, 5, 1, 4, 5]);
  });

  it("refuses the constant that does not fit, and stays whole", () => {
    const pool = new ConstantPoolBuilder();
    for (let value = 1; value < 0xfffe; value++) pool.add({ kind: "Integer", value });
    expect(() => pool.add({ kind: "Long", value: 0n })).toThrow("the constant pool is full");
    expect(pool.add({ kind: "Integer", value: 0 })).toBe(0xfffe);
  });
});

describe("a bad model", () => {
  const withCode = (...code) => ({ methods: [methodOf(code)] });
  const at = "in methods[0].attributes[0].code";
  const far = [
    { op: "goto", target: 1 },
    ...Array(0x8000).fill({ op: "nop" }),
    { pc: 1, op: "nop" },
  ];
  it.each([
    ["in name: expected text, found 1", { name: 1 }],
    ["in name: the text takes 65536 bytes", { name: "é".repeat(0x8000) }],
    ["in attributes[0].kind: expected one of", { attributes: [{ kind: "Code" }] }],
    [
      "in constantPool[1].nameIndex: expected",
      { constantPool: [null, { kind: "Class", nameIndex: 1 }] },
    ],
    ["in constantPool[0]: expected null", { constantPool: [{ kind: "Utf8", value: "" }] }],
    ["must be followed by null", { constantPool: [null, { kind: "Long", value: 1n }] }],
    [`${at}: code that is kept as bytes needs`, { methods: [methodOf(hex("b1"))] }],
    [`${at}[0].op: expected a mnemonic`, withCode({ op: "jump" })],
    [`${at}[0].value: expected an integer from -128`, withCode({ op: "bipush", value: 128 })],
    [`${at}[0].target: expected the pc of an instruction`, withCode({ op: "goto", target: 3 })],
    [`${at}[0].target: the target is 32771 bytes away`, withCode(...far)],
    [`${at}[1].pc: an earlier`, withCode({ pc: 0, op: "nop" }, { pc: 0, op: "nop" })],
    [
      `${at}[0].constant: expected a constant of`,
      withCode({ op: "getfield", constant: string("") }),
    ],
    [`${at}[0].constant.value: expected text`, withCode({ op: "ldc", constant: string(1) })],
  ])("%s", (message, parts) => {
    const error = thrownBy(() => encode(classOf(parts)));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error.message).toContain(message);
  });
});
