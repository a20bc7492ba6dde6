import type { ConstantArray, ConstantKind } from "./model/index.js";
import type { OpName } from "./opcodes.js";

/** The parts of a constant data section with their alignments, in the order of their flags. */
export const CONSTANT_KINDS: readonly (readonly [kind: ConstantKind, size: number])[] = [
  ["double", 8],
  ["long", 8],
  ["float", 4],
  ["int", 4],
  ["short", 2],
  ["byte", 1],
  ["string", 2],
];

/** The part that each instruction loads from. */
export const LOADED_KINDS: Record<OpName<"constant">, ConstantKind> = {
  sldc: "string",
  ildc: "int",
  lldc: "long",
  fldc: "float",
  dldc: "double",
};

/** The part that holds the elements of each type of array. */
export const ELEMENT_KINDS: Record<ConstantArray["type"], ConstantKind> = {
  "[Z": "byte",
  "[B": "byte",
  "[C": "string",
  "[S": "short",
  "[I": "int",
  "[J": "long",
  "[F": "float",
  "[D": "double",
};

/** The bits of `Float.NaN` and `Double.NaN`. */
export const USUAL_NAN = { float: 0x7fc00000n, double: 0x7ff8000000000000n };
/** The bytes of a VMString before its text. */
export const STRING_PREFIX = 2;
