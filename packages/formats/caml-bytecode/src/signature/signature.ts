import { DecodeError, encodeUtf8 } from "@vm/binary";
import { fieldsOf, type Value } from "@vm/caml-marshal";
import { releaseOf } from "../magic.js";
import type { CamlFile, Interface } from "../model.js";
import { objectInfo } from "../object-info.js";
import { RecordReader } from "../records.js";
import { layOut, type Doc } from "./boxes.js";
import { dialectOf, type Dialect } from "./dialect.js";
import type { SignatureItemKind } from "./items.js";
import { printSignature, type PrintedItem, type PrintedSignature } from "./print-modules.js";
import { printNames } from "./print-names.js";
import { readItems } from "./read-modules.js";
import { Scope } from "./scope.js";

/** What a compiled interface declares. {@link signatureOf} returns it. */
export interface ModuleSignature {
  /** All of it, as `ocamlc -i` prints it. If it has only names, a comment at its start says why. */
  text: string;
  /** Each declaration, in order. */
  items: SignatureItem[];
  /** Why the texts have only names, and no types. Absent if they are whole. */
  namesOnly?: string;
}

/** One declaration of a {@link ModuleSignature}. */
export interface SignatureItem {
  /** What it declares. An `external` is a value. */
  kind: SignatureItemKind;
  /** Its name, without the parentheses of an operator. */
  name: string;
  /** The whole declaration, which may take several lines. It is laid out when it is read. */
  readonly text: string;
  /** The items of a module or module type that spells out its signature, or of a functor's result. */
  items?: SignatureItem[];
}

const PATH = "values[0]";

/**
 * The values, types, exceptions, modules and classes of a `.cmi` file, or of the copy of one in a
 * `.cmt` or `.cmti`. Undefined for any other file. The types of OCaml 4.08 to 5.3 are known, and
 * other releases get names alone. Throws a `DecodeError` if not even those can be read.
 */
export function signatureOf(file: CamlFile): ModuleSignature | undefined {
  if (file.kind !== "interface" || file.values.length === 0) return undefined;
  const [{ value }] = file.values;
  const dialect = dialectOf(file.version);
  const widthOf = dialect?.hasShortFunctors ? countBytes : (text: string): number => text.length;
  const whole = dialect ? tryPrinting(file, dialect) : describeUnknown(file);
  const namesOnly = typeof whole === "string" ? whole : undefined;
  const { items, docs } =
    typeof whole === "string"
      ? printNames(itemsIn(value), new RecordReader([value], PATH), file.version)
      : whole;
  const note: Doc[] = namesOnly ? [`(* Only names are given: ${namesOnly}. *)`] : [];

  const toItem = ({ kind, name, doc, members }: PrintedItem): SignatureItem => ({
    kind,
    name,
    get text(): string {
      return layOut([doc], widthOf);
    },
    ...(members && { items: members.map(toItem) }),
  });
  const text = `${layOut([...note, ...docs], widthOf)}\n`;
  return { text, items: items.map(toItem), ...(namesOnly && { namesOnly }) };
}

/** The signature with its types, or why those cannot be given. */
function tryPrinting(file: Interface, dialect: Dialect): PrintedSignature | string {
  const [{ value }] = file.values;
  const reader = new RecordReader([value], PATH);
  try {
    const name = reader.text(fieldsOf(value)?.at(0));
    const imports = new Set(objectInfo(file).imports.map((each) => each.name));
    imports.delete(name);
    const scope = new Scope({ name, imports }, dialect, reader);
    return printSignature({ reader, dialect, scope }, readItems(itemsIn(value), reader, dialect));
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    if (error.code === "limit") return error.reason;
    return `the types are not laid out as in OCaml ${releaseOf(file)} (${error.reason})`;
  }
}

function describeUnknown(file: Interface): string {
  const release = releaseOf(file);
  const subject = release ? `OCaml ${release}` : `version ${String(file.version).padStart(3, "0")}`;
  return `the layout of types in ${subject} is not known`;
}

function itemsIn(nameAndSignature: Value): Value {
  return new RecordReader([], PATH).fields(nameAndSignature, 2, "a name and a signature")[1];
}

function countBytes(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : (encodeUtf8(text)?.length ?? text.length);
}
