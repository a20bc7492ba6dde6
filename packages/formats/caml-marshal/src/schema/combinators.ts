import type { BigarrayKind, CustomCodec, Value } from "../model.js";
import type { Tensor } from "./bigarrays.js";
import { hashOfVariant } from "./hash.js";
import { LAST_CONSTRUCTOR_TAG } from "./tags.js";
import { applied, isFloat, tupleOf, Type, typeOf } from "./type.js";
import type { Constructor, Field, Hash, Infer, Order, Schema, Shape, Tagged } from "./type.js";

/** The plain values of each schema in a tuple or an object. */
export type InferEach<Schemas> = { -readonly [Key in keyof Schemas]: Infer<Schemas[Key]> };

/** The plain values of an `option`. Where the content can be `null` itself, `Some` is spelt out. */
export type Optional<Plain> = null extends Plain ? Tagged<"Some", [Plain]> | null : Plain | null;

/** A variant's constructors, each with its arguments or with the fields of its inline record. */
export type Constructors = Record<string, readonly Schema[] | Record<string, Schema>>;

/** The plain values of a variant. */
export type Variant<Cases extends Constructors> = {
  [Name in keyof Cases & string]: Cases[Name] extends readonly []
    ? Name
    : Cases[Name] extends readonly Schema[]
      ? { tag: Name; args: InferEach<Cases[Name]> }
      : { tag: Name; args: [InferEach<Cases[Name]>] };
}[keyof Cases & string];

/** The typed array for a kind of Bigarray. A complex element is two numbers, and a `float16` its bits. */
export interface ElementsByKind {
  /** `float32_elt` */
  float32: Float32Array;
  /** `float64_elt` */
  float64: Float64Array;
  /** `int8_signed_elt` */
  int8: Int8Array;
  /** `int8_unsigned_elt` */
  uint8: Uint8Array;
  /** `int16_signed_elt` */
  int16: Int16Array;
  /** `int16_unsigned_elt` */
  uint16: Uint16Array;
  /** `int32_elt` */
  int32: Int32Array;
  /** `int64_elt` */
  int64: BigInt64Array;
  /** `int_elt` */
  int: BigInt64Array;
  /** `nativeint_elt` */
  nativeint: BigInt64Array;
  /** `complex32_elt` */
  complex32: Float32Array;
  /** `complex64_elt` */
  complex64: Float64Array;
  /** `int8_unsigned_elt`, with `char` elements */
  char: Uint8Array;
  /** `float16_elt` */
  float16: Uint16Array;
}

/** An `int` that a number can hold. One beyond 2^53 is refused. */
export const int: Schema<number> = /* @__PURE__ */ new Type("int", { kind: "int", isTotal: false });
/** Any `int`: a bigint beyond 2^53. It is what `schemaOf` makes of `int`. */
export const int63: Schema<number | bigint> = /* @__PURE__ */ new Type("int", {
  kind: "int",
  isTotal: true,
});
/** An `int32`. */
export const int32: Schema<number> = /* @__PURE__ */ new Type("int32", { kind: "int32" });
/** An `int64`. */
export const int64: Schema<bigint> = /* @__PURE__ */ new Type("int64", { kind: "int64" });
/** A `nativeint`. */
export const nativeint: Schema<bigint> = /* @__PURE__ */ new Type("nativeint", {
  kind: "nativeint",
});
/** Zarith's `Z.t`. */
export const zarith: Schema<bigint> = /* @__PURE__ */ new Type("Z.t", { kind: "zarith" });
/** A `float`. */
export const float: Schema<number> = /* @__PURE__ */ new Type("float", { kind: "float" });
/** A `bool`. */
export const bool: Schema<boolean> = /* @__PURE__ */ new Type("bool", { kind: "bool" });
/** A `char`, as one character up to U+00FF. */
export const char: Schema<string> = /* @__PURE__ */ new Type("char", { kind: "char" });
/** The `unit`. */
export const unit: Schema<null> = /* @__PURE__ */ new Type("unit", { kind: "unit" });
/** A `string` that is UTF-8. Any other is refused. */
export const string: Schema<string> = /* @__PURE__ */ new Type("string", {
  kind: "string",
  isTotal: false,
});
/** Any `string`: bytes where it is not UTF-8. It is what `schemaOf` makes of `string`. */
export const anyString: Schema<string | Uint8Array> = /* @__PURE__ */ new Type("string", {
  kind: "string",
  isTotal: true,
});
/** `bytes`, or a `string` that holds no text. */
export const bytes: Schema<Uint8Array> = /* @__PURE__ */ new Type("bytes", { kind: "bytes" });
/** Any value, as `decode` gives it. */
export const untyped: Schema<Value> = /* @__PURE__ */ new Type("Obj.t", { kind: "any" });

