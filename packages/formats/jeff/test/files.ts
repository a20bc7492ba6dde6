import fc from "fast-check";
import { AccessFlags, decode, OPCODES } from "../src/index.js";

export const ENDIANNESSES = ["big", "little", "big-swapped", "little-swapped"];

export function fileOf(classes, rest = {}) {
  const byteOrder = { integers: "big", floats: "big" };
  return { byteOrder, fileVersion: { major: 1, minor: 0 }, classes, attributes: [], ...rest };
}

export function classOf(rest = {}) {
  const lists = { interfaces: [], fields: [], methods: [], attributes: [] };
  return { name: "A", accessFlags: 0x21, superclass: "java/lang/Object", ...lists, ...rest };
}

export function fieldOf(name, descriptor, accessFlags = 0) {
  return { name, descriptor, accessFlags, attributes: [] };
}

export function methodOf(code, { exceptionTable = [], ...rest } = {}) {
  const body = { maxStack: 4, maxLocals: 4, code, exceptionTable };
  return { ...fieldOf("m", "()V", AccessFlags.static), body, ...rest };
}

export function fileWith(code, rest) {
  return fileOf([classOf({ methods: [methodOf(code)] })], rest);
}

export function spanOf(bytes, path) {
  const spans = [];
  decode(bytes, { spans });
  return spans.findLast((span) => span.path === path);
}

/** The number in a field of a big-endian file. */
export function valueAt(bytes, path) {
  const { offset, length } = spanOf(bytes, path);
  return Buffer.from(bytes).readUIntBE(offset, length);
}

/** A big-endian file with one field changed. */
export function edited(bytes, path, change) {
  const { offset, length } = spanOf(bytes, path);
  const copy = Buffer.from(bytes);
  copy.writeUIntBE(change(valueAt(bytes, path)), offset, length);
  return new Uint8Array(copy);
}

/** A file without external classes that says everything twice, so a writer has many choices. */
export const repetitive = fileOf(
  ["A", "B", "C"].map((name, index) => {
    const attributes = [{ name: "Mark", flags: 0, data: Uint8Array.of(1) }];
    const field = { name: "x", descriptor: "LB;" };
    const method = { name: "m", descriptor: "(LB;)[[I" };
    const code = [
      { op: "getstatic", member: { owner: "A", ...field } },
      { op: "invokestatic", member: { owner: "B", ...method } },
      { op: "checkcast", type: "[[LC;" },
      { op: "newconstarray", type: "[C", values: "ab" },
    ];
    const twice = [...code, ...code].map((instruction, pc) => ({ pc, ...instruction }));
    const exceptionTable = [{ start: 0, end: 8, handler: 1, catchType: "C" }];
    return classOf({
      name,
      superclass: index === 0 ? null : "A",
      interfaces: ["C"],
      fields: [{ ...fieldOf("x", "LB;", AccessFlags.static), attributes }],
      methods: index === 2 ? [] : [methodOf(twice, { ...method, exceptionTable, attributes })],
    });
  }),
);

const list = (item, maxLength = 3, minLength = 0) => fc.array(item, { minLength, maxLength });
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const signed = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const text = fc.string({ unit: "binary", maxLength: 4 });
const name = fc.constantFrom("a", "b", "a b", "<init>", "<clinit>", "\uffee", "\u{10000}");
const className = fc.constantFrom("A", "B", "p/A", "p/q/A", "p$/C", "\uffee", "\u{10000}/D");
const classType = className.map((item) => `L${item};`);
const element = fc.oneof(fc.constantFrom(..."BCDFIJSZ"), classType);
const arrayType = fc
  .tuple(fc.constantFrom(1, 2, 255), element)
  .map(([dimensions, item]) => "[".repeat(dimensions) + item);
const fieldType = fc.oneof(element, arrayType);
const methodType = fc
  .tuple(list(fieldType), fc.oneof(fieldType, fc.constant("V")))
  .map(([parameters, result]) => `(${parameters.join("")})${result}`);
const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const float = fc.oneof(fc.float(), fc.constant({ nanBits: 0xff800001n }));
const double = fc.oneof(fc.double(), fc.constant({ nanBits: 0x7ff0000000000001n }));
const bytes = fc.uint8Array({ maxLength: 3 });
const attributes = list(record({ name, flags: fc.constantFrom(0, 0x10, 0x0b), data: bytes }), 2);

