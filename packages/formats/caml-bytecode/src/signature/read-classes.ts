import type { Value } from "@vm/caml-marshal";
import { tagOf } from "../records.js";
import type { ClassBody, ClassDeclaration, ClassType, Member } from "./items.js";
import { bodyOf } from "./items.js";
import { readParameters, type Source } from "./read-declarations.js";
import { identityOf } from "./types.js";

/** The type checker gives this method to a class, so that its type stays open. */
const DUMMY_METHOD = "*dummy method*";

export function readClass(source: Source, value: Value): ClassDeclaration {
  const [parameters, type, , creator, variances] = source.reader.fields(value, 5, "a class");
  return {
    kind: "class",
    parameters: readParameters(source, parameters, variances),
    type: readClassType(source, type),
    isVirtual: creator === 0,
  };
}

export function readClassTypeDeclaration(source: Source, value: Value): ClassDeclaration {
  const fields = source.reader.fields(value, 5, "a class type");
  const parameters = readParameters(source, fields[0], fields[source.dialect.hasHashType ? 4 : 3]);
  const type = readClassType(source, fields[1]);
  const { variables, methods } = bodyOf(type);
  const isVirtual = [...variables, ...methods].some((member) => member.isVirtual);
  return { kind: "class type", parameters, type, isVirtual };
}

function readClassType(source: Source, value: Value): ClassType {
  const { reader, types } = source;
  return reader.nested((): ClassType => {
    const tag = tagOf(value);
    const [first, second, third] = reader.fields(value, tag === 1 ? 1 : 3, "a class's type");
    if (tag === 1) return readBody(source, first);
    const inner = readClassType(source, third);
    if (tag === 0) return { kind: "named", ...types.instance(first, second), expansion: inner };
    if (tag !== 2) reader.expected("a class's type");
    return { kind: "arrow", label: types.label(first), from: types.type(second), to: inner };
  });
}

function readBody(source: Source, value: Value): ClassBody {
  const { reader, types, dialect } = source;
  const fields = reader.fields(value, 4, "a class's signature");
  if (dialect.hasAbstractTypeNodes) {
    const [, row, variables, methods] = fields;
    return {
      kind: "object",
      self: types.type(row),
      variables: readMembers(source, variables, "mutable"),
      methods: readMembers(source, methods, "private"),
    };
  }
  const self = types.type(fields[0]);
  if (self.kind !== "object") return reader.expected("an object type for self");
  const concrete = new Set(reader.entries(fields[2], 1).map(([name]) => reader.text(name)));
  reader.spend(self.methods.length);
  return {
    kind: "object",
    self: identityOf(self),
    variables: readMembers(source, fields[1], "mutable"),
    methods: self.methods
      .filter(({ name }) => name !== DUMMY_METHOD)
      .map(({ name, type, isPrivate }) => ({
        name,
        type,
        modifier: isPrivate ? "private" : undefined,
        isVirtual: !concrete.has(name),
      })),
  };
}

/** A table of variables, each of which may be mutable, or of methods, each of which may be private. */
function readMembers(
  { reader, types }: Source,
  table: Value,
  modifier: Member["modifier"],
): Member[] {
  return reader.entries(table, 2).map(([name, member]) => {
    const [mark, virtuality, type] = reader.fields(member, 3, "a member of a class");
    return {
      name: reader.text(name),
      type: types.type(type),
      modifier: mark === 0 ? undefined : modifier,
      isVirtual: reader.choice(virtuality, [true, false]),
    };
  });
}
