import { toHex } from "@vm/binary";
import { AttributeFlags } from "../flags.js";
import type { Attribute, AttributeType } from "../model/index.js";
import { arrangeClassLists, type ClassList } from "./class-lists.js";
import type { Label, Output } from "./output.js";
import { PoolWriter } from "./pool.js";
import type { References } from "./references.js";
import { RecordedUses } from "./uses.js";

const NEED_BYTE_ORDER =
  AttributeFlags.indexes | AttributeFlags.offsets | AttributeFlags.fileOffsets;

/** Writes the attribute section, unless nothing has attributes. */
export function writeAttributeSection(
  output: Output,
  label: Label,
  fileAttributes: Attribute[],
  classes: References[],
  strings: PoolWriter<string>,
): void {
  const tables = new PoolWriter(output, tableKey, output.layout.attributeTables);
  const types = new TypeTable(output);
  const use = (path: string, attributes: Attribute[], mayBeEmpty = false): Label | undefined => {
    let table: Label | undefined;
    output.within([path], () => {
      output.list("attributes", attributes, (_, attribute) => check(output, attribute));
      if (attributes.length > 0 || mayBeEmpty) table = tables.use([attributes]);
    });
    return table;
  };

  const fileTable = use("", fileAttributes);
  const lists = new Map<string, ClassList>();
  for (const { model, fields, methods, position } of classes) {
    const mayBeEmpty =
      model.layout?.emptyAttributeTable &&
      [...fields, ...methods].some((it) => it.model.attributes.length > 0);
    const path = `classes[${position}]`;
    const labels = [
      use(path, model.attributes, mayBeEmpty),
      ...fields.map((it) => use(`${path}.fields[${it.position}]`, it.model.attributes)),
      ...methods.map((it) => use(`${path}.methods[${it.position}]`, it.model.attributes)),
    ];
    if (labels.some(Boolean)) lists.set(model.name, { tables: labels });
  }
  if (tables.entries.length === 0) return;
  for (const { value } of tables.entries) for (const attribute of value) types.add(attribute);

  const present = arrangeClassLists(output, lists);
  output.place(label, 4);
  output.fileOffset(fileTable);
  for (const { model } of classes) output.fileOffset(lists.get(model.name));
  output.u16(types.entries.length, "attributes");
  output.u16(present.length);
  for (const { name, flags, length } of types.entries) {
    output.fileOffset(strings.use([name]));
    output.u16(flags, "attributes");
    output.u16(length, "attributes");
  }
  for (const list of present) {
    output.place(list, 4);
    for (const table of list.tables) output.fileOffset(table);
  }
  output.u16(tables.entries.length, "attributes");
  tables.write(2, (attributes) => {
    output.u16(attributes.length, "attributes");
    for (const attribute of attributes) {
      output.u16(types.use(attribute));
      if (!(attribute.flags & AttributeFlags.constantLength)) output.u32(attribute.data.length);
      output.bytes(attribute.data);
    }
  });
}

function check(output: Output, { name, flags, data }: Attribute): void {
  output.stringBytes(name, "name");
  if (flags !== (flags & 0xffff)) output.expected("16 bits of flags", flags, "flags");
  if (flags & NEED_BYTE_ORDER && !(flags & AttributeFlags.byteOrder)) {
    output.fail("data that holds indexes or offsets needs the flag for byte order", "flags");
  }
  if (!(data instanceof Uint8Array)) output.expected("bytes", data, "data");
}

function tableKey(attributes: Attribute[]): string {
  return JSON.stringify(attributes.map(({ name, flags, data }) => [name, flags, toHex(data)]));
}

class TypeTable {
  readonly entries: AttributeType[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #uses: RecordedUses;

  constructor(output: Output) {
    const { attributeTypes = [], attributeTypeUses } = output.layout;
    for (const type of attributeTypes) this.#append(type);
    this.#uses = new RecordedUses(output, "layout.attributeTypeUses", attributeTypeUses);
  }

  /** The index for the next attribute that is written, which may be that of a repeated type. */
  use(attribute: Attribute): number {
    const first = this.add(attribute);
    const recorded = this.#uses.next();
    const isThere = recorded >= 0 && recorded < this.entries.length;
    return isThere && typeKey(this.entries[recorded]) === typeKey(this.entries[first])
      ? recorded
      : first;
  }

  /** The index of the first entry for an attribute's type, which is added if there is none. */
  add({ name, flags, data }: Attribute): number {
    const type = { name, flags, length: flags & AttributeFlags.constantLength ? data.length : 0 };
    return this.#indexes.get(typeKey(type)) ?? this.#append(type);
  }

  #append(type: AttributeType): number {
    const index = this.entries.push(type) - 1;
    if (!this.#indexes.has(typeKey(type))) this.#indexes.set(typeKey(type), index);
    return index;
  }
}

function typeKey({ name, flags, length }: AttributeType): string {
  return `${flags} ${length} ${name}`;
}
