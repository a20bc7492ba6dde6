import { parameterSlots, parseMethodDescriptor } from "@vm/java-class";
import { CONSTANT_KINDS } from "../constants.js";
import { hasFlag } from "../flags.js";
import { MAX_CLASS_AREA } from "../limits.js";
import type {
  ClassLayout,
  EmptyTable,
  JeffClass,
  Member,
  MemberReference,
} from "../model/index.js";
import type { Method, MethodReference } from "../model/index.js";
import { CodeReader, resolveClass, type Targets } from "./code.js";
import { emptyConstants, readConstants, readCount } from "./constants.js";
import type { Directory } from "./directory.js";
import type { Input, Pointer } from "./input.js";
import { TableReader } from "./table.js";

/** A class without its attributes, and how its area is laid out. */
export interface ClassArea {
  model: JeffClass;
  layout: ClassLayout;
}

type Table =
  | "interfaces"
  | "fields"
  | "methods"
  | "referencedFields"
  | "referencedMethods"
  | "referencedClasses";

interface ClassHeader extends Record<Table | "constants", Pointer> {
  thisClass: Pointer;
  accessFlags: number;
  superclass?: Pointer;
}

/** Reads the class area at the cursor. What follows from the rest of it is passed over. */
export function readClassArea(input: Input, directory: Directory, index: number): ClassArea {
  const { end } = input;
  input.base = input.offset;
  input.end = Math.min(end, input.base + MAX_CLASS_AREA);
  const area = new ClassReader(input, directory).read(directory.className(index));
  input.end = end;
  return area;
}

function readClassHeader(input: Input): ClassHeader {
  const offset = (name: string): Pointer => ({
    ...input.classOffset(name),
    name: `header.${name}`,
  });
  const thisClass = offset("thisClass");
  input.u16("package");
  const accessFlags = input.u16("accessFlags");
  input.u16("classDataSize");
  offset("classConstructor");
  const header: ClassHeader = {
    thisClass,
    accessFlags,
    interfaces: offset("interfaces"),
    fields: offset("fields"),
    methods: offset("methods"),
    referencedFields: offset("referencedFields"),
    referencedMethods: offset("referencedMethods"),
    referencedClasses: offset("referencedClasses"),
    constants: offset("constants"),
  };
  if (hasFlag(header, "interface")) return header;
  header.superclass = offset("superclass");
  input.u16("instanceDataSize");
  offset("instanceConstructor");
  return header;
}

