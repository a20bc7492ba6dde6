import { narrowInteger, type Reader, type Writer } from "@vm/binary";
import { BIGARRAY_NAMES, readBigarray, writeBigarray } from "./bigarray.js";
import { Code } from "./codes.js";
import type { Bigarray, BoxedInteger } from "./model.js";

type CustomBlock = BoxedInteger | Bigarray;

const FORMS = ["old", "sized", "fixed"] as const;
const CODES = [Code.Custom, Code.CustomSized, Code.CustomFixed];
const NAMES = { int32: "_i", int64: "_j", nativeint: "_n" };

/** The bytes that a block takes in memory, on 32 and on 64 bits. */
export function sizesOf(block: CustomBlock): [on32: number, on64: number] {
  if (block.type === "bigarray")
    return [4 * (4 + block.dimensions.length), 8 * (4 + block.dimensions.length)];
  return [block.type === "int64" ? 8 : 4, block.type === "int32" ? 4 : 8];
}

function usualForm({ type }: CustomBlock): (typeof FORMS)[number] {
  return type === "bigarray" ? "sized" : "fixed";
}

export function readCustom(reader: Reader, code: Code): CustomBlock {
  const start = reader.offset;
  const end = reader.source.indexOf(0, start);
  const name = reader.latin1((end < 0 ? reader.end : end) - start);
  reader.u8();
  const stated = code === Code.CustomSized ? [reader.u32(), Number(reader.u64())] : undefined;
  const block =
    readPayload(reader, name) ??
    reader.fail(
      "unsupported",
      `only its own library knows the length of the custom block ${JSON.stringify(name.slice(0, 40))}`,
      start,
    );
  if (stated && String(stated) !== String(sizesOf(block)))
    reader.fail("invalid", "the custom block states a wrong size", start);
  const form = FORMS[CODES.indexOf(code)];
  if (form !== usualForm(block)) block.form = form;
  return block;
}

function readPayload(reader: Reader, name: string): CustomBlock | undefined {
  if (name === NAMES.int32) return { type: "int32", value: reader.i32() };
  if (name === NAMES.int64) return { type: "int64", value: narrowInteger(reader.i64()) };
  if (BIGARRAY_NAMES.includes(name)) return readBigarray(reader, name === BIGARRAY_NAMES[0]);
  if (name !== NAMES.nativeint) return undefined;
  const width = reader.u8();
  if (width === 1) return { type: "nativeint", value: reader.i32() };
  if (width !== 2)
    reader.fail("invalid", `a nativeint starts with 1 or 2, not ${width}`, reader.offset - 1);
  const value = narrowInteger(reader.i64());
  return fits32(value) ? { type: "nativeint", value, isWide: true } : { type: "nativeint", value };
}

export function writeCustom(writer: Writer, block: CustomBlock): void {
  const code = CODES[writer.choice(FORMS, block.form ?? usualForm(block), "form")];
  writer.u8(code);
  writer.latin1(
    `${block.type === "bigarray" ? BIGARRAY_NAMES[block.isOld ? 0 : 1] : NAMES[block.type]}\0`,
  );
  if (code === Code.CustomSized) {
    writer.u32(sizesOf(block)[0]);
    writer.u64(sizesOf(block)[1]);
  }
  if (block.type === "bigarray") return writeBigarray(writer, block);
  const { type, value, isWide } = block;
  const isLong = type === "int64" || (type === "nativeint" && (isWide ?? !fits32(value)));
  if (type === "nativeint") writer.u8(isLong ? 2 : 1);
  if (isLong) writer.i64(value, "value");
  else writer.i32(typeof value === "bigint" ? Number(value) : value, "value");
}

function fits32(value: number | bigint): boolean {
  return value >= -(2 ** 31) && value < 2 ** 31;
}
