import { fieldsOf, textOf, type Value } from "@vm/caml-marshal";
import { nameOf, recordsOf } from "./archive.js";
import type { CamlFile, Executable, Section } from "./model.js";

/** An executable's first section with an id. */
export function findSection<Id extends Section["id"]>(
  file: Executable,
  id: Id,
): (Section & { id: Id }) | undefined {
  return file.sections.find((section): section is Section & { id: Id } => section.id === id);
}

/** The modules of a `.cmo`, `.cma` or `.cmi`, or an executable's named globals, in their order. */
export function moduleNames(file: CamlFile): string[] {
  if (file.kind === "executable")
    return [...globalNames(file)].sort(([a], [b]) => a - b).map(([, name]) => name);
  if (file.kind === "interface") return [textOf(fieldsOf(file.values.at(0)?.value)?.at(0)) ?? "?"];
  return recordsOf(file)?.map(nameOf) ?? [];
}

/** The name of each global that has one. `SYMB` holds them in a balanced tree of five-field nodes. */
export function globalNames(file: Executable): Map<number, string> {
  const names = new Map<number, string>();
  const pending = new Set([fieldsOf(findSection(file, "SYMB")?.content.value)?.at(1)]);
  for (const node of pending) {
    const fields = fieldsOf(node);
    if (fields?.length !== 5) continue;
    const [left, key, slot, right] = fields;
    const name = firstText(key);
    if (typeof slot === "number" && name !== undefined) names.set(slot, name);
    pending.add(left).add(right);
  }
  return names;
}

/** The name in an identifier, which each release wraps in another way. */
export function firstText(value: Value | undefined, depth = 3): string | undefined {
  const inner = depth > 0 ? (fieldsOf(value)?.slice(0, 2) ?? []) : [];
  return (
    textOf(value) ??
    inner.map((field) => firstText(field, depth - 1)).find((text) => text !== undefined)
  );
}
