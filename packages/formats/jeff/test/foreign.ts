// Another writer, made from the specification and sharing only opcode numbers with the encoder.
// Wherever the format leaves a choice, it takes the next of `dice`.
import { OPCODES } from "../src/index.js";
import { layOut, number, pad, placed, raw, real, string, u16, u32, u8 } from "./sheet.js";

const NIBBLES = { V: 0, S: 1, I: 2, J: 3, B: 4, C: 5, F: 6, D: 7, Z: 8, L: 10 };
const ORDERS = { little: 0, big: 1, "little-swapped": 2, "big-swapped": 3 };
const [STATIC, NATIVE, INTERFACE, CONSTANT_LENGTH] = [0x08, 0x100, 0x200, 0x10];
const VALUES = {
  D: (value) => real(8, value),
  J: (value) => number(8, value),
  F: (value) => real(4, value),
  I: u32,
  S: u16,
  B: u8,
  C: string,
};
const ALIGNMENTS = { D: 8, J: 8, F: 4, I: 4, S: 2, B: 1, C: 2 };
const LOADS = { dldc: "D", lldc: "J", fldc: "F", ildc: "I", sldc: "C" };

const byCodePoints = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const ordered = (texts) => [...new Set(texts)].sort(byCodePoints);
const internalFirst = (own, all) => [...new Set([...ordered(own), ...ordered(all)])];
const symbolOf = ({ name, descriptor }) => `${name} ${descriptor}`;
const typesOf = (descriptor) => descriptor.match(/\[*(L[^;]+;|[A-Z])/g);
const packageOf = (name) => name.split("/").slice(0, -1).join(".");
const isStatic = ({ accessFlags }) => (accessFlags & STATIC) !== 0;
const fileOffset = (target) => u32(() => target?.at ?? 0);
const keyOf = (value) =>
  JSON.stringify(value, (_, it) =>
    typeof it === "bigint" || typeof it === "number" ? `${it} ${Object.is(it, -0)}` : it,
  );

function sizeOf(descriptor) {
  return descriptor[0] === "[" ? 4 : 1 << (NIBBLES[descriptor[0]] & 3);
}

function sortMembers(members) {
  return members.toSorted(
    (a, b) => isStatic(a) - isStatic(b) || byCodePoints(symbolOf(a), symbolOf(b)),
  );
}

/** Entries in any order, which a use may share with an earlier one or repeat. */
class Bag {
  entries = [];

  constructor(roll, alignment) {
    Object.assign(this, { roll, alignment });
  }

  use(value, makeItems) {
    const key = keyOf(value);
    const equals = this.entries.filter((entry) => entry.key === key);
    const known = equals[this.roll(equals.length + 1)];
    if (known) return known;
    const entry = { ...placed(this.alignment, makeItems()), key, value };
    this.entries.splice(this.roll(this.entries.length + 1), 0, entry);
    return entry;
  }
}

export function writeForeign(file, dice) {
  let rolls = 0;
  return new FileWriter(file, (sides) => dice[rolls++ % dice.length] % sides).write();
}

class FileWriter {
  classNames = new Set();
  symbols = { fields: new Map(), methods: new Map() };
  /** The descriptors inside those of methods. */
  parts = [];

  constructor(file, roll) {
    Object.assign(this, { file, roll });
    this.classes = file.classes
      .toSorted((a, b) => byCodePoints(a.name, b.name))
      .map((it) => ({ ...it, fields: sortMembers(it.fields), methods: sortMembers(it.methods) }));
    this.pool = { strings: new Bag(roll, 2), fields: new Bag(roll, 1), methods: new Bag(roll, 2) };
  }

  write() {
    const { file, classes, pool } = this;
    const areas = classes.map((model) => new AreaWriter(this, model).write());
    const attributes = this.attributeSection();
    const symbols = this.symbolicData();
    const parts = Object.values(pool).map(({ entries }) => entries);
    const dataPool = placed(4, [parts.map(({ length }) => u32(length)), parts]);
    const signature = file.signature && placed(1, raw(file.signature));
    const end = placed(1);
    const { integers, floats } = file.byteOrder;
    const header = [
      raw([0x4a, 0x45, 0x46, 0x46, 1, 0, ORDERS[integers] + 4 * ORDERS[floats], this.roll(128)]),
      fileOffset(end),
      u16(256 * file.fileVersion.major + file.fileVersion.minor),
      [this.packages, classes, this.indexes.classes].map(({ length }) => u16(length)),
      [this.indexes.fields, this.indexes.methods].map(({ length }) => u32(length)),
      [attributes, symbols, dataPool, signature, ...areas].map(fileOffset),
    ];
    return layOut([header, areas, attributes, symbols, dataPool, signature, end], file.byteOrder);
  }

  classIndex(name) {
    this.classNames.add(name);
    return u16(() => this.indexes.classes.indexOf(name));
  }

  memberIndex(kind, member) {
    this.symbols[kind].set(symbolOf(member), member);
    return u32(() => this.indexes[kind].indexOf(symbolOf(member)));
  }

  name(text) {
    return fileOffset(this.pool.strings.use(text, () => string(text)));
  }

  typeValue(descriptor) {
    const [, { length }, letter] = /^(\[*)(.)/.exec(descriptor);
    const reference = this.roll(2) * 0x20;
    const plain = { L: reference, J: 0x10, D: 0x10 }[letter] ?? 0;
    return u8(NIBBLES[letter] | ([plain, 0x60][length] ?? 0x80 | reference));
  }

  descriptor(text, classItem = (name) => this.classIndex(name)) {
    const [, { length }, name] = /^(\[*)(?:L(.*);)?/.exec(text);
    return [this.typeValue(text), length > 1 && u8(length), name && classItem(name)];
  }

  methodDescriptor(text) {
    return this.pool.methods.use(text, () => {
      const parts = typesOf(text).map((type) => ({ ...placed(1, this.descriptor(type)), type }));
      this.parts.push(...parts);
      return [u16(parts.length - 1), parts];
    });
  }

  fieldDescriptor(text) {
    const part = this.roll(2) && this.parts.find(({ type }) => type === text);
    return part || this.pool.fields.use(text, () => this.descriptor(text));
  }

  symbolicData() {
    const { classes } = this;
    this.indexes = {};
    if (this.roll(4) === 0) this.fieldDescriptor("V");
    const [methods, fields] = ["methods", "fields"].map((kind) => {
      const own = classes.flatMap((model) => model[kind].map(symbolOf));
      this.indexes[kind] = internalFirst(own, this.symbols[kind].keys());
      return this.indexes[kind].map((symbol) => {
        const { name, descriptor } = this.symbols[kind].get(symbol);
        const entry =
          kind === "fields" ? this.fieldDescriptor(descriptor) : this.methodDescriptor(descriptor);
        return [this.name(name), fileOffset(entry)];
      });
    });
    const names = internalFirst(
      classes.map(({ name }) => name),
      this.classNames,
    );
    this.indexes.classes = names;
    this.packages = ordered(names.map(packageOf));
    const externals = names.slice(classes.length);
    return placed(externals.length === 0 && this.roll(2) ? 4 : 2, [
      externals.map((name) => u16(this.packages.indexOf(packageOf(name)))),
      pad(4),
      this.packages.map((name) => this.name(name)),
      names.map((name) => this.name(name.split("/").at(-1))),
      fields,
      methods,
    ]);
  }

  attributeSection() {
    const { roll } = this;
    const [types, tables] = [new Bag(roll, 4), new Bag(roll, 2)];
    const attribute = ({ name, flags, data }) => {
      const length = flags & CONSTANT_LENGTH ? data.length : 0;
      const type = types.use([name, flags, length], () => [
        this.name(name),
        u16(flags),
        u16(length),
      ]);
      const index = u16(() => types.entries.indexOf(type));
      return [index, !(flags & CONSTANT_LENGTH) && u32(data.length), raw(data)];
    };
    const table = (list) => tables.use(list, () => [u16(list.length), list.map(attribute)]);
    const tableOrNull = ({ attributes }) => (attributes.length > 0 ? table(attributes) : undefined);

    const lists = [];
    const ofClasses = this.classes.map((model) => {
      const links = [model, ...model.fields, ...model.methods].map(tableOrNull);
      if (!links.some(Boolean)) return undefined;
      if (!links[0] && roll(2)) links[0] = table([]);
      const agrees = (list) =>
        list.links.slice(0, links.length).every((it, at) => it === links[at]);
      const list = (roll(4) > 0 && lists.find(agrees)) || { ...placed(4), links };
      if (!lists.includes(list)) lists.splice(roll(lists.length + 1), 0, list);
      if (links.length > list.links.length) list.links = links;
      list.items = list.links.map(fileOffset);
      return list;
    });
    const ofFile = tableOrNull(this.file);
    if (tables.entries.length === 0) return undefined;
    return placed(4, [
      [ofFile, ...ofClasses].map(fileOffset),
      [u16(types.entries.length), u16(lists.length), types.entries, lists],
      [u16(tables.entries.length), tables.entries],
    ]);
  }
}

class AreaWriter {
  area = placed(2);

  constructor(file, model) {
    const { roll } = file;
    Object.assign(this, { file, model, roll, classes: new Bag(roll, 2) });
    this.referenced = { fields: new Bag(roll, 4), methods: new Bag(roll, 4) };
    this.declared = {
      fields: model.fields.map(() => placed(4)),
      methods: model.methods.map(() => placed(4)),
    };
    this.constants = Object.fromEntries(
      Object.keys(VALUES).map((kind) => [kind, new Bag(roll, ALIGNMENTS[kind])]),
    );
  }

  write() {
    const { file, model, declared, referenced } = this;
    const [instanceData, classData] = [false, true].map((side) => this.declareFields(side));
    const { natives, blocks, handlers } = this.declareMethods();
    const interfaces = model.interfaces.map((name) => this.classOffset(name));
    const table = (entries, alignment) =>
      entries.length > 0 && placed(2, [u16(entries.length), pad(alignment), entries]);
    // The offset of a referenced table must be null only if the code uses no such member.
    const referencedTable = (kind) =>
      table(referenced[kind].entries, 4) ||
      (declared[kind].some(({ isUsed }) => isUsed) &&
        this.roll(3) > 0 &&
        placed(2, [u16(0), pad(2 << this.roll(2))]));
    const tables = [
      table(interfaces, 2),
      table(declared.fields, 4),
      table(declared.methods, 4),
      referencedTable("fields"),
      referencedTable("methods"),
    ];
    const constructor = (symbol) =>
      this.offset(declared.methods[model.methods.map(symbolOf).indexOf(symbol)]);
    const [classes, constants] = [placed(2), this.constantSection()];
    const header = [
      this.classOffset(model.name),
      u16(() => file.packages.indexOf(packageOf(model.name))),
      [u16(model.accessFlags), u16(classData), constructor("<clinit> ()V")],
      [...tables, classes, constants].map((part) => this.offset(part)),
      !(model.accessFlags & INTERFACE) && [
        this.classOffset(model.superclass),
        u16(instanceData),
        constructor("<init> ()V"),
      ],
    ];
    classes.items = [u16(this.classes.entries.length), this.classes.entries];
    const [first, fields, methods, ...others] = tables;
    this.area.items = [
      header,
      first,
      classes,
      fields,
      methods,
      natives,
      others,
      blocks,
      handlers,
      constants,
    ];
    return this.area;
  }

  offset(target, addend = 0) {
    return u16(() => (target ? target.at - this.area.at + addend : 0));
  }

  classOffset(name) {
    return this.offset(name && this.classes.use(name, () => this.file.classIndex(name)));
  }

  member(kind, member, hasNoReceiver) {
    const { descriptor } = member;
    const start = [
      this.file.memberIndex(kind, member),
      this.classOffset(member.owner ?? this.model.name),
    ];
    if (kind === "fields")
      return [start, this.file.typeValue(descriptor), u8(/^\[*/.exec(descriptor)[0].length)];
    const cells = typesOf(descriptor)
      .slice(0, -1)
      .map((type) => (sizeOf(type) === 8 ? 2 : 1));
    return [start, u16(cells.reduce((sum, count) => sum + count, hasNoReceiver ? 0 : 1))];
  }

  /** Returns the size of the fields' area. */
  declareFields(side) {
    const fields = this.model.fields
      .map((field, index) => ({ field, index, size: sizeOf(field.descriptor), rank: this.roll(8) }))
      .filter(({ field }) => isStatic(field) === side)
      .sort((a, b) => b.size - a.size || a.rank - b.rank);
    let position = 0;
    for (const { field, index, size } of fields) {
      this.declared.fields[index].items = [
        this.member("fields", field),
        u16(field.accessFlags),
        u16(position),
      ];
      position += size;
    }
    return position;
  }

  declareMethods() {
    const parts = { natives: [], blocks: [], handlers: [] };
    this.model.methods.forEach((method, index) => {
      const { accessFlags, body, nativeReference = 0 } = method;
      const native = accessFlags & NATIVE && placed(4, u32(nativeReference));
      const { block, handlers } = body ? this.body(body) : {};
      this.declared.methods[index].items = [
        this.member("methods", method, isStatic(method)),
        u16(accessFlags),
        this.offset(native || block),
      ];
      parts.natives.push(native);
      parts.blocks.push(block);
      parts.handlers.push(handlers);
    });
    return parts;
  }

  /** Each `pc` must be the position of its instruction. */
  body({ maxStack, maxLocals, code, exceptionTable }) {
    const places = [...code, "the end"].map(() => placed(1));
    const jump = (pc) => this.offset(places[pc]);
    code.forEach((instruction, pc) => (places[pc].items = this.instruction(instruction, jump)));
    const rows = exceptionTable.map(({ start, end, handler, catchType }) => [
      [start, end, handler].map(jump),
      this.classOffset(catchType),
    ]);
    const handlers = rows.length > 0 && placed(2, [u16(rows.length), rows]);
    const size = u16(() => places.at(-1).at - places[0].at);
    const block = placed(2, [u16(maxStack), u16(maxLocals), this.offset(handlers), size, places]);
    return { block, handlers };
  }

  instruction(it, jump) {
    const [form, codes] = Object.entries(OPCODES).find(([, group]) => it.op in group);
    const key = it.op.startsWith("s") ? u16 : u32;
    const type = () => this.file.descriptor(it.type, (name) => this.classOffset(name));
    const operands = {
      none: () => [],
      byte: () => u8(it.value),
      short: () => u16(it.value),
      local: () => u8(it.local),
      wideLocal: () => u16(it.local),
      increment: () => [it.local, it.increment].map(u8),
      wideIncrement: () => [it.local, it.increment].map(u16),
      branch: () => jump(it.target),
      table: () => [
        jump(it.default),
        key(it.low),
        key(it.low + it.targets.length - 1),
        it.targets.map(jump),
      ],
      lookup: () => [
        [jump(it.default), u16(it.cases.length), key === u32 && pad(4)],
        it.cases.map((item) => key(item.key)),
        it.cases.map((item) => jump(item.target)),
      ],
      constant: () => this.offset(this.constant(LOADS[it.op], [it.value])),
      field: () => this.access("fields", it),
      method: () => this.access("methods", it),
      class: () => this.classOffset(it.class),
      type,
      multiArray: () => [u8(it.dimensions), type()],
      constantArray: () => {
        const isText = it.type === "[C";
        const run = this.constant(it.type[1].replace("Z", "B"), isText ? [it.values] : it.values);
        return [type(), u16(it.values.length), this.offset(run, isText ? 2 * this.roll(2) : 0)];
      },
    };
    return [u8(codes[it.op]), operands[form]()];
  }

  access(kind, { op, member }) {
    const index = this.model[kind].map(symbolOf).indexOf(symbolOf(member));
    const own = member.owner === this.model.name && this.declared[kind][index];
    if (own) return this.offset(Object.assign(own, { isUsed: true }));
    const hasNoReceiver = op === "invokestatic";
    const items = () => this.member(kind, member, hasNoReceiver);
    return this.offset(this.referenced[kind].use([member, hasNoReceiver], items));
  }

  constant(kind, values) {
    return this.constants[kind].use(values, () => values.map(VALUES[kind]));
  }

  constantSection() {
    const parts = Object.values(this.constants).map(({ entries }) => entries);
    const counts = parts.map((runs) => runs.flatMap(({ value }) => value).length);
    const flags = counts.reduce((sum, count, bit) => sum + (count > 0 ? 2 ** bit : 0), 0);
    return flags > 0 && placed(2, [u16(flags), counts.filter(Boolean).map(u16), parts]);
  }
}