class ClassReader {
  readonly #header: ClassHeader;
  readonly #targets: Targets = {
    classes: new TableReader("a referenced class"),
    declared: { field: new Map(), method: new Map() },
    referenced: { field: new TableReader("a field"), method: new TableReader("a method") },
    constants: emptyConstants(),
  };
  /** The parts of the layout that few classes have. */
  readonly #rare: ClassLayout = {};
  readonly #fieldPositions: number[] = [];
  /** Each method's `ofCode`. */
  readonly #code: Pointer[] = [];

  constructor(
    readonly input: Input,
    readonly directory: Directory,
  ) {
    this.#header = input.field("header", readClassHeader);
  }

  read(name: string): ClassArea {
    const { input } = this;
    const { thisClass, accessFlags, superclass } = this.#header;
    const resolve = (pointer: Pointer): string => resolveClass(input, this.#targets, pointer);
    const interfaces = this.#readTable("interfaces", 2, () => input.classOffset("class"));
    const classes = this.#readTable("referencedClasses", 2, () => this.#readClass());
    resolve(thisClass);
    const model: JeffClass = {
      name,
      accessFlags,
      superclass: superclass?.target ? resolve(superclass) : null,
      interfaces: interfaces.map((it, index) => resolve({ ...it, name: `interfaces[${index}]` })),
      fields: this.#readTable("fields", 4, () => this.#readOwnField()),
      methods: this.#readTable("methods", 4, () => this.#readOwnMethod()),
      attributes: [],
    };
    this.#readNativeReferences(model.methods);
    const fields = this.#readReferenced("Field", () => this.#readField());
    const methods = this.#readReferenced("Method", () => this.#readMethod());
    this.#readBodiesAndConstants(model.methods);

    const constants: ClassLayout["constants"] = {};
    for (const [kind] of CONSTANT_KINDS) {
      const { layout } = this.#targets.constants[kind];
      if (layout.entries.length > 0) constants[kind] = layout;
    }
    const fieldPositions = this.#fieldPositions;
    const layout = { classes, fields, methods, fieldPositions, constants, ...this.#rare };
    const tables = { class: this.#targets.classes, ...this.#targets.referenced };
    for (const kind of ["class", "field", "method"] as const) {
      const { uses } = tables[kind];
      if (uses) layout[`${kind}Uses`] = uses;
    }
    return { model, layout };
  }

  #readTable<Entry>(table: Table, alignment: number, read: () => Entry): Entry[] {
    const { input } = this;
    if (this.#header[table].target === 0) return [];
    input.arrive(this.#header[table], 2);
    const count = readCount(input, `${table}.count`);
    input.align(alignment);
    return input.list(table, count, alignment, read);
  }

  /** Such a table may be empty: its offset need only be null if the code uses no member at all. */
  #readReferenced<Entry>(kind: "Field" | "Method", read: () => Entry): Entry[] {
    const { input } = this;
    const table = `referenced${kind}s` as const;
    if (this.#header[table].target === 0) return [];
    input.arrive(this.#header[table], 2);
    const count = input.u16(`${table}.count`);
    const padding = count === 0 ? this.#paddingOfEmptyTable() : undefined;
    if (padding) this.#rare[`empty${kind}Table`] = padding;
    if (padding !== "unpadded") input.align(4);
    return input.list(table, count, 4, read);
  }

  /** The offset of what follows the table tells. */
  #paddingOfEmptyTable(): EmptyTable {
    const { offset } = this.input;
    const followers = [this.#header.referencedMethods, ...this.#code];
    const isTight = offset % 4 !== 0 && followers.some(({ target }) => target === offset);
    return isTight ? "unpadded" : "padded";
  }

  #readClass(): string {
    const { input, directory } = this;
    const index = input.index(2, directory.header.classCount);
    const name = directory.className(index);
    this.#targets.classes.add(input.offset - 2, `${index}`, { index, name });
    return name;
  }

  #readMember(kind: "field" | "method", isDeclared: boolean): MemberReference {
    const { input, directory } = this;
    const at = input.offset;
    const index = input.index(4, directory.header[`${kind}Count`], "index");
    const owner = this.#targets.classes.use(input, input.classOffset("class"));
    const member = { owner: owner.name, ...directory.member(`${kind}s`, index) };
    if (isDeclared) this.#targets.declared[kind].set(at, member);
    else this.#targets.referenced[kind].add(at, `${owner.index} ${index}`, member);
    return member;
  }

  #readField(isDeclared = false): MemberReference {
    const field = this.#readMember("field", isDeclared);
    this.input.typeCode();
    this.input.u8("dimension");
    return field;
  }

  #readMethod(): MethodReference {
    const method = this.#readMember("method", false);
    const cells = this.input.u16("argumentCells");
    this.input.charge(method.descriptor.length);
    const isStatic = cells === parameterSlots(parseMethodDescriptor(method.descriptor));
    return { ...method, isStatic };
  }

  #readOwnField(): Member {
    const { name, descriptor } = this.#readField(true);
    const accessFlags = this.input.u16("accessFlags");
    this.#fieldPositions.push(this.input.u16("position"));
    return { name, descriptor, accessFlags, attributes: [] };
  }

  #readOwnMethod(): Method {
    const { name, descriptor } = this.#readMember("method", true);
    this.input.u16("argumentCells");
    const accessFlags = this.input.u16("accessFlags");
    const code = this.input.classOffset("code");
    this.#code.push({ ...code, name: `methods[${this.#code.length}].code` });
    return { name, descriptor, accessFlags, attributes: [] };
  }

  #readNativeReferences(methods: Method[]): void {
    methods.forEach((method, index) => {
      if (!hasFlag(method, "native")) return;
      this.input.arrive(this.#code[index], 4);
      const reference = this.input.u32(`methods[${index}].nativeReference`);
      if (reference !== 0) method.nativeReference = reference;
    });
  }

  /** The constants come last, but the code needs them. */
  #readBodiesAndConstants(methods: Method[]): void {
    const { input } = this;
    const { constants } = this.#header;
    if (constants.target === 0) return this.#readBodies(methods);
    const start = input.offset;
    input.follow(constants).field("constants", () => readConstants(input, this.#targets.constants));
    const end = input.offset;
    input.offset = start;
    this.#readBodies(methods);
    input.arrive(constants, 2);
    input.offset = end;
  }

  #readBodies(methods: Method[]): void {
    const { input } = this;
    const readers = new Map<string, CodeReader>();
    methods.forEach((method, index) => {
      if (hasFlag(method, "native") || hasFlag(method, "abstract")) return;
      const path = `methods[${index}].body`;
      input.arrive(this.#code[index], 2);
      const reader = input.field(path, () => new CodeReader(input, this.#targets));
      method.body = reader.body;
      readers.set(path, reader);
    });
    for (const [path, reader] of readers) {
      input.path.push(path);
      reader.readHandlers();
      input.path.pop();
    }
  }
}
