import { decodeLatin1 } from "@vm/binary";
import type { Program, Text, Type } from "./model.js";

/** A type as the assembler writes it, such as `[int]` or `(node, float)`. */
export function formatType(type: Type): string {
  if (typeof type === "string") return type;
  return "list" in type
    ? `[${formatType(type.list)}]`
    : `(${type.struct.map(formatType).join(", ")})`;
}

/** Text as a string. Bytes that are not UTF-8 are taken as Latin-1. */
export function textOf(text: Text): string {
  return typeof text === "string" ? text : decodeLatin1(text);
}

export function elementOf(type: Type): Type | undefined {
  return typeof type === "object" && "list" in type ? type.list : undefined;
}

export function membersOf(type: Type): Type[] | undefined {
  return typeof type === "object" && "struct" in type ? type.struct : undefined;
}

export function fieldTypes(program: Program, predicate: number): Type[] {
  return program.predicates[predicate].fields.map((index) => program.types[index]);
}
