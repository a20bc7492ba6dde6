import { fieldsOf, type Value } from "@vm/caml-marshal";
import { LEVELS_OF_A_MODULE } from "../limits.js";
import { tagOf, type RecordReader } from "../records.js";
import { box, OUTDENTING_SPACE, separated, SPACE, wholeBox } from "./boxes.js";
import { readOutline, type RawItem } from "./outline.js";
import type { PrintedItem, PrintedSignature } from "./print-modules.js";
import { MODULE_TYPES } from "./read-modules.js";
import { spellValue } from "./words.js";

/** From this version, which is OCaml 4.02's, a module's type is the first field of a record. */
const FIRST_WITH_RECORDS = 17;
/** From this version, which is OCaml 4.08's, that record is the third field of its item. */
const FIRST_WITH_PRESENCE = 25;

/** A signature with only the kind and the name of each item, which any release's records give. */
export function printNames(
  signature: Value,
  reader: RecordReader,
  version: number,
): PrintedSignature {
  const items = readOutline(signature, reader).map((item): PrintedItem => {
    const { kind, name } = item;
    const head = kind === "value" ? `val ${spellValue(name)}` : `${kind} ${name}`;
    const inner =
      kind === "module" || kind === "module type" ? innerSignature(item, version) : undefined;
    if (inner === undefined) return { kind, name, doc: head };
    const { items: members, docs } = reader.nested(
      () => printNames(inner, reader, version),
      LEVELS_OF_A_MODULE,
    );
    const body = wholeBox(2, "sig", SPACE, separated(docs, SPACE), OUTDENTING_SPACE, "end");
    const doc = box(
      2,
      `${head} ${kind === "module" ? ":" : "="}`,
      SPACE,
      docs.length > 0 ? body : "sig end",
    );
    return { kind, name, doc, members };
  });
  return { items, docs: items.map(({ doc }) => doc) };
}

/** The items of a module or a module type that is a plain signature. */
function innerSignature({ kind, fields }: RawItem, version: number): Value | undefined {
  const first = (value: Value | undefined): Value | undefined => fieldsOf(value)?.at(0);
  const declaration = fields.at(kind === "module" && version >= FIRST_WITH_PRESENCE ? 2 : 1);
  const given = version >= FIRST_WITH_RECORDS ? first(declaration) : declaration;
  // A module type need not have a definition, so that is wrapped once more.
  const type = kind === "module" ? given : first(given);
  return MODULE_TYPES[tagOf(type)] === "signature" ? first(type) : undefined;
}
