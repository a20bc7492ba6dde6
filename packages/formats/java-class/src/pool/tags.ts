import type { PoolEntry, ReferenceKind } from "../model/index.js";

export enum Tag {
  Utf8 = 1,
  Unicode = 2,
  Integer = 3,
  Float = 4,
  Long = 5,
  Double = 6,
  Class = 7,
  String = 8,
  Fieldref = 9,
  Methodref = 10,
  InterfaceMethodref = 11,
  NameAndType = 12,
  MethodHandle = 15,
  MethodType = 16,
  Dynamic = 17,
  InvokeDynamic = 18,
  Module = 19,
  Package = 20,
}

export type Kind = PoolEntry["kind"];

/** The kinds of entry that an index may name, with a bit for each tag. */
export type TagSet = number;

export function tagSet(...tags: Tag[]): TagSet {
  return tags.reduce((set, tag) => set | (1 << tag), 0);
}

export function hasTag(set: TagSet, tag: number): boolean {
  return (set & (1 << tag)) !== 0;
}

export const TEXT = tagSet(Tag.Utf8, Tag.Unicode);
export const CLASS = tagSet(Tag.Class);
export const NAME_AND_TYPE = tagSet(Tag.NameAndType);
export const FIELD = tagSet(Tag.Fieldref);
export const METHOD = tagSet(Tag.Methodref, Tag.InterfaceMethodref);
/** Longs and doubles take two indexes, of which the second is never used. */
export const DOUBLE_WIDTH = tagSet(Tag.Long, Tag.Double);
export const LITERAL = tagSet(Tag.Integer, Tag.Float, Tag.String) | DOUBLE_WIDTH;
export const LOADABLE = LITERAL | tagSet(Tag.Class, Tag.MethodHandle, Tag.MethodType, Tag.Dynamic);

/** A field of an entry. One that is an index has the tags that it may name. */
export type EntryField = readonly [name: string, size: number, target?: TagSet];

const NAME: EntryField = ["nameIndex", 2, TEXT];
const DESCRIPTOR: EntryField = ["descriptorIndex", 2, TEXT];
const NAME_AND_TYPE_INDEX: EntryField = ["nameAndTypeIndex", 2, NAME_AND_TYPE];
const MEMBER: EntryField[] = [["classIndex", 2, CLASS], NAME_AND_TYPE_INDEX];
const DYNAMIC: EntryField[] = [["bootstrap", 2], NAME_AND_TYPE_INDEX];

/** What follows each tag. Text goes on for as long as its `length` says. */
export const LAYOUTS: Record<Kind, readonly EntryField[]> = {
  Utf8: [["length", 2]],
  Unicode: [["length", 2]],
  Integer: [["value", 4]],
  Float: [["value", 4]],
  Long: [["value", 8]],
  Double: [["value", 8]],
  Class: [NAME],
  String: [["stringIndex", 2, TEXT]],
  Fieldref: MEMBER,
  Methodref: MEMBER,
  InterfaceMethodref: MEMBER,
  NameAndType: [NAME, DESCRIPTOR],
  MethodHandle: [
    ["referenceKind", 1],
    ["referenceIndex", 2, FIELD | METHOD],
  ],
  MethodType: [DESCRIPTOR],
  Dynamic: DYNAMIC,
  InvokeDynamic: DYNAMIC,
  Module: [NAME],
  Package: [NAME],
};

export const KINDS = Object.keys(LAYOUTS) as Kind[];
const TAGS = new Map<unknown, Tag>(KINDS.map((kind) => [kind, Tag[kind]]));

/** The tag of an entry or a constant, or 0 if it is neither. */
export function tagOf(entry: { kind: Kind } | null | undefined): number {
  const kind = entry?.kind;
  // Comparing a few names is quicker than a lookup, and these are most of a pool and of its uses.
  if (kind === "Utf8") return Tag.Utf8;
  if (kind === "Methodref") return Tag.Methodref;
  if (kind === "NameAndType") return Tag.NameAndType;
  if (kind === "Fieldref") return Tag.Fieldref;
  if (kind === "Class") return Tag.Class;
  return kind === "String" ? Tag.String : (TAGS.get(kind) ?? 0);
}

/** In the order of their numbers, from 1. */
export const REFERENCE_KINDS: readonly ReferenceKind[] = [
  "getField",
  "getStatic",
  "putField",
  "putStatic",
  "invokeVirtual",
  "invokeStatic",
  "invokeSpecial",
  "newInvokeSpecial",
  "invokeInterface",
];

export function describeTags(set: TagSet): string {
  const kinds = KINDS.filter((kind) => kind !== "Unicode" && hasTag(set, Tag[kind]));
  return `a constant of kind ${kinds.join(" or ")}`;
}

/** Why an index may not name the entry that it does, whose tag is 0 if there is none. */
export function describeMismatch(expected: TagSet, index: number, tag: number): string {
  const found = tag === 0 ? "no entry" : `of kind ${Tag[tag]}`;
  return `expected ${describeTags(expected)}, but index ${index} is ${found}`;
}
