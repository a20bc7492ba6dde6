import { toHex } from "@vm/binary";
import { fieldsOf, type Value } from "@vm/caml-marshal";
import { recordsOf } from "./archive.js";
import type { Archive, CamlFile, Executable, Interface } from "./model.js";
import { findSection, firstText } from "./queries.js";
import { RecordReader } from "./records.js";

/** An interface that something was compiled against. */
export interface ImportedInterface {
  /** The module's name. */
  name: string;
  /** The digest of its `.cmi`, in hexadecimal. Absent if only a module alias names it. */
  digest?: string;
}

/** What the linker knows of one compiled module. */
export interface UnitInfo {
  /** The module's name. */
  name: string;
  /** The interfaces that it was compiled against, with its own. */
  imports: ImportedInterface[];
  /** The modules that must be linked before it even if its code does not use them. From 4.04. */
  requiredGlobals: string[];
  /** The C functions that it declares. `ocamlobjinfo` calls a unit that has any unsafe. */
  primitives: string[];
  /** Whether it is linked even if nothing uses it, as after `-linkall`. */
  isAlwaysLinked: boolean;
}

/** What a file needs from others. {@link objectInfo} returns it. What a file lacks is empty. */
export interface ObjectInfo {
  /** The units of a `.cmo` or `.cma` file. */
  units: UnitInfo[];
  /** The interfaces that the file or any of its units was compiled against, each once. */
  imports: ImportedInterface[];
  /** The C functions that an executable needs of its runtime, or that any unit declares. */
  primitives: string[];
  /** The shared C libraries that `ocamlrun` loads for an executable, or for a library's user. */
  dlls: string[];
  /** The folders in which an executable looks for them. */
  dllPaths: string[];
  /** A library's C objects and `-l` flags, for linking a custom runtime. */
  cObjects: string[];
  /** A library's options for the C compiler. */
  cOptions: string[];
  /** Whether a library needs a custom runtime, as after `-custom`. */
  isCustom: boolean;
}

/** The fields of a unit's record that are read here. The last ones count from its end. */
enum UnitField {
  Name = 0,
  Imports = 4,
  RequiredGlobals = 5,
  Primitives = -4,
  ForceLink = -3,
}

/** A unit's record has one field more from OCaml 4.04, for its required globals. */
const UNIT_SIZES = [9, 10];
const LIBRARY_SIZE = 5;
const TREE_IMPORTS = 10;
const DIGEST_SIZE = 16;

/**
 * What `ocamlobjinfo` says of a file: its units, the interfaces that they import, their primitives
 * and C libraries. Throws a `DecodeError` if the compiler's records have an unknown shape.
 */
export function objectInfo(file: CamlFile): ObjectInfo {
  const nothing = { units: [], imports: [], primitives: [], dlls: [], dllPaths: [] };
  const info: ObjectInfo = { ...nothing, cObjects: [], cOptions: [], isCustom: false };
  if (file.kind === "executable") return { ...info, ...readExecutable(file) };
  if (file.kind === "interface") return { ...info, imports: importsOfInterface(file) };
  return { ...info, ...readArchive(file) };
}

function readExecutable(file: Executable): Partial<ObjectInfo> {
  const digests = findSection(file, "CRCS")?.content.value ?? 0;
  const namesIn = (id: "PRIM" | "DLLS" | "DLPT"): string[] => [
    ...(findSection(file, id)?.names ?? []),
  ];
  return {
    imports: readImports(new RecordReader([digests], "CRCS"), digests),
    primitives: namesIn("PRIM"),
    dlls: namesIn("DLLS"),
    dllPaths: namesIn("DLPT"),
  };
}

/** A typed tree's own list is the longer, since it has what only the implementation uses. */
function importsOfInterface({ values, tree }: Interface): ImportedInterface[] {
  const list = tree ? fieldsOf(tree.content.value)?.at(TREE_IMPORTS) : values.at(1)?.value;
  const reader = new RecordReader([list ?? 0], tree ? "tree.content" : "values[1]");
  return readImports(reader, list ?? reader.expected("a list of imports"));
}

function readArchive(file: Archive): Partial<ObjectInfo> {
  const reader = new RecordReader([file.descriptor.value], "descriptor");
  const records = recordsOf(file) ?? reader.expected("the record of each unit");
  const units = records.map((record) => readUnit(reader, record));
  const imports = units.flatMap((unit) => unit.imports);
  const shared = {
    units,
    imports: [...new Map(imports.map((each) => [`${each.name} ${each.digest}`, each])).values()],
    primitives: [...new Set(units.flatMap((unit) => unit.primitives))],
  };
  if (file.kind === "object") return shared;
  const [, custom, ...lists] = reader.fields(file.descriptor.value, LIBRARY_SIZE, "a library");
  // The compiler keeps each of these in the reverse of the command line's order.
  const [cObjects, cOptions, dlls] = lists
    .slice(0, 3)
    .map((list) => reader.list(list, (item) => reader.text(item)).reverse());
  return { ...shared, dlls, cObjects, cOptions, isCustom: reader.flag(custom) };
}

function readUnit(reader: RecordReader, record: Value[]): UnitInfo {
  if (!UNIT_SIZES.includes(record.length))
    reader.expected(`a unit of ${UNIT_SIZES.join(" or ")} fields, but found ${record.length}`);
  const field = (index: UnitField): Value => record.at(index) ?? 0;
  const required = record.length === UNIT_SIZES[0] ? 0 : field(UnitField.RequiredGlobals);
  return {
    name: reader.text(field(UnitField.Name)),
    imports: readImports(reader, field(UnitField.Imports)),
    requiredGlobals: reader.list(required, (global) =>
      reader.spendOn(firstText(global) ?? reader.expected("the name of a global")),
    ),
    primitives: reader.list(field(UnitField.Primitives), (name) => reader.text(name)),
    isAlwaysLinked: reader.flag(field(UnitField.ForceLink)),
  };
}

function readImports(reader: RecordReader, list: Value): ImportedInterface[] {
  return reader.list(list, (pair) => {
    const [name, digest] = reader.fields(pair, 2, "a name and a digest");
    if (digest === 0) return { name: reader.text(name) };
    // Before OCaml 4.02 the digest is not optional.
    const bytes = reader.bytes(fieldsOf(digest)?.at(0) ?? digest);
    if (bytes.length !== DIGEST_SIZE) reader.expected(`a digest of ${DIGEST_SIZE} bytes`);
    return { name: reader.text(name), digest: toHex(bytes) };
  });
}
