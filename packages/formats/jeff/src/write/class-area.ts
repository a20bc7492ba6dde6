import { hasFlag } from "../flags.js";
import { MAX_CLASS_AREA } from "../limits.js";
import type { Method, SymbolicName } from "../model/index.js";
import { CLASS_CONSTRUCTOR, DEFAULT_CONSTRUCTOR, isSameMember } from "../names.js";
import { sizeOf } from "../types.js";
import { CodeWriter } from "./code.js";
import { ConstantsWriter } from "./constants.js";
import type { Label, Output } from "./output.js";
import type { Declaration, MemberEntry, References } from "./references.js";

/** Where each field lies in its area of memory, and the size of the area. */
interface FieldArea {
  positions: Map<Declaration, number>;
  size: number;
}

/** The second pass over a class: it writes the ten parts of its area. */
export class ClassWriter {
  /** The tables, in the order of their offsets in the class header. */
  readonly #tables = {
    interfaces: {} as Label,
    fields: {} as Label,
    methods: {} as Label,
    referencedFields: {} as Label,
    referencedMethods: {} as Label,
    classes: {} as Label,
  };
  readonly #constants: ConstantsWriter;
  readonly #classData: FieldArea;
  readonly #instanceData: FieldArea;
  /** What each method's `ofCode` points at. */
  readonly #code: Label[];

  constructor(
    readonly output: Output,
    readonly references: References,
  ) {
    this.#constants = new ConstantsWriter(output, references.model.layout?.constants);
    this.#classData = this.#layOutFields(true);
    this.#instanceData = this.#layOutFields(false);
    this.#code = references.methods.map(() => ({}));
  }

  write(label: Label): void {
    const { output, references } = this;
    const tables = this.#tables;
    output.place(label, 2);
    output.base = output.length;
    this.#writeHeader();
    this.#writeTable(tables.interfaces, references.model.interfaces, 2, (name) =>
      output.classOffset(references.useClass(name)),
    );
    this.#writeTable(tables.classes, references.classes, 2, (entry) => {
      output.place(entry, 2);
      output.u16(entry.symbol.index);
    });
    this.#writeOwnFields();
    this.#writeOwnMethods();
    const { field, method } = references.referenced;
    this.#writeReferenced("Field", field, (entry) => this.#writeField(entry));
    this.#writeReferenced("Method", method, (entry) => this.#writeMethod(entry));
    const bodies = this.#writeBodies();
    this.#constants.write();
    this.#checkSize(bodies);
  }

  #layOutFields(isStatic: boolean): FieldArea {
    const { fields, symbols, model } = this.references;
    const size = ({ symbol }: Declaration): number => sizeOf(symbols.typeOf(symbol.descriptor));
    const rank = ({ position }: Declaration): number =>
      model.layout?.fieldPositions?.at(position) ?? MAX_CLASS_AREA;
    const ordered = fields
      .filter((field) => field.isStatic === isStatic)
      .sort((a, b) => size(b) - size(a) || rank(a) - rank(b));
    const area: FieldArea = { positions: new Map(), size: 0 };
    for (const field of ordered) {
      area.positions.set(field, area.size);
      area.size += size(field);
    }
    if (area.size >= MAX_CLASS_AREA) {
      this.output.fail(`the fields take ${area.size} bytes of memory, which no offset reaches`);
    }
    return area;
  }

  #writeHeader(): void {
    const { output, references } = this;
    const { model } = references;
    const find = (name: SymbolicName): Label | undefined =>
      references.methods.find(({ symbol }) => isSameMember(symbol, name));
    output.classOffset(references.useClass(model.name));
    output.u16(references.symbols.packageOf(model.name).index);
    output.u16(model.accessFlags, "accessFlags");
    output.u16(this.#classData.size);
    output.classOffset(find(CLASS_CONSTRUCTOR));
    for (const label of Object.values(this.#tables)) output.classOffset(label);
    output.classOffset(this.#constants.label);
    if (hasFlag(model, "interface")) return;
    output.classOffset(
      model.superclass === null ? undefined : references.useClass(model.superclass),
    );
    output.u16(this.#instanceData.size);
    output.classOffset(find(DEFAULT_CONSTRUCTOR));
  }

  #writeTable<Entry>(
    label: Label,
    entries: readonly Entry[],
    alignment: number,
    write: (entry: Entry, index: number) => void,
  ): void {
    if (entries.length === 0) return;
    this.output.place(label, 2);
    this.output.u16(entries.length);
    this.output.align(alignment);
    entries.forEach(write);
  }

  #writeReferenced(
    kind: "Field" | "Method",
    entries: MemberEntry[],
    write: (entry: MemberEntry) => void,
  ): void {
    const { output } = this;
    const label = this.#tables[`referenced${kind}s`];
    const empty = this.references.model.layout?.[`empty${kind}Table`];
    if (entries.length > 0 || empty === undefined)
      return this.#writeTable(label, entries, 4, write);
    output.choice(["padded", "unpadded"], empty, `layout.empty${kind}Table`);
    output.place(label, 2);
    output.u16(0);
    if (empty === "padded") output.align(4);
  }

  #writeOwnFields(): void {
    const { output } = this;
    this.#writeTable(this.#tables.fields, this.references.fields, 4, (field) => {
      const area = field.isStatic ? this.#classData : this.#instanceData;
      this.#writeField(field);
      output.u16(field.model.accessFlags, `fields[${field.position}].accessFlags`);
      output.u16(area.positions.get(field) ?? 0);
    });
  }

  #writeOwnMethods(): void {
    const { output } = this;
    const { methods } = this.references;
    this.#writeTable(this.#tables.methods, methods, 4, (method, index) => {
      this.#writeMethod(method);
      output.u16(method.model.accessFlags, `methods[${method.position}].accessFlags`);
      output.classOffset(this.#code[index]);
    });
    methods.forEach(({ model, position }, index) => {
      if (!hasFlag(model, "native")) return;
      output.place(this.#code[index], 4);
      output.u32(model.nativeReference ?? 0, `methods[${position}].nativeReference`);
    });
  }

  #writeMember(entry: MemberEntry): void {
    this.output.place(entry, 4);
    this.output.u32(entry.symbol.index);
    this.output.classOffset(this.references.useClass(entry.owner.symbol.text));
  }

  #writeField(entry: MemberEntry): void {
    const type = this.references.symbols.typeOf(entry.symbol.descriptor);
    this.#writeMember(entry);
    this.output.typeCode(type);
    this.output.u8(type.dimensions);
  }

  #writeMethod(entry: MemberEntry): void {
    const { cells } = this.references.symbols.signature("method", entry.symbol.descriptor);
    this.#writeMember(entry);
    this.output.u16(entry.isStatic ? cells : cells + 1);
  }

  #writeBodies(): Map<CodeWriter, Declaration<Method>> {
    const { output, references } = this;
    const bodies = new Map<CodeWriter, Declaration<Method>>();
    references.methods.forEach((method, index) => {
      if (!method.model.body) return;
      const writer = new CodeWriter(output, references, this.#constants, method.model.body);
      output.field(`methods[${method.position}].body`, () => writer.writeBlock(this.#code[index]));
      bodies.set(writer, method);
    });
    for (const [writer, { position }] of bodies) {
      output.field(`methods[${position}].body`, () => writer.writeHandlers());
    }
    return bodies;
  }

  #checkSize(bodies: Map<CodeWriter, Declaration<Method>>): void {
    const size = this.output.length - this.output.base;
    if (size <= MAX_CLASS_AREA) return;
    let reason = `the class area takes ${size} bytes, but JEFF allows ${MAX_CLASS_AREA}`;
    const longest = [...bodies].sort(([a], [b]) => b.size - a.size).at(0);
    if (longest) {
      const [writer, { symbol }] = longest;
      reason += `; the longest method is ${symbol.name}:${symbol.descriptor}, with ${writer.size}`;
    }
    this.output.fail(reason);
  }
}
