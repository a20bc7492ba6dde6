import * as java from "@vm/java-class";
import { AttributeFlags, DEFINED_FLAGS } from "../flags.js";
import type { Attribute, JeffClass } from "../model/index.js";

/** Two bytes, high first: the access flags that JEFF lacks, such as `enum` and `bridge`. */
const FLAGS = "vm.Flags";
/** A class file without code, which holds a class's attributes and those of its members. */
const REFLECTION = "vm.Reflection";

/** Java 5, which needs no stack maps. */
export const CLASS_VERSION = { majorVersion: 49, minorVersion: 0 };

/** The attributes that a running program can see. */
const VISIBLE = new Set<java.Attribute["kind"]>([
  "AnnotationDefault",
  "EnclosingMethod",
  "Exceptions",
  "InnerClasses",
  "MethodParameters",
  "RuntimeVisibleAnnotations",
  "RuntimeVisibleParameterAnnotations",
  "RuntimeVisibleTypeAnnotations",
  "Signature",
]);

type Owner = keyof typeof DEFINED_FLAGS;

interface Flagged<Item> {
  accessFlags: number;
  attributes: Item[];
}

/** Keeps the flags that JEFF has, and moves the others to an attribute. */
export function splitFlags(holder: Flagged<java.Attribute>, owner: Owner): Flagged<Attribute> {
  const synthetic = java.findAttribute(holder, "Synthetic") ? java.AccessFlags.synthetic : 0;
  const extra = (holder.accessFlags | synthetic) & ~DEFINED_FLAGS[owner];
  const data = Uint8Array.of(extra >> 8, extra & 0xff);
  return {
    accessFlags: holder.accessFlags & DEFINED_FLAGS[owner],
    attributes: extra ? [{ name: FLAGS, flags: AttributeFlags.constantLength, data }] : [],
  };
}

/** The inverse of {@link splitFlags}. */
export function joinFlags({ accessFlags, attributes }: Flagged<Attribute>): number {
  const data = attributes.find(({ name }) => name === FLAGS)?.data;
  return data?.length === 2 ? accessFlags | (data[0] << 8) | data[1] : accessFlags;
}

/** What reflection sees of a class beyond its members, as one attribute or none. */
export function packReflection(file: java.ClassFile): Attribute[] {
  const reduce = (members: java.Member[]): java.Member[] =>
    members
      .map((member) => ({ ...member, accessFlags: 0, attributes: visible(member, file.name) }))
      .filter(({ attributes }) => attributes.length > 0);
  const parts = {
    fields: reduce(file.fields),
    methods: reduce(file.methods),
    attributes: visible(file, file.name),
  };
  if (Object.values(parts).every((list) => list.length === 0)) return [];
  const outline = { ...CLASS_VERSION, accessFlags: 0, name: "", superclass: null, interfaces: [] };
  const data = java.encode({ ...outline, ...parts, constantPool: [] });
  return [{ name: REFLECTION, flags: 0, data }];
}

/** The first `vm.Flags` or `vm.Reflection` of a class and its members that cannot be read. */
export function findDamagedExtra(model: JeffClass): { path: string; reason: string } | undefined {
  const holders: [string, Flagged<Attribute>][] = [["", model]];
  model.fields.forEach((field, at) => holders.push([`fields[${at}].`, field]));
  model.methods.forEach((method, at) => holders.push([`methods[${at}].`, method]));
  for (const [prefix, holder] of holders) {
    for (const [at, attribute] of holder.attributes.entries()) {
      const damage = damageOf(attribute, holder === model);
      if (damage === undefined) continue;
      return {
        path: `${prefix}attributes[${at}]`,
        reason: `${attribute.name} is damaged: ${damage}`,
      };
    }
  }
  return undefined;
}

function damageOf({ name, data }: Attribute, isOfClass: boolean): string | undefined {
  if (name === FLAGS && data.length !== 2) return `expected 2 bytes, found ${data.length}`;
  if (name !== REFLECTION || !isOfClass) return undefined;
  const warnings: java.DecodeError[] = [];
  try {
    java.decode(data, { warnings });
    return warnings.at(0)?.message;
  } catch (error) {
    if (error instanceof java.DecodeError) return error.message;
    throw error;
  }
}

/** The inverse of {@link packReflection}. */
export function unpackReflection(model: JeffClass): java.ClassFile | undefined {
  const data = model.attributes.find(({ name }) => name === REFLECTION)?.data;
  return data && java.decode(data);
}

/** The attributes that reflection sees, without the nested classes of other classes. */
export function visible(
  holder: { attributes: java.Attribute[] } | undefined,
  className: string,
): java.Attribute[] {
  return (holder?.attributes ?? []).flatMap((attribute): java.Attribute[] => {
    if (attribute.kind !== "InnerClasses") return VISIBLE.has(attribute.kind) ? [attribute] : [];
    const classes = attribute.classes.filter(
      ({ name, outer }) => name === className || outer === className || outer === null,
    );
    return classes.length > 0 ? [{ ...attribute, classes }] : [];
  });
}