/** Every instruction, with jumps to the labels below `length`. */
function instructions(length) {
  const label = fc.nat(length - 1);
  const of = (ops, operands = {}) =>
    record({ op: fc.constantFrom(...(Array.isArray(ops) ? ops : Object.keys(ops))), ...operands });
  const table = (op, low) => of([op], { low, targets: list(label, 3, 1), default: label });
  const lookup = (op, key) =>
    of([op], { cases: list(record({ key, target: label })), default: label });
  const array = (type, values) => of(["newconstarray"], { type: fc.constant(type), values });
  const numbers = { Z: fc.nat(1), B: signed(8), S: signed(16), I: signed(32) };
  return fc.oneof(
    of(OPCODES.none),
    of(OPCODES.byte, { value: signed(8) }),
    of(OPCODES.short, { value: signed(16) }),
    of(OPCODES.local, { local: fc.nat(0xff) }),
    of(OPCODES.wideLocal, { local: fc.nat(0xffff) }),
    of(OPCODES.increment, { local: fc.nat(0xff), increment: signed(8) }),
    of(OPCODES.wideIncrement, { local: fc.nat(0xffff), increment: signed(16) }),
    of(OPCODES.branch, { target: label }),
    table("stableswitch", signed(15)),
    table("tableswitch", signed(31)),
    lookup("slookupswitch", signed(16)),
    lookup("lookupswitch", signed(32)),
    ...Object.entries({ s: text, i: signed(32), l: long, f: float, d: double }).map(
      ([letter, value]) => of([`${letter}ldc`], { value }),
    ),
    of(OPCODES.field, { member: record({ owner: className, name, descriptor: fieldType }) }),
    of(OPCODES.method, { member: record({ owner: className, name, descriptor: methodType }) }),
    of(OPCODES.class, { class: className }),
    of(OPCODES.type, { type: arrayType }),
    of(["checkcast", "instanceof"], { type: classType }),
    of(OPCODES.multiArray, { dimensions: fc.nat(0xff), type: arrayType }),
    ...Object.entries({ ...numbers, J: long, F: float, D: double }).map(([letter, item]) =>
      array(`[${letter}`, list(item, 3, 1)),
    ),
    array("[C", fc.string({ unit: "binary", minLength: 1, maxLength: 3 })),
  );
}

const bodies = fc.oneof(
  ...[1, 4, 12].map((length) => {
    const label = fc.nat(length - 1);
    const catchType = fc.option(className);
    return record({
      maxStack: fc.nat(0xffff),
      maxLocals: fc.nat(0xffff),
      code: list(instructions(length), length, length).map((code) =>
        code.map((instruction, pc) => ({ pc, ...instruction })),
      ),
      exceptionTable: list(
        record({ start: label, end: fc.nat(length), handler: label, catchType }),
      ),
    });
  }),
);

const member = (descriptor, flags, rest) =>
  record({ name, descriptor, accessFlags: fc.constantFrom(...flags), attributes, ...rest });
const members = (item) =>
  fc.uniqueArray(item, { maxLength: 3, selector: (it) => it.name + it.descriptor });
const methods = fc.oneof(
  { weight: 4, arbitrary: member(methodType, [0, 0x09, 0x0822], { body: bodies }) },
  member(methodType, [0x0401, 0x0100]),
  member(methodType, [0x0108], { nativeReference: fc.integer({ min: 1, max: 2 ** 32 - 1 }) }),
);
const classes = record({
  name: className,
  accessFlags: fc.constantFrom(0x21, 0x0430, 0x0601),
  superclass: fc.option(className),
  interfaces: list(className),
  fields: members(member(fieldType, [0, 0x19, 0xc2])),
  methods: members(methods),
  attributes,
}).map((item) => (item.accessFlags & AccessFlags.interface ? { ...item, superclass: null } : item));

const endianness = fc.constantFrom(...ENDIANNESSES);
export const files = fc.record(
  {
    byteOrder: record({ integers: endianness, floats: endianness }),
    fileVersion: record({ major: fc.nat(0xff), minor: fc.nat(0xff) }),
    classes: fc.uniqueArray(classes, { maxLength: 3, selector: (item) => item.name }),
    attributes,
    signature: bytes,
  },
  { requiredKeys: ["byteOrder", "fileVersion", "classes", "attributes"], noNullPrototype: true },
);

/** A model without what the encoder decides: the order of classes and members, and each `pc`. */
export function normalize(file) {
  const key = (item) => `${item.name} ${item.descriptor}`;
  const sorted = (items) => items.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
  return {
    ...file,
    classes: sorted(file.classes).map((item) => ({
      ...item,
      fields: sorted(item.fields),
      methods: sorted(item.methods).map((method) =>
        method.body ? { ...method, body: relabel(method.body) } : method,
      ),
    })),
  };
}

/** As {@link normalize}, and without the choices of the file's writer. */
export function contentOf(file) {
  const classes = file.classes.map((item) => ({ ...item, layout: undefined }));
  return normalize({ ...file, classes, layout: undefined });
}

/** Code and handlers in which each `pc` is the position of its instruction. */
export function relabel(body) {
  const positions = new Map(body.code.map(({ pc }, index) => [pc, index]));
  const at = (pc) => positions.get(pc) ?? body.code.length;
  const move = (item) => {
    const moved = { ...item };
    for (const key of ["pc", "target", "default", "start", "end", "handler"]) {
      if (key in item) moved[key] = at(item[key]);
    }
    if (item.targets) moved.targets = item.targets.map(at);
    if (item.cases) moved.cases = item.cases.map(move);
    return moved;
  };
  return { ...body, code: body.code.map(move), exceptionTable: body.exceptionTable.map(move) };
}
