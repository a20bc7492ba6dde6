import type { Label, Output } from "./output.js";

/** A VMClassAttributes: the table of a class, and of each of its fields and methods. */
export interface ClassList extends Label {
  tables: (Label | undefined)[];
}

/**
 * Orders the structures, and gives classes the one that they shared while their tables still
 * agree. `lists` has the structure of each class that needs one, by its name, and is updated.
 */
export function arrangeClassLists(output: Output, lists: Map<string, ClassList>): ClassList[] {
  const arranged = new Set<ClassList>();
  const placed = new Set<string>();
  output.list("layout.classAttributes", output.layout.classAttributes ?? [], (_, names) => {
    if (!Array.isArray(names)) output.expected("a list of class names", names);
    let shared: ClassList | undefined;
    for (const name of names) {
      const own = lists.get(name);
      if (!own || placed.has(name)) continue;
      placed.add(name);
      shared ??= own;
      if (!merge(shared, own)) continue;
      lists.set(name, shared);
      arranged.add(shared);
    }
  });
  for (const list of lists.values()) arranged.add(list);
  return [...arranged];
}

/** Makes `shared` serve for `own` too, if one of them starts with the other. */
function merge(shared: ClassList, own: ClassList): boolean {
  const { length } = shared.tables;
  if (own.tables.some((table, at) => at < length && table !== shared.tables[at])) return false;
  if (own.tables.length > length) shared.tables = own.tables;
  return true;
}
