import { AttributeFlags } from "../flags.js";
import { ITEMS_PER_ATTRIBUTE } from "../limits.js";
import type { Attribute, AttributeType, FileLayout, JeffClass, JeffFile } from "../model/index.js";
import type { ClassArea } from "./class-area.js";
import type { Directory } from "./directory.js";
import type { Input, Pointer } from "./input.js";
import { PoolReader } from "./pool.js";
import { TableReader } from "./table.js";

interface Holder {
  attributes: Attribute[];
}

/** The VMClassAttributes structures of a file. */
interface ClassLists {
  /** The offsets of the tables of each class that has any, by its index. */
  links: Map<number, Pointer[]>;
  /** The indexes of the classes that use each structure, in the file's order. */
  users: number[][];
}

/** Reads the whole section, and gives the file, its classes and their members their attributes. */
export function readAttributeSection(
  input: Input,
  file: JeffFile,
  areas: ClassArea[],
  strings: PoolReader<string>,
): FileLayout {
  const fileLink = input.fileOffset("file");
  const lists = areas.map((_, index) => input.fileOffset(`classes[${index}]`));
  const types = readTypes(input, (pointer) => strings.use(input, pointer));
  const { links, users } = readClassLists(input, file.classes, lists);
  const count = input.u16("tableCount");
  if (count === 0) {
    input.fail(
      "invalid",
      "a file without attributes has no such section",
      input.offset - 2,
      "tableCount",
    );
  }
  const tables = new PoolReader<Attribute[]>("an attribute table");
  tables.read(input, "tables", count, 2, () => readTable(input, types));

  const give = (holder: Holder, link: Pointer, mayBeEmpty = false): void => {
    if (link.target === 0) return;
    holder.attributes = tables.use(input, link).map((attribute) => {
      input.charge(ITEMS_PER_ATTRIBUTE + attribute.name.length + attribute.data.length);
      return { ...attribute, data: attribute.data.slice() };
    });
    if (holder.attributes.length === 0 && !mayBeEmpty) refuseEmpty(input, link);
  };
  give(file, fileLink);
  areas.forEach(({ model, layout }, index) => {
    const own = links.get(index);
    if (!own) return;
    const holders = holdersOf(model);
    // The specification asks for a null offset everywhere but in a class's own list.
    holders.forEach((holder, position) => give(holder, own[position], holder === model));
    if (holders.every(({ attributes }) => attributes.length === 0))
      refuseEmpty(input, lists[index]);
    if (own[0].target !== 0 && model.attributes.length === 0) layout.emptyAttributeTable = true;
  });

  const layout: FileLayout = { attributeTypes: types.entries, attributeTables: tables.layout };
  const { uses } = types;
  if (uses) layout.attributeTypeUses = uses;
  if (users.some((group, at) => group.length > 1 || (at > 0 && group[0] < users[at - 1][0]))) {
    layout.classAttributes = users.map((group) => group.map((index) => file.classes[index].name));
  }
  return layout;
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
  const links = readLinks(input.follow(list), model, index);
  holdersOf(model).forEach((holder, position) => {
    if (links[position].target === 0) return;
    holder.attributes = readTable(input.follow(links[position]), types);
  });
}

function readTypes(
  input: Input,
  stringAt: (pointer: Pointer) => string,
): TableReader<AttributeType> {
  const types = new TableReader<AttributeType>("an attribute type");
  const count = input.u16("typeCount");
  input.u16("classCount");
  input.list("types", count, 8, () => {
    const at = input.offset;
    const name = stringAt(input.fileOffset("name"));
    const flags = input.u16("flags");
    const length = input.u16("length");
    input.charge(name.length);
    types.add(at, `${flags} ${length} ${name}`, { name, flags, length });
  });
  return types;
}

/** The structures may come in any order. One that classes share is as long as the longest needs. */
function readClassLists(input: Input, classes: JeffClass[], lists: Pointer[]): ClassLists {
  const byOffset = new Map<number, number[]>();
  lists.forEach(({ target }, index) => {
    if (target === 0) return;
    const group = byOffset.get(target) ?? [];
    group.push(index);
    byOffset.set(target, group);
  });
  const users = [...byOffset].sort(([a], [b]) => a - b).map(([, group]) => group);
  const members = (index: number): number =>
    classes[index].fields.length + classes[index].methods.length;
  const links = new Map<number, Pointer[]>();
  for (const group of users) {
    const longest = group.reduce((best, index) => (members(index) > members(best) ? index : best));
    input.arrive(lists[longest], 4);
    const shared = readLinks(input, classes[longest], longest);
    for (const index of group) links.set(index, shared);
  }
  return { links, users };
}

/** Reads a VMClassAttributes, which has an offset for each of {@link holdersOf} its class. */
function readLinks(input: Input, model: JeffClass, index: number): Pointer[] {
  const link = (name: string): Pointer => input.fileOffset(`lists[${index}].${name}`);
  return [
    link("class"),
    ...model.fields.map((_, position) => link(`fields[${position}]`)),
    ...model.methods.map((_, position) => link(`methods[${position}]`)),
  ];
}

function holdersOf(model: JeffClass): Holder[] {
  return [model, ...model.fields, ...model.methods];
}

function readTable(input: Input, types: TableReader<AttributeType>): Attribute[] {
  return input.list("entries", input.u16("count"), 2, () => {
    const { name, flags, length } = types.useAt(input.index(2, types.entries.length, "type"));
    const size = flags & AttributeFlags.constantLength ? length : input.u32("length");
    const data = input.bytes(size, "data");
    input.charge(ITEMS_PER_ATTRIBUTE + name.length + size);
    return { name, flags, data };
  });
}

function refuseEmpty(input: Input, { at, name }: Pointer): never {
  input.fail("invalid", "the offset must be null, since it leads to no attribute", at, name);
}
