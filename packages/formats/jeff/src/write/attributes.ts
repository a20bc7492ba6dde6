import { toHex } from "@vm/binary";
import { AttributeFlags } from "../flags.js";
import type { Attribute, AttributeType } from "../model/index.js";
import type { Label, Output } from "./output.js";
import { PoolWriter } from "./pool.js";
import type { References } from "./references.js";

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
  const types = new TypeTable(output.layout.attributeTypes ?? []);
  const use = (path: string, attributes: Attribute[]): Label | undefined => {
    let table: Label | undefined;
    output.within([path], () => {
      output.list("attributes", attributes, (_, attribute) => check(output, attribute));
      if (attributes.length > 0) table = tables.use([attributes]);
    });
    return table;
  };

  const fileTable = use("", fileAttributes);
  const lists = classes.map(({ model, fields, methods, position }) => {
    const path = `classes[${position}]`;
    const labels = [
      use(path, model.attributes),
      ...fields.map((it) => use(`${path}.fields[${it.position}]`, it.model.attributes)),
      ...methods.map((it) => use(`${path}.methods[${it.position}]`, it.model.attributes)),
    ];
    return labels.some(Boolean) ? { labels, at: undefined } : undefined;
  });
  if (tables.entries.length === 0) return;
  for (const { value } of tables.entries) for (const attribute of value) types.indexOf(attribute);

  const present = lists.filter((list) => list !== undefined);
  output.place(label, 4);
  output.fileOffset(fileTable);
  for (const list of lists) output.fileOffset(list);
  output.u16(types.entries.length, "attributes");
  output.u16(present.length);
  for (const { name, flags, length } of types.entries) {
    output.fileOffset(strings.use([name]));
    output.u16(flags, "attributes");
    output.u16(length, "attributes");
  }
  for (const list of present) {
    output.place(list, 4);
    for (const table of list.labels) output.fileOffset(table);
  }
  output.u16(tables.entries.length, "attributes");
  tables.write(2, (attributes) => {
    output.u16(attributes.length, "attributes");
    for (const attribute of attributes) {
      output.u16(types.indexOf(attribute));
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

  constructor(recorded: AttributeType[]) {
    for (const type of recorded) this.#add(type);
  }

  indexOf({ name, flags, data }: Attribute): number {
    const type = { name, flags, length: flags & AttributeFlags.constantLength ? data.length : 0 };
    return this.#indexes.get(typeKey(type)) ?? this.#add(type);
  }

  #add(type: AttributeType): number {
    const index = this.entries.push(type) - 1;
    if (!this.#indexes.has(typeKey(type))) this.#indexes.set(typeKey(type), index);
    return index;
  }
}

function typeKey({ name, flags, length }: AttributeType): string {
  return `${flags} ${length} ${name}`;
}
