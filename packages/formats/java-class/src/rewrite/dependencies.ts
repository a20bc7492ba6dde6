import { DecodeError, type BytesLike } from "@vm/binary";
import type { Attribute, ClassFile } from "../model/index.js";
import { resolveConstant } from "../pool/resolve.js";
import { formatSignature, parseSignature } from "../signatures.js";
import { ownCopy } from "./holders.js";
import { ClassRenamer } from "./rename-class.js";
import { Renamer } from "./renamer.js";

/** The options of {@link references}. */
export interface ReferenceOptions {
  /**
   * Whether to list the classes that `jdeps` passes over too: those that are named only in debugging
   * data, method types, the bounds of a class's type variables, an annotation's values, or
   * annotations of types or that reflection does not see. Default: false.
   */
  all?: boolean;
}

/** The other classes that a class depends on, as `jdeps` finds them, sorted and each once. */
export function references(
  source: ClassFile | BytesLike,
  options: ReferenceOptions = {},
): string[] {
  const file = ownCopy(source, { instructions: options.all ?? false });
  const found = new Set<string>();
  const names = new Renamer((name) => {
    found.add(name);
    return name;
  });

  for (const [index, entry] of file.constantPool.entries()) {
    if (entry?.kind !== "Class" && entry?.kind !== "NameAndType") continue;
    const constant = resolveConstant(file.constantPool, index);
    if (constant?.kind === "Class") names.className(constant.name);
    if (constant?.kind === "NameAndType") names.descriptor(constant.descriptor);
  }
  for (const member of [...file.fields, ...file.methods]) names.descriptor(member.descriptor);
  for (const { attributes } of [...file.fields, ...file.methods]) {
    for (const attribute of attributes) visit(attribute, names);
  }
  for (const attribute of file.attributes) {
    if (attribute.kind === "Signature") names.signature(withoutTypeParameters(attribute.signature));
    else visit(attribute, names);
  }
  if (options.all) new ClassRenamer(names, false).file(withoutTexts(file));
  found.delete(file.name);
  return [...found].sort();
}

function visit(attribute: Attribute, names: Renamer): void {
  if (attribute.kind === "Signature") names.signature(attribute.signature);
  if (attribute.kind === "RuntimeVisibleAnnotations") {
    for (const { type } of attribute.annotations) names.descriptor(type);
  }
  if (attribute.kind === "RuntimeVisibleParameterAnnotations") {
    for (const { type } of attribute.parameters.flat()) names.descriptor(type);
  }
}

function withoutTypeParameters(signature: string): string {
  try {
    return formatSignature({ ...parseSignature(signature, "class"), typeParameters: [] });
  } catch (error) {
    if (error instanceof DecodeError) return signature;
    throw error;
  }
}

/** These attributes name packages and sources. Any class in them is in the pool too. */
function withoutTexts(file: ClassFile): ClassFile {
  const kinds = ["Module", "ModulePackages", "SourceDebugExtension"];
  return { ...file, attributes: file.attributes.filter(({ kind }) => !kinds.includes(kind)) };
}
