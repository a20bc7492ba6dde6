import { describe, expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { ConstantPoolBuilder, decode, disassemble, encode, EncodeError } from "../src/index.js";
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

describe.each([true, false])("a listing; instructions: %s", (instructions) => {
  const entryOf = (file, text) => file.constantPool.find((entry) => entry?.value === text);
  const insertNop = (file) => {
    const body = codeOf(file, 1);
    body.code = [{ op: "nop" }, ...readInstructions(file, body)];
  };

  it.each([
    ["a string in the pool", (file) => (entryOf(file, "Hello").value = "Bye"), 'ldc "Bye"'],
    ["a name in the pool", (file) => (entryOf(file, "main").value = "go"), "static go:"],
    ["the class in the pool", (file) => (entryOf(file, "Greeter").value = "A"), "super A\n"],
    ["an attribute's name", (file) => (entryOf(file, "SourceFile").value = "B"), "raw B "],
    ["the code", insertNop, '15: ldc "Hello"'],
  ])("shows an edit of %s as the encoded file does", (_, edit, shown) => {
    const file = decode(greeter, { instructions });
    edit(file);
    expect(disassemble(file)).toContain(shown);
    expect(disassemble(file)).toBe(disassemble(decode(encode(file))));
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

describe("an offset past the code", () => {
  const nops = (length) => Array.from({ length }, (_, pc) => ({ pc, op: "nop" }));
  const rangesTo = (end) => {
    const variable = { start: 0, end, name: "a", local: 0 };
    const target = { kind: "localVariable", ranges: [{ start: 0, end, local: 0 }] };
    return [
      { kind: "LocalVariableTable", variables: [{ ...variable, descriptor: "I" }] },
      { kind: "LocalVariableTypeTable", variables: [{ ...variable, signature: "I" }] },
      { kind: "CharacterRangeTable", ranges: [{ start: 0, end, from: 1, to: 2, flags: 0 }] },
      annotated(target),
    ];
  };
  const annotated = (target) => ({
    kind: "RuntimeVisibleTypeAnnotations",
    annotations: [{ target, path: [], type: "LA;", elements: [] }],
  });
  const pointsAt = (pc) => [
    { kind: "LineNumberTable", lines: [{ pc, line: 1 }] },
    { kind: "StackMapTable", frames: [{ kind: "same", pc }] },
    { kind: "StackMap", frames: [{ pc: 0, locals: [], stack: [{ kind: "uninitialized", pc }] }] },
    {
      kind: "LocalVariableTable",
      variables: [{ start: pc, end: pc + 1, name: "a", descriptor: "I", local: 0 }],
    },
    annotated({ kind: "new", pc }),
  ];
  const fileOf = (code, parts) =>
    classOf({ methods: [methodOf(code, parts)], constantPool: [null] });
  const catching = (end, handler = 0) => [{ start: 0, end, handler, catchType: null }];

  it.each([
    ["any high number", nops(2), 9999, 2],
    ["the last instructions were removed", nops(2), 4, 2],
    ["the last instruction grew", [...nops(1), { pc: 1, op: "sipush", value: 0 }], 2, 4],
  ])("ends a range with the code, though nothing moved: %s", (_, code, end, length) => {
    const file = fileOf(code, { exceptionTable: catching(end), attributes: rangesTo(end) });
    const body = codeOf(deeply(encode(file)), 0);
    expect(body.exceptionTable).toEqual(catching(length));
    expect(body.attributes).toEqual(rangesTo(length));
    expect(body).not.toHaveProperty("decodedLength");
  });

  it.each([
    ["nothing moved", nops(2)],
    ["the code moved", [{ op: "nop" }, ...nops(2)]],
  ])("is refused where an instruction is meant: %s", (_, code) => {
    const attributes = pointsAt(2).map((attribute) => ({ attributes: [attribute] }));
    for (const parts of [{ exceptionTable: catching(1, 2) }, ...attributes]) {
      expect(() => encode(fileOf(code, parts))).toThrow(
        "expected the pc of an instruction, found 2",
      );
    }
  });

  // Code that is given as bytes leaves its tables alone. This is nop, sipush 0.
  it.each([...rangesTo(9), ...rangesTo(2), ...pointsAt(4), ...pointsAt(9)])(
    "is kept in a decoded file: $kind %#",
    (attribute) => {
      const bytes = encode(fileOf(hex("00 110000"), { attributes: [attribute] }));
      for (const spans of [undefined, []]) {
        const file = decode(bytes, { instructions: true, spans });
        expect(codeOf(file, 0)).toMatchObject({ decodedLength: 4, attributes: [attribute] });
        expect(encode(file)).toEqual(bytes);
      }
    },
  );

  it("goes to the end of a decoded file's code when that is edited", () => {
    const attributesAt = (end) => [rangesTo(end)[0], pointsAt(end)[0]];
    const file = deeply(encode(fileOf(hex("000000"), { attributes: attributesAt(9) })));
    codeOf(file, 0).code.pop();
    expect(codeOf(decode(encode(file)), 0).attributes).toEqual(attributesAt(2));
  });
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

it("gives the same bytes after an error, and from within a getter, though its memory is used again", () => {
  const [first, second] = [10, 20].map((count) => classWithTexts(count));
  const expected = [encode(first), encode(second)];
  expect(() => encode({ ...second, attributes: [{ kind: "none" }] })).toThrow(
    "in attributes[0].kind",
  );
  let inner;
  const nesting = Object.defineProperty({ ...first }, "attributes", {
    get: () => ((inner = encode(second)), []),
  });
  expect([encode(nesting), inner]).toEqual(expected);
});

it("keeps apart thousands of texts and members that look alike", () => {
  const file = classWithTexts(9000);
  const decoded = decode(encode(file), { instructions: true });
  const constantsOf = ({ methods }) =>
    methods[0].attributes[0].code.map(({ constant }) => constant);
  expect(constantsOf(decoded)).toEqual(constantsOf(file));
  // Each field adds its name, a NameAndType and a Fieldref, and its second use nothing.
  expect(decoded.constantPool.length - decode(encode(classWithTexts(1))).constantPool.length).toBe(
    3 * 8999,
  );
  expect(encode(decoded)).toEqual(encode(file));
});

/** Its names differ only in their first characters, and each is used twice. */
function classWithTexts(count) {
  const code = Array.from({ length: 2 * count }, (_, at) => {
    const name = `${String(at % count).padStart(5, "0")}_of_many_alike`;
    return { op: "getstatic", constant: { kind: "Fieldref", owner: "A", name, descriptor: "I" } };
  });
  const attributes = [
    { kind: "Code", maxStack: 1, maxLocals: 0, code, exceptionTable: [], attributes: [] },
  ];
  return {
    majorVersion: 49,
    minorVersion: 0,
    accessFlags: 0,
    name: "A",
    superclass: null,
    interfaces: [],
    fields: [],
    methods: [{ accessFlags: 8, name: "m", descriptor: "()V", attributes }],
    attributes: [],
    constantPool: [],
  };
}

it("names a member by the new value of an entry that was equal to another", () => {
  const file = decode(encode(classWithTexts(1)), { instructions: true });
  const count = file.constantPool.push({ kind: "Utf8", value: "B", original: "A" });
  file.methods[0].attributes[0].code[1].constant.owner = "B";
  const { methods, constantPool } = decode(encode(file), { instructions: true });
  expect(methods[0].attributes[0].code.map(({ constant }) => constant.owner)).toEqual(["A", "B"]);
  expect(constantPool.slice(count).map(({ kind }) => kind)).toEqual(["Class", "Fieldref"]);
});
