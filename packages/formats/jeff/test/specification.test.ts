import { toHex } from "@vm/binary";
import { describe, expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { AccessFlags, decode, encode, open, optionNames } from "../src/index.js";
import { classOf, ENDIANNESSES, fieldOf, fileOf, fileWith, methodOf } from "./files.js";

/** The bytes of each span whose path matches. */
function bytesAt(file, pattern) {
  const bytes = encode(file);
  const spans = [];
  decode(bytes, { spans });
  return spans
    .filter(({ path }) => pattern.test(path))
    .map(({ offset, length }) => toHex(bytes.subarray(offset, offset + length)));
}

it("agrees with a file that was laid out by hand from the specification", () => {
  const rows = [
    "4a454646 0100 05 03 00000120 0203 0002 0001 0002 00000001 00000002", // 0x00 header
    "000000a0 000000c2 000000ec 0000011e 00000030", // 0x1c sections, and the class
    "0020 0001 0021 0008 0000 0000 0024 0034 0000 0044 001e 0064 0022 0000 0000", // 0x30 header
    "0002 0000 0001", // 0x4e referenced classes
    "0001 0000 00000000 0020 13 00 0008 0000", // 0x54 fields
    "0001 0000 00000000 0020 0000 0008 0050", // 0x64 methods
    "0001 0000 00000001 0022 0002", // 0x74 referenced methods
    "0002 0000 0000 000c d2 00 0068 b8 00 0048 a7 00 0058", // 0x80 bytecode block
    "0002 0001 0102030405060708", // 0x94 constants
    "000000b6 00000000 0001 0000 000000f8 0000 0000", // 0xa0 attribute section, with one type
    "0001 0001 0000 0000 00000002 aabb", // 0xb4 attribute tables
    "0000 000000fc 000000fe 00000102 00000106", // 0xc2 packages and classes
    "000000f8 00000111 0000010a 00000112 0000010e 00000116", // 0xd4 fields and methods
    "00000007 00000001 00000002", // 0xec data pool
    "0001 78 00 0000 0001 70 00 0001 41 00 0001 42 00 0001 6d 00 0001 67", // 0xf8 strings
    "13 0000 00 00 0001 13 aa 02 00 0001", // 0x111 descriptors
    "5152", // 0x11e signature
  ];
  const bytes = hex(rows.join(""));
  const code = [
    { pc: 0, op: "lldc", value: 0x0102030405060708n },
    { pc: 4, op: "invokestatic", member: { owner: "B", name: "g", descriptor: "(J)[[LB;" } },
    { pc: 8, op: "goto", target: 0 },
  ];
  const method = methodOf(code, { body: { maxStack: 2, maxLocals: 0, code, exceptionTable: [] } });
  const fields = [fieldOf("x", "J", AccessFlags.static)];
  const file = fileOf([classOf({ name: "p/A", superclass: "B", fields, methods: [method] })], {
    fileVersion: { major: 2, minor: 3 },
    attributes: [{ name: "x", flags: 0, data: hex("aabb") }],
    signature: hex("5152"),
  });
  expect(decode(bytes)).toEqual(file);
  expectSameBytes(encode(file), bytes);
});

describe.each(ENDIANNESSES)("with %s integers", (integers) => {
  const FLAGS = { little: 0, big: 1, "little-swapped": 2, "big-swapped": 3 };
  const WIDE = {
    big: "4001020304050607",
    little: "0706050403020140",
    "big-swapped": "0405060740010203",
    "little-swapped": "0302014007060504",
  };
  const narrow = (order) => (order.startsWith("big") ? "40010203" : "03020140");
  const view = new DataView(hex(WIDE.big).buffer);

  it.each(ENDIANNESSES)("stores %s floats", (floats) => {
    const code = [
      { op: "dldc", value: view.getFloat64(0) },
      { op: "lldc", value: view.getBigInt64(0) },
      { op: "fldc", value: view.getFloat32(0) },
      { op: "ildc", value: view.getInt32(0) },
    ];
    const file = fileWith(code, { byteOrder: { integers, floats } });
    const stored = [WIDE[floats], WIDE[integers], narrow(floats), narrow(integers)];
    expect(bytesAt(file, /constants\.\w+\[0\]$/)).toEqual(stored);
    expect(encode(file)[6]).toBe(FLAGS[integers] + 4 * FLAGS[floats]);
  });
});

it("has the type values of the examples, and reads those of the summary table too", () => {
  const types = ["LM;", "S", "[I", "[LM;", "J", "[[[J", "[[[[LM;", "D", "Z"];
  const fields = types.map((type, index) => fieldOf(`f${index}`, type));
  const file = fileOf([classOf({ fields })]);
  const codes = (model) => bytesAt(model, /fields\[\d\]\.(type|dimension)$/).join("");
  expect(codes(file)).toBe("2a00 0100 6201 6a01 1300 a303 aa04 1700 0800".replaceAll(" ", ""));

  const bare = { ...file, layout: { bareReferences: true, bareMultiArrays: true } };
  expect(codes(bare)).toBe("0a00 0100 6201 6a01 1300 8303 8a04 1700 0800".replaceAll(" ", ""));
  expect(decode(encode(bare)).classes[0].fields).toEqual(fields);
});

// The code starts at 0x6c, which is offset 0x3c of the class.
it.each([
  [{ op: "sipush", value: -2 }, "11 00 fffe"],
  [{ op: "iinc", local: 1, increment: -1 }, "84 01 ff"],
  [{ op: "iinc_w", local: 256, increment: -1 }, "cf 00 0100 ffff"],
  [{ op: "iload_w", local: 256 }, "d9 00 0100"],
  [{ op: "new", class: "A" }, "bb 00 0020"],
  [{ op: "newarray", type: "[Z" }, "bc 68"],
  [{ op: "newarray", type: "[[LA;" }, "bc aa 02 00 0020"],
  [{ op: "checkcast", type: "LA;" }, "c0 2a 0020"],
  [{ op: "instanceof", type: "[[I" }, "c1 a2 02"],
  [{ op: "multianewarray", dimensions: 2, type: "[[[LA;" }, "c5 02 aa 03 0020"],
  [{ op: "invokeinterface", member: { owner: "A", name: "m", descriptor: "()V" } }, "b9 00 0028"],
  [{ op: "stableswitch", low: -1, targets: [0], default: 0 }, "cd 00 003c ffff ffff 003c"],
  [{ op: "tableswitch", low: 1, targets: [0], default: 0 }, "aa 00 003c 00000001 00000001 003c"],
  [
    { op: "slookupswitch", cases: [{ key: 7, target: 0 }], default: 0 },
    "cc 00 003c 0001 0007 003c",
  ],
  [
    { op: "lookupswitch", cases: [{ key: 7, target: 0 }], default: 0 },
    "ab 00 003c 0001 0000 00000007 003c",
  ],
  [{ op: "newconstarray", type: "[C", values: "é€" }, "cb 65 0002 0046"],
])("encodes %j", (instruction, expected) => {
  const file = fileOf([
    classOf({ superclass: "B", methods: [methodOf([{ pc: 0, ...instruction }])] }),
  ]);
  expect(bytesAt(file, /code\[0\]$/)).toEqual([expected.replaceAll(" ", "")]);
});

it("orders classes by the code points of their qualified names", () => {
  const names = ["B", "a$/C", "a/C", "a/b/A", "a/c", "\uffee", "\u{10000}"];
  const file = fileOf(names.toReversed().map((name) => classOf({ name })));
  expect(open(encode(file)).classNames()).toEqual(names);
  const packages = bytesAt(file, /header\.package$/).map(Number);
  expect(packages).toEqual([0, 2, 1, 3, 1, 0, 0]);
});

it("indexes declared names before others, and lists instance members first", () => {
  const read = (name) => ({ op: "getstatic", member: { owner: "B", name, descriptor: "I" } });
  const fields = [fieldOf("x", "I", AccessFlags.static), fieldOf("z", "I"), fieldOf("y", "I")];
  const file = fileOf([classOf({ fields, methods: [methodOf([read("a"), read("z")])] })]);
  expect(bytesAt(file, /\.fields\[\d\]\.index$/).map(Number)).toEqual([1, 2, 0]);
  expect(bytesAt(file, /referencedFields\[\d\]\.index$/).map(Number)).toEqual([2, 3]);
});

it("places longer fields first, and class fields apart", () => {
  const fields = ["B", "S", "[J", "D", "LA;"].map((type, index) => fieldOf(`f${index}`, type));
  const file = fileOf([classOf({ fields: [...fields, fieldOf("s", "C", AccessFlags.static)] })]);
  const numbers = (pattern) => bytesAt(file, pattern).map((text) => parseInt(text, 16));
  expect(numbers(/position$/)).toEqual([18, 16, 8, 0, 12, 0]);
  expect(numbers(/DataSize$/)).toEqual([2, 19]);
});

it.each([
  ["", methodOf([{ op: "dup" }, { op: "new", class: "JFD" }], { descriptor: "(LJFD;)V" })],
  ["long", methodOf([{ op: "i2l" }])],
  ["long", methodOf([{ op: "newarray", type: "[J" }])],
  ["float", methodOf([{ op: "return" }], { descriptor: "([D)V" })],
  ["float", methodOf([{ op: "fconst_0" }])],
  ["strictFloat", methodOf([{ op: "return" }], { accessFlags: AccessFlags.strict })],
  ["nativeMethod", fieldOf("m", "()V", AccessFlags.native)],
  ["finalizer", methodOf([{ op: "return" }], { name: "finalize", accessFlags: 0 })],
  ["monitor", methodOf([{ op: "monitorexit" }])],
  ["monitor", methodOf([{ op: "return" }], { accessFlags: AccessFlags.synchronized })],
])("sets the option %j", (name, method) => {
  const names = optionNames(open(encode(fileOf([classOf({ methods: [method] })]))).options);
  expect(names.sort()).toEqual(["basicPlaneOnly", name].filter(Boolean).sort());
});

it("writes true UTF-8, and says when that leaves the basic plane", () => {
  const file = fileWith([{ op: "sldc", value: "\0\u{1f600}" }]);
  expect(bytesAt(file, /constants\.strings\[0\]$/)).toEqual(["000500f09f9880"]);
  expect(open(encode(file)).options).toBe(0);
});
