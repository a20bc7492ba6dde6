import { encodeLatin1, paddingFor, type Writer } from "@vm/binary";
import { MAX_DEPTH } from "../limits.js";
import type { Field, ScalarType, Type, Value } from "../model.js";

/** The names of the types. A type's code in the table of contents is its index here. */
export const TYPE_NAMES = [
  "void",
  "ubyte",
  "sbyte",
  "uword",
  "sword",
  "ulong",
  "slong",
  "array",
  "cluster",
  "mutex",
  "float",
] as const;

/** The bytes that a scalar takes, and the method of a reader or writer for them. */
export const SCALARS = {
  void: { size: 0, access: undefined },
  ubyte: { size: 1, access: "u8" },
  sbyte: { size: 1, access: "i8" },
  uword: { size: 2, access: "u16" },
  sword: { size: 2, access: "i16" },
  ulong: { size: 4, access: "u32" },
  slong: { size: 4, access: "i32" },
  mutex: { size: 4, access: "u32" },
  float: { size: 4, access: "f32" },
} as const satisfies Record<ScalarType, unknown>;

/** An array's place holds the index of its dope vector. */
export const ARRAY_SIZE = 2;
/** The bytes of a dope vector. */
export const DOPE_VECTOR_SIZE = 10;
export const FREE_MUTEX = 0xffffffff;
/** The flag of a record whose default is zero, and is not stored. */
export const IS_ZERO = 1;

/** A record of the table of contents, with those that belong to it. */
export interface Item {
  /** The record's index in the table, by which instructions refer to it. */
  id: number;
  /** The record's type. */
  kind: (typeof TYPE_NAMES)[number];
  /** The variable's name. An array's element has none, since no instruction can name it. */
  name?: string;
  /** A cluster's fields, or the one element type of an array. */
  parts: Item[];
}

/** A value with its text spelt out as bytes, and nothing left to a default. */
export type PlainValue = number | PlainValue[];

/** Numbers the records of some variables. Returns the variables' own, and all by their ids. */
export function itemsOf(writer: Writer, variables: Field[]): { roots: Item[]; all: Item[] } {
  const all: Item[] = [];

  function add(type: Type, name: string | undefined, depth: number): Item {
    if (depth > MAX_DEPTH) writer.fail(`types nest at most ${MAX_DEPTH} deep`);
    const kind = typeof type === "string" ? type : "array" in type ? "array" : "cluster";
    if (typeof type === "string" && !Object.hasOwn(SCALARS, type)) writer.expected("a type", type);
    const item: Item = { id: all.length, kind, name, parts: [] };
    all.push(item);
    if (typeof type === "string") return item;
    item.parts =
      "array" in type
        ? [add(type.array, undefined, depth + 1)]
        : type.cluster.map((field, index) =>
            add(field.type, name && `${name}.${field.name ?? index}`, depth + 1),
          );
    return item;
  }

  const roots: Item[] = [];
  writer.list("dataspace", variables, (_, { name, type }) => {
    roots.push(add(type, name ?? `v${all.length}`, 0));
  });
  return { roots, all };
}

/** Checks a value's shape against its type, and fills in what it leaves out. */
export function plainValue(writer: Writer, item: Item, value: Value | undefined): PlainValue {
  const { kind, parts } = item;
  if (kind !== "array" && kind !== "cluster") {
    if (value === undefined) return kind === "mutex" ? FREE_MUTEX : 0;
    return typeof value === "number" ? value : writer.expected("a number", value);
  }
  if (typeof value === "string" && kind === "array") {
    const bytes = encodeLatin1(`${value}\0`) ?? writer.expected("Latin-1 text", value);
    return Array.from(bytes, (byte) => plainValue(writer, parts[0], byte));
  }
  const values = value ?? [];
  if (!Array.isArray(values)) writer.expected("a list", values);
  if (kind === "array") return values.map((each) => plainValue(writer, parts[0], each));
  if (values.length > parts.length) writer.expected(`${parts.length} fields`, values.length);
  return parts.map((part, index) => plainValue(writer, part, values.at(index)));
}

/** Gives items offsets from 0, each aligned to its size. Returns their size, and largest alignment. */
export function arrange(items: Item[], offsets?: number[]): { size: number; alignment: number } {
  let size = 0;
  let alignment = 1;
  const place = ({ id, kind, parts }: Item): void => {
    if (kind === "cluster") return parts.forEach(place);
    const own = kind === "array" ? ARRAY_SIZE : SCALARS[kind].size;
    size += paddingFor(size, own || 1);
    if (offsets) offsets[id] = size;
    size += own;
    alignment = Math.max(alignment, own);
  };
  items.forEach(place);
  return { size, alignment };
}

/** The bytes that each element of an array takes. */
export function elementSize(array: Item): number {
  const { size, alignment } = arrange(array.parts);
  return size + paddingFor(size, alignment);
}
