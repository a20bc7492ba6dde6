import type { Type } from "../model.js";
import { elementOf, membersOf } from "../types.js";
import type { FactRecord, Value } from "./contract.js";
import type { Fact } from "./facts.js";
import { conforms, itemsOf, listOf, Struct, type Cons, type Datum } from "./values.js";

/** A value for the host. The datum must be of the type. */
export function toValue(datum: Datum, type: Type): Value {
  if (type === "node") return { node: datum as number };
  if (type === "bool") return datum === 1;
  if (type === "int") return (datum as number) | 0;
  if (typeof type === "string") return datum as number | string;
  if ("list" in type) return itemsOf(datum as Cons | null).map((item) => toValue(item, type.list));
  return {
    struct: (datum as Struct).members.map((member, at) => toValue(member, type.struct[at])),
  };
}

export function toRecord(node: number, { relation, fields, count }: Fact): FactRecord {
  const values = fields.map((field, index) => toValue(field, relation.types[index]));
  return { node, predicate: relation.name, fields: values, count };
}

/** A value of the host's. Undefined if it is not of the type. */
export function fromValue(value: unknown, type: Type): Datum | undefined {
  if (type === "bool") return typeof value === "boolean" ? Number(value) : undefined;
  if (typeof value === "number" || typeof value === "string")
    return conforms(value, type) ? value : undefined;
  if (typeof value !== "object" || value === null) return undefined;
  if ("node" in value) {
    return type === "node" && typeof value.node === "number"
      ? fromValue(value.node, type)
      : undefined;
  }
  const element = elementOf(type);
  if (element) {
    const items = fromValues(value, () => element);
    return items && listOf(items);
  }
  const types = membersOf(type);
  const members =
    types && "struct" in value ? fromValues(value.struct, (at) => types.at(at)) : undefined;
  return members && members.length === types?.length ? new Struct(members) : undefined;
}

function fromValues(
  values: unknown,
  typeAt: (index: number) => Type | undefined,
): Datum[] | undefined {
  if (!Array.isArray(values)) return undefined;
  const data = Array.from(values, (value, index) => {
    const type = typeAt(index);
    return type && fromValue(value, type);
  });
  return data.every((datum) => datum !== undefined) ? data : undefined;
}