function wrapper(
  kind: "option" | "list" | "array" | "queue" | "stack" | "lazy",
  name: string,
  item: Schema,
): Type {
  return new Type(applied(name, [typeOf(item)]), { kind, item: typeOf(item) });
}

/** An `option`. */
export function option<Plain>(item: Schema<Plain>): Schema<Optional<Plain>> {
  return wrapper("option", "option", item);
}

/** A `list`. */
export function list<Plain>(item: Schema<Plain>): Schema<Plain[]> {
  return wrapper("list", "list", item);
}

/** An `array`. */
export function array<Plain>(item: Schema<Plain>): Schema<Plain[]> {
  return wrapper("array", "array", item);
}

/** A `Queue.t`, from its front. */
export function queue<Plain>(item: Schema<Plain>): Schema<Plain[]> {
  return wrapper("queue", "Queue.t", item);
}

/** A `Stack.t`, from its top. */
export function stack<Plain>(item: Schema<Plain>): Schema<Plain[]> {
  return wrapper("stack", "Stack.t", item);
}

/** A `Lazy.t` that has been forced, as its result. For a type that uses itself there is {@link recursive}. */
export function forced<Plain>(item: Schema<Plain>): Schema<Plain> {
  return wrapper("lazy", "lazy_t", item);
}

/** A tuple. */
export function tuple<Items extends [Schema, Schema, ...Schema[]]>(
  ...items: Items
): Schema<InferEach<Items>> {
  if (items.length < 2) throw new TypeError("a tuple has at least two parts");
  return tupleOf(items.map(typeOf));
}

function fieldsFrom(fields: Record<string, Schema>): Field[] {
  const all = Object.entries(fields).map(([name, schema]) => ({ name, type: typeOf(schema) }));
  if (all.length === 0) throw new TypeError("a record has at least one field");
  return all;
}

function nameOfRecord(fields: Field[]): string {
  return `{ ${fields.map(({ name, type }) => `${name} : ${type.name}`).join("; ")} }`;
}

/**
 * A record, with its fields in the order of its declaration. One of floats alone is stored flat,
 * unless `isBoxed` says that OCaml could not see that, as with a parameter or an abstract type.
 */
export function record<Fields extends Record<string, Schema>>(
  fields: Fields,
  { isBoxed = false }: { isBoxed?: boolean } = {},
): Schema<InferEach<Fields>> {
  const own = fieldsFrom(fields);
  return new Type(nameOfRecord(own), () => {
    const isFlat = !isBoxed && own.every(({ type }) => isFloat(type));
    return { kind: "record", fields: own, isFlat };
  });
}

/** A variant, with its constructors in the order of its declaration. A constant one has `[]`. */
export function variant<const Cases extends Constructors>(cases: Cases): Schema<Variant<Cases>> {
  const all = Object.entries(cases).map(([name, content]): Constructor => {
    if (Array.isArray(content)) return { name, args: content.map(typeOf), isInline: false };
    if (content instanceof Type) throw new TypeError(`the arguments of ${name} belong in an array`);
    const fields = fieldsFrom(content as Record<string, Schema>);
    const inline = new Type(nameOfRecord(fields), { kind: "record", fields, isFlat: false });
    return { name, args: [inline], isInline: true };
  });
  const constants = all.filter(({ args }) => args.length === 0).map(({ name }) => name);
  const constructors = all.filter(({ args }) => args.length > 0);
  if (constructors.length > LAST_CONSTRUCTOR_TAG + 1)
    throw new TypeError(`at most ${LAST_CONSTRUCTOR_TAG + 1} constructors can have arguments`);
  return new Type(Object.keys(cases).join(" | "), { kind: "variant", constants, constructors });
}

/** A polymorphic variant. A name has no backquote, and has `[]` or its one argument. */
export function polymorphicVariant<
  const Cases extends Record<string, readonly [] | readonly [Schema]>,
