import type { Value } from "@vm/caml-marshal";
import { LEVELS_OF_A_MODULE } from "../limits.js";
import { tagOf, type RecordReader } from "../records.js";
import type { Dialect } from "./dialect.js";
import type { Declaration, FunctorParameter, GroupPlace, Item, ModuleType } from "./items.js";
import { readOutline, type RawItem } from "./outline.js";
import { readClass, readClassTypeDeclaration } from "./read-classes.js";
import { readExtension, readType, readValue, type Source } from "./read-declarations.js";
import { TypeReader } from "./read-types.js";

/** The constructors of the compiler's `module_type`, in the order of their tags. */
export const MODULE_TYPES = ["named", "signature", "functor", "alias"] as const;

/** Reads a whole signature. A record of another shape than the dialect's gets a `DecodeError`. */
export function readItems(signature: Value, reader: RecordReader, dialect: Dialect): Item[] {
  const types = new TypeReader(reader, dialect);
  const items = readSignature({ reader, types, dialect }, signature);
  types.finish();
  return items;
}

function readSignature(source: Source, signature: Value): Item[] {
  const { reader, types } = source;
  return readOutline(signature, reader).map((item) => ({
    ...readDeclaration(source, item),
    id: types.identifier(item.fields[0]),
    place: placeOf(reader, item),
    implied: item.implied.map(({ kind, fields }) => ({ kind, id: types.identifier(fields[0]) })),
  }));
}

function readDeclaration(source: Source, item: RawItem): Declaration {
  const { reader } = source;
  const [, second, third] = item.fields;
  switch (item.kind) {
    case "value":
      return readValue(source, second);
    case "exception":
    case "extension":
      return readExtension(source, item);
    case "type":
      return readType(source, second);
    case "module":
      return {
        kind: "module",
        type: readModuleType(source, reader.fields(third, 3, "a module")[0]),
      };
    case "module type": {
      const [definition] = reader.fields(second, 3, "a module type");
      const type = reader.option(definition, (value) => readModuleType(source, value));
      return { kind: "module type", type };
    }
    case "class":
      return readClass(source, second);
    case "class type":
      return readClassTypeDeclaration(source, second);
  }
}

/** An item that can be in a group has its place as its last field but one. */
function placeOf(reader: RecordReader, { kind, fields }: RawItem): GroupPlace {
  if (kind === "value" || kind === "module type" || kind === "exception") return "none";
  const place = fields[fields.length - 2];
  return reader.choice(place, kind === "extension" ? ["first", "next"] : ["none", "first", "next"]);
}

function readModuleType(source: Source, value: Value): ModuleType {
  const { reader, types, dialect } = source;
  return reader.nested((): ModuleType => {
    const fields = reader.fields(value, 1, "the type of a module");
    const kind = MODULE_TYPES.at(tagOf(value)) ?? reader.expected("the type of a module");
    if (kind === "signature") return { kind, items: readSignature(source, fields[0]) };
    if (kind !== "functor") return { kind, path: types.path(fields[0]) };
    const parameter = dialect.hasFunctorParameters
      ? readParameter(source, fields[0])
      : readOldParameter(source, fields[0], fields[1]);
    return { kind, parameter, result: readModuleType(source, fields[fields.length - 1]) };
  }, LEVELS_OF_A_MODULE);
}

function readParameter(source: Source, value: Value): FunctorParameter | undefined {
  const { reader, types } = source;
  if (value === 0) return undefined;
  const [id, type] = reader.fields(value, 2, "the parameter of a functor");
  return {
    id: reader.option(id, (given) => types.identifier(given)),
    type: readModuleType(source, type),
  };
}

function readOldParameter(source: Source, name: Value, type: Value): FunctorParameter | undefined {
  const id = source.types.identifier(name);
  return source.reader.option(type, (given) => ({
    id: id.name === "_" ? undefined : id,
    type: readModuleType(source, given),
  }));
}
