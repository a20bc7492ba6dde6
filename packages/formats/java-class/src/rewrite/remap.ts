import { isModel, toBytes, type Bytes, type BytesLike } from "@vm/binary";
import { encode } from "../encode.js";
import { AccessFlags } from "../flags.js";
import type { ClassFile, DecodedClassFile } from "../model/index.js";
import { ownCopy } from "./holders.js";
import { opaqueAttributes, renewPool } from "./new-pool.js";
import { ClassRenamer } from "./rename-class.js";
import { Renamer } from "./renamer.js";
import { toFunction, type Renaming } from "./renaming.js";

/** The options of {@link remap}. */
export interface RemapOptions {
  /** Whether to change each string that is as a whole a class's name or a path. Default: false. */
  strings?: boolean;
  /**
   * Packages, classes, files and resource bundles that exist, as in `a/b/messages`. With `strings`,
   * one that could as well be a property or a media type changes only if it names one of these.
   */
  knownPaths?: ReadonlySet<string>;
  /** An array to fill with a sentence for each thing that may still depend on an old name. */
  warnings?: string[];
}

/** Renames classes in a class file. One that names none of them keeps its bytes. */
export function remap(bytes: BytesLike, renaming: Renaming, options?: RemapOptions): Bytes;
/**
 * A copy of a class in which classes have other names, wherever they are declared or used, and in
 * whose pool the old names are gone. The names of members and of modules stay.
 */
export function remap(
  file: ClassFile,
  renaming: Renaming,
  options?: RemapOptions,
): DecodedClassFile;
export function remap(
  source: ClassFile | BytesLike,
  renaming: Renaming,
  options: RemapOptions = {},
): ClassFile | Bytes {
  const file = ownCopy(source);
  const oldName = file.name;
  const names = new Renamer(toFunction(renaming), options.knownPaths);
  const renamer = new ClassRenamer(names, options.strings ?? false);
  renamer.file(file);
  // An old name may be in the pool alone, unused or for a raw attribute.
  for (const entry of file.constantPool) {
    if (names.hasChanged) break;
    if (entry?.kind === "Utf8") names.internalText(entry.value);
  }

  options.warnings?.push(...listDoubts(file, oldName, names));
  if (names.hasChanged) renewPool(file, (constant) => renamer.constant(constant));
  if (isModel(source, "methods")) return file;
  return names.hasChanged ? encode(file) : new Uint8Array(toBytes(source));
}

function listDoubts(file: ClassFile, oldName: string, names: Renamer): Set<string> {
  const doubts = new Set<string>();
  if (names.malformed.size > 0) doubts.add("a malformed generic signature is left as it is");
  if (!names.hasChanged) return doubts;
  for (const { name, damage } of opaqueAttributes(file)) {
    const attribute = `the ${damage ? "damaged" : "unknown"} attribute ${name}`;
    doubts.add(`${attribute} keeps its bytes, and what it may name in the pool is renamed`);
  }
  if (file.name !== oldName && file.methods.some((each) => each.accessFlags & AccessFlags.native)) {
    doubts.add("the native methods of a renamed class need new names in their library");
  }
  return doubts;
}
