import { isModel, toBytes, type Bytes, type BytesLike } from "@vm/binary";
import { encode } from "../encode.js";
import type { Attribute, ClassFile, DecodedClassFile } from "../model/index.js";
import { holdersOf, ownCopy } from "./holders.js";
import { constantsNamedBy, opaqueAttributes, renewPool } from "./new-pool.js";

/** What `javac -g:none` leaves out. Reflection reads `MethodParameters`, so that is not here. */
const DEBUGGING_ATTRIBUTES = [
  "SourceFile",
  "SourceDebugExtension",
  "SourceID",
  "CompilationID",
  "LineNumberTable",
  "LocalVariableTable",
  "LocalVariableTypeTable",
  "CharacterRangeTable",
];

/** The options of {@link strip}. */
export interface StripOptions {
  /** An array to fill with a sentence for each attribute that may keep a name in the pool. */
  warnings?: string[];
}

/** Drops a class file's debugging data. One that has none keeps its bytes. */
export function strip(bytes: BytesLike, options?: StripOptions): Bytes;
/** A copy of a class without its source's name, its line numbers and the names of its variables. */
export function strip(file: ClassFile, options?: StripOptions): DecodedClassFile;
export function strip(
  source: ClassFile | BytesLike,
  options: StripOptions = {},
): ClassFile | Bytes {
  const file = ownCopy(source, { except: DEBUGGING_ATTRIBUTES });
  const holders = holdersOf(file).filter(({ attributes }) => attributes.some(isDebugging));
  for (const holder of holders) {
    holder.attributes = holder.attributes.filter((attribute) => !isDebugging(attribute));
  }
  if (holders.length > 0) {
    const naming = opaqueAttributes(file).filter(
      (attribute) => constantsNamedBy(attribute, file.constantPool).size > 0,
    );
    for (const name of new Set(naming.map((attribute) => attribute.name))) {
      options.warnings?.push(`whatever the attribute ${name} may name stays in the pool`);
    }
    renewPool(file);
  }
  if (isModel(source, "methods")) return file;
  return holders.length > 0 ? encode(file) : new Uint8Array(toBytes(source));
}

export function isDebugging(attribute: Attribute): boolean {
  return DEBUGGING_ATTRIBUTES.includes(attribute.kind === "raw" ? attribute.name : attribute.kind);
}
