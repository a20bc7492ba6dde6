import type { RecordReader } from "../records.js";
import { identityOf, occursIn, pathText, visiblePartsOf, type Path, type Type } from "./types.js";

/**
 * Does to one type what the compiler does before it prints. An object type that is among its own
 * class's arguments is spelt out, and `int & int` becomes `int`.
 */
export function simplify(type: Type, reader: RecordReader): void {
  if (type.kind === "object" && occursIn(type.abbreviation?.args ?? [], type, reader))
    delete type.abbreviation;
  if (type.kind !== "variant") return;
  for (const tag of type.tags) {
    tag.args = tag.args.filter(
      (each, index, all) => all.findIndex((other) => areEqual(each, other, reader)) === index,
    );
  }
}

/** Types that are met inside themselves are taken to be equal there. */
function areEqual(a: Type, b: Type, reader: RecordReader, outer = new Map<Type, Type>()): boolean {
  reader.spend(1);
  if (identityOf(a) === identityOf(b) || outer.get(a) === b) return true;
  if (a.kind === "variable" || identityOf(a) !== a || identityOf(b) !== b) return false;
  if (reader.spendOn(headOf(a)) !== reader.spendOn(headOf(b))) return false;
  const [left, right] = [a, b].map(visiblePartsOf);
  outer.set(a, b);
  return reader.nested(
    () =>
      left.length === right.length &&
      left.every((part, index) => areEqual(part, right[index], reader, outer)),
  );
}

/** All that a type says apart from the types in it. */
function headOf(type: Type): string {
  switch (type.kind) {
    case "arrow":
      return `${type.label?.isOptional} ${type.label?.name} ->`;
    case "named":
      return keyOf(type.path);
    case "object":
      return `< ${type.methods.map(({ name }) => name).join(" ")}`;
    case "variant": {
      const tags = type.tags.map(({ name, args }) => `${name}/${args.length}`);
      return `[ ${tags.join(" ")} ${type.abbreviation ? keyOf(type.abbreviation.path) : ""}`;
    }
    case "package":
      return `module ${keyOf(type.path)} ${type.constraints.map(([name]) => name).join(" ")}`;
    default:
      return type.kind;
  }
}

function keyOf(path: Path): string {
  return pathText(path, ({ key }) => key);
}