>(cases: Cases): Schema<Variant<Cases>> {
  const own = Object.entries(cases).map(([name, args]: [string, readonly Schema[]]) => {
    if (!(args.length <= 1))
      throw new TypeError(`\`${name} needs an array of at most one argument`);
    return { name, hash: hashOfVariant(name), argument: args.map(typeOf).at(0) };
  });
  const name = `[ ${own.map((entry) => `\`${entry.name}`).join(" | ")} ]`;
  return new Type(name, { kind: "polymorphic", cases: own });
}

/** A record of one field, or a variant of one constructor with one argument, that is `[@@unboxed]`. */
export function unboxed<Plain>(schema: Schema<Plain>): Schema<Plain> {
  return new Type(schema.name, unboxedShape(typeOf(schema).shape));
}

function unboxedShape(shape: Shape): Shape {
  if (shape.kind === "record" && shape.fields.length === 1) {
    const [{ name, type }] = shape.fields;
    return { kind: "unboxed", name, isRecord: true, item: type };
  }
  if (shape.kind === "variant" && shape.constants.length === 0 && shape.constructors.length === 1) {
    const [{ name, args, isInline }] = shape.constructors;
    const item = isInline ? typeOf(unboxed(args[0])) : args[0];
    if (args.length === 1) return { kind: "unboxed", name, isRecord: false, item };
  }
  throw new TypeError("only one field, or one constructor of one argument, can be unboxed");
}

/**
 * A type that uses itself, or one that is defined later. `define` is called when the schema is first
 * used. TypeScript cannot infer such a type, so state it.
 */
export function recursive<Plain>(
  name: string,
  define: (self: Schema<Plain>) => Schema<Plain>,
): Schema<Plain> {
  const type: Type = new Type(name, () => typeOf(define(type)).shape);
  return type;
}

/** A `Hashtbl.t`, with its visible bindings. For one of `Hashtbl.Make`, give the functor's `hash`. */
export function hashtbl<Key, Item>(
  key: Schema<Key>,
  item: Schema<Item>,
  hash?: Hash<Key>,
): Schema<Map<Key, Item>> {
  return table(key, item, hash, false);
}

/** A `Hashtbl.t` with its shadowed bindings too. The last pair for a key is the visible one. */
export function bindings<Key, Item>(
  key: Schema<Key>,
  item: Schema<Item>,
  hash?: Hash<Key>,
): Schema<[Key, Item][]> {
  return table(key, item, hash, true);
}

function table(keys: Schema, items: Schema, hash: Hash | undefined, keepsShadowed: boolean): Type {
  const [key, item] = [typeOf(keys), typeOf(items)];
  const own = { hash: hash ?? "structural", hasOwnEquality: hash !== undefined, keepsShadowed };
  return new Type(applied("Hashtbl.t", [key, item]), { kind: "hashtbl", key, item, ...own });
}

/** A map that `Map.Make` made. Writing one needs the functor's `compare`. */
export function map<Key, Item>(
  key: Schema<Key>,
  item: Schema<Item>,
  compare?: Order<Key>,
): Schema<Map<Key, Item>> {
  const shape: Shape = { kind: "map", key: typeOf(key), item: typeOf(item), order: compare };
  return new Type(applied("Map.t", [key, item]), shape);
}

/** A set that `Set.Make` made. Writing one needs the functor's `compare`. */
export function set<Key>(key: Schema<Key>, compare?: Order<Key>): Schema<Set<Key>> {
  const shape: Shape = { kind: "set", key: typeOf(key), order: compare };
  return new Type(applied("Set.t", [key]), shape);
}

/** A `Bigarray.Array1.t`, as a typed array. */
export function array1<Kind extends BigarrayKind>(
  element: Kind,
  layout: "c" | "fortran" = "c",
): Schema<ElementsByKind[Kind]> {
  return new Type(`${element} Bigarray.Array1.t`, { kind: "bigarray", element, layout, rank: 1 });
}

/** A Bigarray of `rank` dimensions, or without that a `Genarray.t` of any number. */
export function bigarray<Kind extends BigarrayKind>(
  element: Kind,
  layout: "c" | "fortran" = "c",
  rank?: 0 | 2 | 3,
): Schema<Tensor<ElementsByKind[Kind]>> {
  const name = `${element} Bigarray.${rank === undefined ? "Genarray" : `Array${rank}`}.t`;
  return new Type(name, { kind: "bigarray", element, layout, rank });
}

/** A custom block, as what its codec reads and writes. */
export function custom<Plain>(codec: CustomCodec<Plain>): Schema<Plain> {
  return new Type(`the custom block "${codec.name}"`, { kind: "custom", codec });
}
