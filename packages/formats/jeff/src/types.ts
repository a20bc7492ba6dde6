import { formatDescriptor, type FieldType } from "@vm/java-class";
import type { Spelling } from "./model/index.js";

/** A type as JEFF stores it. */
export interface Type {
  /** The letter of its elements in a descriptor: `L` for a class, `V` for `void`. */
  letter: string;
  dimensions: number;
  className?: string;
}

/** The letter for each low nibble of a VMTYPE. */
const LETTERS = "VSIJBCFDZ?L";
const SIZE_BITS = 0x03;
const TWO_CELL = 0x10;
const REF = 0x20;
const MONO = 0x40;
export const MULTI = 0x80;
const REFERENCE_SIZE = 4;

export const VOID: Type = { letter: "V", dimensions: 0 };

/** Undefined for an array that states its size, as in the class files of 1995. */
export function flatten(type: FieldType | null): Type | undefined {
  let dimensions = 0;
  for (; type?.kind === "array"; type = type.element, dimensions++) {
    if (type.size !== undefined) return undefined;
  }
  if (type?.kind === "class") return { letter: "L", dimensions, className: type.name };
  return { letter: type ? formatDescriptor(type) : "V", dimensions };
}

export function descriptorOf({ letter, dimensions, className }: Type): string {
  return "[".repeat(dimensions) + (className === undefined ? letter : `L${className};`);
}

/** The choice that a type has, if it has two codes. */
export function spellingOf({ letter, dimensions }: Type): keyof Spelling | undefined {
  if (dimensions > 1) return "bareMultiArrays";
  return dimensions === 0 && letter === "L" ? "bareReferences" : undefined;
}

/** A bare code is that of the summary table, which for some types lacks the flag of a reference. */
export function typeCode({ letter, dimensions }: Type, isBare: boolean): number {
  const nibble = LETTERS.indexOf(letter);
  if (dimensions > 1) return nibble | MULTI | (isBare ? 0 : REF);
  if (dimensions === 1) return nibble | MONO | REF;
  if (letter === "L") return nibble | (isBare ? 0 : REF);
  return nibble | (letter === "J" || letter === "D" ? TWO_CELL : 0);
}

/** The type of a code, with 2 for any number of dimensions above 1. */
export function parseTypeCode(code: number): Type | undefined {
  const letter = LETTERS.at(code & 0x0f) ?? "?";
  const type = { letter, dimensions: code & MULTI ? 2 : code & MONO ? 1 : 0 };
  if (letter === "?" || (letter === "V" && type.dimensions > 0)) return undefined;
  return code === typeCode(type, false) || code === typeCode(type, true) ? type : undefined;
}

/** The bytes that a field of the type takes. */
export function sizeOf({ letter, dimensions }: Type): number {
  return dimensions > 0 ? REFERENCE_SIZE : 1 << (LETTERS.indexOf(letter) & SIZE_BITS);
}
