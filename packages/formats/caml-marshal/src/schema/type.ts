import type { BigarrayKind, CustomCodec } from "../model.js";

/** An OCaml type, whose values are `Plain` in JavaScript. `schemaOf` and the functions of `t` make one. */
export interface Schema<Plain = unknown> {
  /** The type as OCaml spells it, which errors show. */
  readonly name: string;
  /** Never present. It carries the type of the values, for {@link Infer}. */
  readonly plain?: Plain;
}

/** The TypeScript type of a schema's values. */
export type Infer<S> = S extends Schema<infer Plain> ? Plain : never;

/** A functor's `compare`, on plain values. `"structural"` is OCaml's own polymorphic one. */
export type Order<Key = never> = "structural" | ((left: Key, right: Key) => number);

/** A functor's `hash`, on plain values. `"structural"` is `Hashtbl.hash`. */
export type Hash<Key = never> = "structural" | ((key: Key) => number);

export interface Field {
  name: string;
  type: Type;
}

/** A constructor that has arguments. */
export interface Constructor {
  name: string;
  args: Type[];
  /** Whether its one argument is a record whose fields are in the constructor's own block. */
  isInline: boolean;
}

/** A case of a polymorphic variant. */
export interface Case {
  name: string;
  hash: number;
  argument: Type | undefined;
}

interface Table {
  kind: "hashtbl";
  key: Type;
  item: Type;
  hash: Hash | undefined;
  /** Whether a functor was given the keys' `equal`, which may tell apart what looks the same. */
  hasOwnEquality: boolean;
  /** Whether its plain value is an array of all the bindings, and not a `Map`. */
  keepsShadowed: boolean;
}

/** How values of a type lie in OCaml's memory, and what they are in JavaScript. */
export type Shape =
  | { kind: "char" | "bool" | "unit" | "float" | "bytes" | "any" }
  | { kind: "int32" | "int64" | "nativeint" | "zarith" }
  /** With `isTotal`, what a number or a string cannot hold is a bigint or bytes, and not refused. */
  | { kind: "int" | "string"; isTotal: boolean }
  | { kind: "option" | "list" | "array" | "queue" | "stack" | "lazy"; item: Type }
  | { kind: "tuple"; items: Type[] }
  | { kind: "record"; fields: Field[]; isFlat: boolean }
  /** Each of the two lists is in the order of its tags. */
  | { kind: "variant"; constants: string[]; constructors: Constructor[] }
  | { kind: "polymorphic"; cases: Case[] }
  /** A record of one field, or a variant of one constructor, that has no block of its own. */
  | { kind: "unboxed"; name: string; isRecord: boolean; item: Type }
  | Table
  | { kind: "map"; key: Type; item: Type; order: Order | undefined }
  | { kind: "set"; key: Type; order: Order | undefined }
  | { kind: "bigarray"; element: BigarrayKind; layout: "c" | "fortran"; rank: number | undefined }
  | { kind: "custom"; codec: CustomCodec };

/** The shape of one kind. */
export type ShapeOf<Kind extends Shape["kind"]> = Shape & { kind: Kind };

/** The names of nested types would otherwise double in length at each level. */
const LONGEST_NAME = 120;

/** What a {@link Schema} is inside. Its shape is found when it is first needed, so it can recur. */
export class Type implements Schema<never> {
  readonly name: string;
  /** What the toplevel prints before its constructors and its first field, such as `Scene.`. */
  qualifier = "";
  /** Whether its shape is being found just now. */
  isPending = false;
  #shape: Shape | (() => Shape);

  constructor(name: string, shape: Shape | (() => Shape)) {
    this.name = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
    this.#shape = shape;
  }

  get shape(): Shape {
    if (typeof this.#shape !== "function") return this.#shape;
    this.isPending = true;
    try {
      return (this.#shape = this.#shape());
    } finally {
      this.isPending = false;
    }
  }
}

export function typeOf(schema: Schema): Type {
  const given: unknown = schema;
  if (typeof given === "object" && given !== null && "shape" in given) return given as Type;
  throw new TypeError("expected a schema, as schemaOf and the functions of t make them");
}

/** The name of a type with parameters, such as `(string, int) Hashtbl.t`. */
export function applied(name: string, args: readonly Schema[]): string {
  if (args.length === 0) return name;
  if (args.length === 1) return `${operand(args[0])} ${name}`;
  return `(${args.map((type) => type.name).join(", ")}) ${name}`;
}

export function tupleOf(items: Type[]): Type {
  return new Type(items.map(operand).join(" * "), { kind: "tuple", items });
}

/** A tuple needs brackets inside another type. */
function operand(schema: Schema): string {
  const outermost = schema.name.replace(/[([{].*[)\]}]/, "");
  return outermost.includes(" * ") ? `(${schema.name})` : schema.name;
}

/** The types directly inside one. */
export function partsOf({ shape }: Type): Type[] {
  switch (shape.kind) {
    case "tuple":
      return shape.items;
    case "record":
      return shape.fields.map((field) => field.type);
    case "variant":
      return shape.constructors.flatMap((constructor) => constructor.args);
    case "polymorphic":
      return shape.cases.flatMap((entry) => entry.argument ?? []);
    default:
      return [...("key" in shape ? [shape.key] : []), ...("item" in shape ? [shape.item] : [])];
  }
}

/** A type and all that it leads to. */
export function reachableFrom(root: Type): Set<Type> {
  const all = new Set([root]);
  for (const type of all) for (const part of partsOf(type)) all.add(part);
  return all;
}

/** Whether a value is a `float` in memory, so that OCaml stores an array of them flat. */
export function isFloat(type: Type): boolean {
  // A type that is needed for its own shape has itself inside it, which no float has.
  if (type.isPending) return false;
  const { shape } = type;
  return shape.kind === "unboxed" ? isFloat(shape.item) : shape.kind === "float";
}

/** Whether `null` is one of a type's plain values, so that it cannot also stand for `None`. */
export function isNullable({ shape }: Type): boolean {
  if (shape.kind === "lazy") return isNullable(shape.item);
  return shape.kind === "option" || shape.kind === "unit";
}

/** The fields of a constructor's inline record. */
export function inlineFieldsOf({ args }: Constructor): Field[] {
  return (args[0].shape as ShapeOf<"record">).fields;
}

/** A constructor with arguments, as a plain value. */
export interface Tagged<Tag extends string = string, Args extends unknown[] = unknown[]> {
  /** The constructor's name. */
  tag: Tag;
  /** Its arguments. */
  args: Args;
}

/** The codecs of the custom blocks that a type leads to. */
export function codecsOf(root: Type): CustomCodec[] {
  return [...reachableFrom(root)].flatMap(({ shape }) => ("codec" in shape ? shape.codec : []));
}
