import { AttributeFlags } from "../flags.js";
import type { Attribute, AttributeType, FileLayout, JeffClass, JeffFile } from "../model/index.js";
import type { Directory } from "./directory.js";
import type { Input, Pointer } from "./input.js";
import { PoolReader } from "./pool.js";

/** The offset of a table, and whose attributes it holds. */
type Link = [pointer: Pointer, holder: { attributes: Attribute[] }];

/** Reads the whole section, and gives the file, its classes and their members their attributes. */
export function readAttributeSection(
  input: Input,
  file: JeffFile,
  strings: PoolReader<string>,
): FileLayout {
  const links: Link[][] = [[[input.fileOffset("file"), file]]];
  const lists = file.classes.map((_, index) => input.fileOffset(`classes[${index}]`));
  const types = readTypes(input, (pointer) => strings.use(input, pointer));
  lists.forEach((list, index) => {
    if (list.target === 0) return;
    input.arrive(list, 4);
    links.push(readLinks(input, file.classes[index], index));
  });
  const count = input.u16("tableCount");
  const tables = new PoolReader<Attribute[]>("an attribute table");
  tables.read(input, "tables", count, 2, () => readTable(input, types));

  for (const [pointer, holder] of links.flat()) {
    if (pointer.target === 0) continue;
    holder.attributes = tables.use(input, pointer).map((attribute) => {
      input.charge(attribute.name.length + attribute.data.length + 1);
      return { ...attribute, data: attribute.data.slice() };
    });
  }
  return { attributeTypes: types, attributeTables: tables.layout };
}

/** Reads just the attributes of one class and of its members. */
export function readClassAttributes(
  from: Input,
  directory: Directory,
  model: JeffClass,
  index: number,
): void {
  const { attributeSection, internalClassCount } = directory.header;
  if (attributeSection.target === 0) return;
  const { offset: start } = from.fork(0).follow(attributeSection);
  const entry = (position: number): Input => from.fork(start + 4 * (1 + position), "attributes");
  const list = entry(index).fileOffset(`classes[${index}]`);
  if (list.target === 0) return;

  const input = entry(internalClassCount);
  const types = readTypes(input, (pointer) => directory.stringAt(input, pointer));
  for (const [pointer, holder] of readLinks(input.follow(list), model, index)) {
    if (pointer.target !== 0) holder.attributes = readTable(input.follow(pointer), types);
  }
}

function readTypes(input: Input, stringAt: (pointer: Pointer) => string): AttributeType[] {
  const count = input.u16("typeCount");
  input.u16("classCount");
  return input.list("types", count, 8, () => ({
    name: stringAt(input.fileOffset("name")),
    flags: input.u16("flags"),
    length: input.u16("length"),
  }));
}

/** Reads a VMClassAttributes. */
function readLinks(input: Input, model: JeffClass, index: number): Link[] {
  const link = (name: string, holder: Link[1]): Link => [
    input.fileOffset(`lists[${index}].${name}`),
    holder,
  ];
  return [
    link("class", model),
    ...model.fields.map((field, position) => link(`fields[${position}]`, field)),
    ...model.methods.map((method, position) => link(`methods[${position}]`, method)),
  ];
}

function readTable(input: Input, types: AttributeType[]): Attribute[] {
  return input.list("entries", input.u16("count"), 2, () => {
    const { name, flags, length } = types[input.index(2, types.length, "type")];
    const size = flags & AttributeFlags.constantLength ? length : input.u32("length");
    const data = input.bytes(size, "data");
    input.charge(name.length + size + 1);
    return { name, flags, data };
  });
}
