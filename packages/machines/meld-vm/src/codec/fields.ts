import { decodeUtf8, type PathStep, type Reader, type Writer } from "@vm/binary";
import { checkIndex } from "../check.js";
import { MAX_NESTING } from "../limits.js";
import type { Float, Text, Type } from "../model.js";

// The small structures of the format, each with its reader beside its writer.

export const MAGIC = "meld fil";
export const VERSION = { major: 0, minor: 11 } as const;
/** The sizes of the zero-padded fields. */
export const Size = {
  Name: 32,
  Hint: 32,
  ExternalName: 256,
  ExternalFile: 1024,
  Pointer: 8,
} as const;
export const PriorityKind = { None: 0, Initial: 2, Data: 3 } as const;
/** The type byte of an initial priority, which is always a float. */
export const PRIORITY_TYPE = 1;
export const AGGREGATE_FLAG = 0x01;
export const LAST_AGGREGATE_FIELD = 15;

const TYPE_CODES = { int: 0, float: 1, node: 2, list: 3, struct: 4, bool: 5, string: 9 } as const;
const USUAL_NAN = 0x7ff8000000000000n;

export function keyOf<Key extends string>(
  table: Record<Key, number>,
  code: number,
): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === code);
}

export function codeOf<Key extends string>(
  writer: Writer,
  table: Record<Key, number>,
  key: Key,
  name?: PathStep,
): number {
  writer.choice(Object.keys(table), key, name);
  return table[key];
}

/** Reads a byte that is an index into something. */
export function readIndex(reader: Reader, what: string, count: number, name?: PathStep): number {
  const index = reader.u8(name);
  const reason = checkIndex(what, index, count);
  return reason ? reader.fail("invalid", reason, reader.offset - 1, name) : index;
}

export function readBool(reader: Reader, name?: PathStep): boolean {
  const byte = reader.u8(name);
  if (byte > 1) reader.fail("invalid", `expected 0 or 1, found ${byte}`, reader.offset - 1, name);
  return byte === 1;
}

export function writeBool(writer: Writer, value: boolean, name?: PathStep): void {
  writer.u8(writer.choice([false, true], value, name));
}

/** The names of the bits that are set in a byte, which has just been read. */
export function flagsOf<Flag>(reader: Reader, names: readonly Flag[], bits: number): Flag[] {
  if (bits >> names.length)
    reader.fail("invalid", "an unknown flag is set", reader.offset - 1, "flags");
  return names.filter((_, bit) => bits & (1 << bit));
}

export function bitsOf<Flag>(writer: Writer, names: readonly Flag[], flags: Flag[]): number {
  return flags.reduce((bits, flag) => bits | (1 << writer.choice(names, flag, "flags")), 0);
}

export function readFloat(reader: Reader, name?: PathStep): Float {
  const value = reader.f64(name);
  if (!Number.isNaN(value)) return value;
  const bits = reader.view.getBigUint64(reader.offset - 8, true);
  return bits === USUAL_NAN ? NaN : bits;
}

export function writeFloat(writer: Writer, value: Float, name?: PathStep): void {
  if (typeof value === "bigint") writer.u64(value, name);
  else if (Number.isNaN(value)) writer.u64(USUAL_NAN);
  else writer.f64(value, name);
}

export function readText(reader: Reader): Text {
  const bytes = reader.bytes(reader.u32());
  return decodeUtf8(bytes) ?? bytes;
}

export function writeText(writer: Writer, text: Text, name?: PathStep): void {
  writer.sized32(() =>
    typeof text === "string" ? writer.utf8(text, name) : writer.bytes(text, name),
  );
}

export function readPadded(reader: Reader, size: number, name: PathStep): string {
  const text = reader.latin1(size, name);
  let end = size;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

export function writePadded(writer: Writer, text: string, size: number, name: PathStep): void {
  if (text.length > size) writer.expected(`at most ${size} characters`, text, name);
  writer.latin1(text.padEnd(size, "\0"), name);
}

export function readType(reader: Reader, depth = 0): Type {
  if (depth > MAX_NESTING) reader.fail("limit", `a type nests at most ${MAX_NESTING} deep`);
  const code = reader.u8();
  const kind = keyOf(TYPE_CODES, code);
  if (kind === "list") return { list: readType(reader, depth + 1) };
  if (kind !== "struct")
    return kind ?? reader.fail("invalid", `unknown type ${code}`, reader.offset - 1);
  return { struct: reader.list("struct", reader.u8(), 1, () => readType(reader, depth + 1)) };
}

export function writeType(writer: Writer, type: Type, depth = 0): void {
  if (depth > MAX_NESTING) writer.fail(`a type nests at most ${MAX_NESTING} deep`);
  if (typeof type === "string") {
    writer.u8(codeOf(writer, TYPE_CODES, type));
  } else if ("list" in type) {
    writer.u8(TYPE_CODES.list);
    writeType(writer, type.list, depth + 1);
  } else {
    writer.u8(TYPE_CODES.struct);
    writer.u8(type.struct.length, "struct");
    writer.list("struct", type.struct, (_, member) => writeType(writer, member, depth + 1));
  }
}
