// What every release has in common: each item's constructor, and the name in its first field.
import type { Value } from "@vm/caml-marshal";
import { firstText } from "../queries.js";
import { tagOf, type RecordReader } from "../records.js";
import type { SignatureItemKind } from "./items.js";

/** An item in the compiler's form. */
export interface RawItem {
  kind: SignatureItemKind;
  name: string;
  fields: Value[];
  /** The items that the compiler adds after a class or a class type. */
  implied: RawItem[];
}

/** The constructors of the compiler's `signature_item`, in the order of their tags. */
const KINDS = [
  "value",
  "type",
  "extension",
  "module",
  "module type",
  "class",
  "class type",
] as const;
/** The third field of an extension that is an exception. Before OCaml 4.02 there is no third. */
const EXCEPTION = 2;
const MOST_IMPLIED = 3;
/** An item costs far more to print than a type does. */
const STEPS_OF_AN_ITEM = 8;

/** What the hidden row of `type t = private [> …]` has after the type's name. */
export const ROW_SUFFIX = "#row";

/** The items of a signature that its source declares. */
export function readOutline(signature: Value, reader: RecordReader): RawItem[] {
  const declared: RawItem[] = [];
  for (const item of reader.list(signature, (value) => readItem(value, reader))) {
    const previous = declared.at(-1);
    if (previous && isImplied(item, previous)) previous.implied.push(item);
    else if (item.kind !== "type" || !item.name.endsWith(ROW_SUFFIX)) declared.push(item);
  }
  return declared;
}

function readItem(value: Value, reader: RecordReader): RawItem {
  const fields = reader.fields(value, 2, "an item of a signature");
  reader.spend(STEPS_OF_AN_ITEM);
  const kind = KINDS.at(tagOf(value)) ?? reader.expected("an item of a signature");
  const name = reader.spendOn(firstText(fields[0], 1) ?? reader.expected("the name of an item"));
  const isException = kind === "extension" && (fields.at(2) ?? EXCEPTION) === EXCEPTION;
  return { kind: isException ? "exception" : kind, name, fields, implied: [] };
}

/** A class `c` is followed by the class type `c`, the type `c` and, up to OCaml 5.0, the type `#c`. */
function isImplied({ kind, name }: RawItem, owner: RawItem): boolean {
  if (owner.kind !== "class" && owner.kind !== "class type") return false;
  if (owner.implied.length === MOST_IMPLIED) return false;
  return (kind === "type" || kind === "class type") && name.replace(/^#/, "") === owner.name;
}
