import { fieldsOf, type Value } from "@vm/caml-marshal";
import { tagOf, type RecordReader } from "../records.js";
import type { Dialect } from "./dialect.js";
import type { Constructor, Extension, External, Field, Parameter } from "./items.js";
import type { TypeDeclaration, ValueDeclaration } from "./items.js";
import type { RawItem } from "./outline.js";
import type { TypeReader } from "./read-types.js";

/** A signature that is being read. */
export interface Source {
  reader: RecordReader;
  types: TypeReader;
  dialect: Dialect;
}

/** Some fields of the compiler's `type_declaration`. Separability moves the last two by one. */
enum TypeField {
  Parameters = 0,
  Kind = 2,
  Privacy = 3,
  Manifest = 4,
  Variances = 5,
  Attributes = 9,
  Unboxed = 11,
}

enum Variance {
  MayBePositive = 1,
  MayBeNegative = 2,
  Injective = 8,
}

export function readValue({ reader, types }: Source, value: Value): ValueDeclaration {
  const [type, kind] = reader.fields(value, 4, "a value");
  const external = reader.option(kind, (primitive) => readExternal(reader, primitive));
  return { kind: "value", type: types.type(type), external };
}

function readExternal(reader: RecordReader, value: Value): External {
  const [name, , allocates, native, args, result] = reader.fields(value, 6, "a primitive");
  const passingOf = (form: Value): External["passing"][number] =>
    form === 0
      ? undefined
      : typeof form === "object"
        ? "unboxed"
        : reader.choice(form, ["unboxed", "unboxed", "untagged"]);
  const nativeName = reader.text(native);
  return {
    names: nativeName === "" ? [reader.text(name)] : [reader.text(name), nativeName],
    allocates: reader.flag(allocates),
    passing: [...reader.list(args, passingOf), passingOf(result)],
  };
}

export function readType(source: Source, value: Value): TypeDeclaration {
  const { reader, types, dialect } = source;
  const shift = dialect.hasSeparability ? 1 : 0;
  const fields = reader.fields(value, TypeField.Unboxed + shift + 1, "the declaration of a type");
  const given = reader.list(fields[TypeField.Attributes + shift], (attribute) =>
    reader.text(fieldsOf(fieldsOf(attribute)?.at(0))?.at(0)).replace(/^ocaml\./, ""),
  );
  const attributes = ["immediate", "immediate64"]
    .filter((name) => given.includes(name))
    .slice(0, 1);
  const body = readBody(source, fields[TypeField.Kind]);
  const representation = fieldsOf(fields[TypeField.Kind])?.at(1);
  const isUnboxed = dialect.hasVariantRepresentation
    ? body.kind === "variant"
      ? representation === 1
      : tagOf(representation) === 0
    : reader.flag(reader.fields(fields[TypeField.Unboxed + shift], 2, "an unboxed status")[0]);
  return {
    kind: "type",
    parameters: readParameters(source, fields[TypeField.Parameters], fields[TypeField.Variances]),
    manifest: reader.option(fields[TypeField.Manifest], (type) => types.type(type)),
    body,
    isPrivate: readPrivacy(reader, fields[TypeField.Privacy]),
    attributes: isUnboxed ? [...attributes, "unboxed"] : attributes,
  };
}

function readBody(source: Source, kind: Value): TypeDeclaration["body"] {
  const { reader, types, dialect } = source;
  if (typeof kind === "number") {
    const kinds = ["abstract", "extensible"] as const;
    return { kind: reader.choice(kind, dialect.hasTypeOrigin ? kinds.slice(1) : kinds) };
  }
  const [list] = reader.fields(kind, 1, "the kind of a type");
  const tag = tagOf(kind) + (dialect.hasTypeOrigin ? 0 : 1);
  if (tag === 0) return { kind: "abstract" };
  if (tag === 1) return { kind: "record", fields: readFields(source, list) };
  if (tag !== 2) reader.expected("the kind of a type");
  const constructors = reader.list(list, (item) => {
    const [id, args, result] = reader.fields(item, 5, "a constructor");
    return readConstructor(source, types.identifier(id).name, args, result);
  });
  return { kind: "variant", constructors };
}

function readFields({ reader, types }: Source, list: Value): Field[] {
  return reader.list(list, (item) => {
    const [id, isMutable, type] = reader.fields(item, 5, "a field");
    const { name } = types.identifier(id);
    return { name, isMutable: reader.flag(isMutable), type: types.type(type) };
  });
}

function readConstructor(source: Source, name: string, args: Value, result: Value): Constructor {
  const { reader, types } = source;
  const [list] = reader.fields(args, 1, "the arguments of a constructor");
  return {
    name,
    ...(Array.isArray(args)
      ? { args: types.types(list) }
      : { args: [], fields: readFields(source, list) }),
    result: reader.option(result, (type) => types.type(type)),
  };
}

export function readExtension(source: Source, { kind, name, fields }: RawItem): Extension {
  const { reader, types } = source;
  const [path, parameters, args, result, privacy] = reader.fields(fields[1], 7, "an extension");
  return {
    kind: kind === "exception" ? kind : "extension",
    extended: types.instance(path, parameters),
    added: readConstructor(source, name, args, result),
    isPrivate: readPrivacy(reader, privacy),
  };
}

export function readParameters(source: Source, list: Value, variances: Value): Parameter[] {
  const { reader } = source;
  const types = source.types.types(list);
  const sets = reader.list(variances, (set) =>
    typeof set === "number" ? set : reader.expected("a variance"),
  );
  if (sets.length !== types.length) reader.expected("a variance for each parameter");
  return types.map((type, index) => ({
    type,
    mayBePositive: (sets[index] & Variance.MayBePositive) !== 0,
    mayBeNegative: (sets[index] & Variance.MayBeNegative) !== 0,
    isInjective: (sets[index] & Variance.Injective) !== 0,
  }));
}

function readPrivacy(reader: RecordReader, value: Value): boolean {
  return reader.choice(value, [true, false]);
}
