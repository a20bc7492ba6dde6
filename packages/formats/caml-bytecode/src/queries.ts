import { fieldsOf, textOf, type Value } from "@vm/caml-marshal";
import { nameOf, recordsOf } from "./archive.js";
import type { CamlFile, Executable, Section, TypedTree } from "./model.js";
import { stringOf } from "./records.js";

/** What a typed tree is of. {@link describeTypedTree} returns it. */
export interface TypedTreeFacts {
  /** The module's name. */
  module: string;
  /** What was compiled. A tree is partial if the source had a type error. */
  subject?: "pack" | `${"" | "partial "}${"implementation" | "interface"}`;
  /** The name of the source file, if the compiler recorded one. */
  source?: string;
}

/** Some fields of the compiler's `cmt_infos`. */
enum TreeField {
  Module = 0,
  Tree = 1,
  Source = 5,
}

/** The constructors of the compiler's `binary_annots`, in the order of their tags. */
const SUBJECTS = [
  "pack",
  "implementation",
  "interface",
  "partial implementation",
  "partial interface",
] as const;

/** An executable's section with an id. Of several it is the last, which `ocamlrun` reads. */
export function findSection<Id extends Section["id"]>(
  file: CamlFile,
  id: Id,
): (Section & { id: Id }) | undefined {
  if (file.kind !== "executable") return undefined;
  return file.sections.findLast((section): section is Section & { id: Id } => section.id === id);
}

/** The modules that a file holds, or an executable's named globals, in their order. */
export function moduleNames(file: CamlFile): string[] {
  if (file.kind === "executable")
    return [...globalNames(file)].sort(([a], [b]) => a - b).map(([, name]) => name);
  if (file.kind === "interface") {
    const record = file.tree?.content ?? file.values.at(0);
    return [textOf(fieldsOf(record?.value)?.at(0)) ?? "?"];
  }
  return recordsOf(file)?.map(nameOf) ?? [];
}

/** Says which module and source a `.cmt` or `.cmti` file is of. */
export function describeTypedTree({ content }: TypedTree): TypedTreeFacts {
  const fields = fieldsOf(content.value) ?? [];
  const tree = fields.at(TreeField.Tree);
  const tag = typeof tree === "object" && "tag" in tree ? tree.tag : SUBJECTS.length;
  return {
    module: textOf(fields.at(TreeField.Module)) ?? "?",
    subject: SUBJECTS.at(Array.isArray(tree) ? 0 : tag),
    source: textOf(fieldsOf(fields.at(TreeField.Source))?.at(0)),
  };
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
    stringOf(value) ??
    inner.map((field) => firstText(field, depth - 1)).find((text) => text !== undefined)
  );
}
