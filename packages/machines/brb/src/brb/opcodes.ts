import { paddingFor } from "@vm/binary";

/** What a field of an instruction holds. Each is 16 bits unless its name says otherwise. */
export type Field =
  | "dest"
  | "optionalDest"
  | "arg"
  | "optionalArg"
  | "target"
  | "type"
  | "argType"
  | "function"
  /** How many times the repeated fields occur. */
  | "count"
  | "value32"
  | "value64"
  /** Unused, and usually 0xFFFF. */
  | "blank"
  /** Unused, and usually zero. */
  | "zero";

/** How an operation is encoded. Zeros fill its last word. */
export interface Layout {
  opcode: number;
  /** The fields after the opcode. */
  fields: readonly Field[];
  repeated: readonly Field[];
}

function layout(opcode: number, fields: Field[], repeated: Field[] = []): Layout {
  return { opcode, fields, repeated };
}

const UNARY: Field[] = ["dest", "arg", "blank"];
const BINARY: Field[] = ["dest", "arg", "arg"];

export const LAYOUTS = {
  const: layout(1, ["dest", "value32"]),
  add: layout(2, BINARY),
  mul: layout(3, BINARY),
  sub: layout(4, BINARY),
  div: layout(5, BINARY),
  eq: layout(6, BINARY),
  lt: layout(7, BINARY),
  gt: layout(8, BINARY),
  le: layout(9, BINARY),
  ge: layout(10, BINARY),
  not: layout(11, UNARY),
  and: layout(12, BINARY),
  or: layout(13, BINARY),
  jmp: layout(14, ["target", "zero", "zero"]),
  br: layout(15, ["arg", "target", "target"]),
  call: layout(16, ["optionalDest", "count", "function"], ["arg"]),
  ret: layout(17, ["blank", "optionalArg", "blank"]),
  print: layout(18, ["count"], ["argType", "arg"]),
  lconst: layout(19, ["dest", "type", "zero", "value64"]),
  nop: layout(20, ["blank", "blank", "blank"]),
  id: layout(21, ["dest", "arg", "type"]),
  phi: layout(22, ["dest", "count", "zero"], ["target", "arg"]),
  alloc: layout(23, UNARY),
  free: layout(24, ["blank", "arg", "blank"]),
  store: layout(25, ["blank", "arg", "arg"]),
  load: layout(26, UNARY),
  ptradd: layout(27, BINARY),
  fadd: layout(28, BINARY),
  fmul: layout(29, BINARY),
  fsub: layout(30, BINARY),
  fdiv: layout(31, BINARY),
  feq: layout(32, BINARY),
  flt: layout(33, BINARY),
  fle: layout(34, BINARY),
  fgt: layout(35, BINARY),
  fge: layout(36, BINARY),
};

/**
 * The operations that BRB has an opcode for.
 * @useDeclaredType
 */
export type BrbOperationName = keyof typeof LAYOUTS;

/** The operations' names, in the order of their opcodes, which start at 1. */
export const OPERATION_NAMES = /* @__PURE__ */ Object.keys(LAYOUTS) as BrbOperationName[];

export const WORD_SIZE = 8;
export const FIELD_SIZE = 2;
/** The top bit of the opcode's field. */
export const LABELLED = 0x8000;
/** In place of a temp, a type or an opcode. */
export const NONE = 0xffff;
/** Temps, labels and functions are numbered in 16 bits, and one value means "none". */
export const MAX_COUNT = 0xffff;
export const END_OF_NAME = 0x0a;

/** The fields after the first ones: the repeated fields `count` times, then the filler. */
export function extensionFields({ fields, repeated }: Layout, count: number): Field[] {
  if (repeated.length === 0) return [];
  const length = count * repeated.length;
  const filler = paddingFor(1 + fields.length + length, WORD_SIZE / FIELD_SIZE);
  return Array.from({ length: length + filler }, (_, index) =>
    index < length ? repeated[index % repeated.length] : "zero",
  );
}

/** How many words an instruction takes. */
export function countWords({ fields, repeated }: Layout, count: number): number {
  if (fields.includes("value64")) return 2;
  return Math.ceil(((1 + fields.length + count * repeated.length) * FIELD_SIZE) / WORD_SIZE);
}
