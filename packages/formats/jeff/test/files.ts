import fc from "fast-check";
import { AccessFlags, OPCODES } from "../src/index.js";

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
