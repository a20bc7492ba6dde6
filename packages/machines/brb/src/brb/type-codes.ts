import type { PathStep, Reader, Writer } from "@vm/binary";
import { joinType, MAX_POINTER_DEPTH, splitType } from "../bril/types.js";
import type { BrbType } from "./model.js";
import { FIELD_SIZE, NONE } from "./opcodes.js";

/** A type's code is its pointer depth times four, plus its base's index here. */
const BASES = ["int", "bool", "float", "void"];

export function readType(reader: Reader, name?: PathStep): BrbType {
  const code = reader.u16(name);
  if (code === NONE) return "any";
  const depth = Math.floor(code / BASES.length);
  if (depth > MAX_POINTER_DEPTH) {
    const reason = `the type has ${depth} pointers, and the limit is ${MAX_POINTER_DEPTH}`;
    reader.fail("limit", reason, reader.offset - FIELD_SIZE, name);
  }
  return joinType(BASES[code % BASES.length], depth) as BrbType;
}

export function writeType(writer: Writer, type: BrbType | undefined, name?: PathStep): void {
  if (type === "any") return writer.u16(NONE);
  const { base, depth } = splitType(String(type));
  if (!BASES.includes(base) || depth > MAX_POINTER_DEPTH) {
    writer.expected("int, bool, float, void or a ptr<…> to one", type, name);
  }
  writer.u16(depth * BASES.length + BASES.indexOf(base));
}
