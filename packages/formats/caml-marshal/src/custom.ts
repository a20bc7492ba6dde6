import { narrowInteger, type Reader, type Writer } from "@vm/binary";
import { BIGARRAY_NAMES, readBigarray, writeBigarray } from "./bigarray.js";
import { Code } from "./codes.js";
import type { BoxedInteger, CustomBlock, CustomCodec, Sizes } from "./model.js";
import { checkZarith, readZarith, sizesOfZarith, writeZarith, ZARITH_NAME } from "./zarith.js";

/**
 * Says how long the payload of an unknown block is, which starts at the reader's offset. Undefined
 * if the data does not settle that.
 */
export type PayloadMeasure = (stated: Sizes | undefined) => number | undefined;

const TYPES = ["int32", "int64", "nativeint", "bigarray", "zarith", "custom", "opaque"];
const FORMS = ["old", "sized", "fixed"] as const;
const CODES = [Code.Custom, Code.CustomSized, Code.CustomFixed];
const NAMES = { int32: "_i", int64: "_j", nativeint: "_n", zarith: ZARITH_NAME };

export function isCustomCode(code: Code): boolean {
  return CODES.includes(code);
}

/** The bytes that a block takes in memory. Where nobody has said, the header's surplus has them. */
export function sizesOf(block: CustomBlock): Sizes {
  switch (block.type) {
    case "bigarray":
      return [4 * (4 + block.dimensions.length), 8 * (4 + block.dimensions.length)];
    case "zarith":
      return sizesOfZarith(block);
    case "custom":
      return block.codec.sizes(block.value);
    case "opaque":
      return block.sizes ?? [0, 0];
    default:
      return [block.type === "int64" ? 8 : 4, block.type === "int32" ? 4 : 8];
  }
}

export function nameOf(block: CustomBlock): string {
  if (block.type === "bigarray") return BIGARRAY_NAMES[block.isOld ? 0 : 1];
  if (block.type === "custom") return block.codec.name;
  return block.type === "opaque" ? block.name : NAMES[block.type];
}

function usualForm(block: CustomBlock): (typeof FORMS)[number] {
  if (block.type === "custom") return block.codec.isFixed ? "fixed" : "sized";
  if (block.type === "opaque") return block.sizes ? "sized" : "fixed";
  return block.type === "bigarray" || block.type === "zarith" ? "sized" : "fixed";
}

export function readCustom(
  reader: Reader,
  code: Code,
  codecs: readonly CustomCodec[],
  measure?: PayloadMeasure,
): CustomBlock {
  const start = reader.offset;
  const end = reader.source.indexOf(0, start);
  const name = reader.latin1((end < 0 ? reader.end : end) - start);
  reader.u8();
  const stated = code === Code.CustomSized ? readSizes(reader) : undefined;
  let block = readPayload(reader, name, codecs);
  if (!block) {
    const length = measure?.(stated) ?? refuseUnknown(reader, name, start);
    block = { type: "opaque", name, ...(stated && { sizes: stated }), data: reader.bytes(length) };
  }
  if (stated && String(stated) !== String(sizesOf(block))) {
    const sizes = `${stated.join(" and ")} bytes, but takes ${sizesOf(block).join(" and ")}`;
    reader.fail("invalid", `the custom block states a wrong size: ${sizes}`, start);
  }
  const form = FORMS[CODES.indexOf(code)];
  if (form !== usualForm(block)) block.form = form;
  return block;
}

function readSizes(reader: Reader): Sizes {
  const sizes: Sizes = [reader.u32(), Number(reader.u64())];
  if (Number.isSafeInteger(sizes[1])) return sizes;
  return reader.fail("invalid", "a size is beyond 2^53", reader.offset - 8);
}

function refuseUnknown(reader: Reader, name: string, start: number): never {
  const block = `the custom block ${JSON.stringify(name.slice(0, 40))}`;
  const reason = `only its own library knows the length of ${block}; it needs a codec`;
  return reader.fail("unsupported", reason, start);
}

function readPayload(
  reader: Reader,
  name: string,
  codecs: readonly CustomCodec[],
): CustomBlock | undefined {
  if (name === NAMES.int32) return { type: "int32", value: reader.i32() };
  if (name === NAMES.int64) return { type: "int64", value: narrowInteger(reader.i64()) };
  if (name === NAMES.nativeint) return readNativeint(reader);
  if (name === NAMES.zarith) return readZarith(reader);
  if (BIGARRAY_NAMES.includes(name)) return readBigarray(reader, name === BIGARRAY_NAMES[0]);
  const codec = codecs.find((candidate) => candidate.name === name);
  return codec && { type: "custom", codec, value: codec.read(reader) };
}

function readNativeint(reader: Reader): BoxedInteger {
  const width = reader.u8();
  if (width === 1) return { type: "nativeint", value: reader.i32() };
  if (width !== 2)
    reader.fail("invalid", `a nativeint starts with 1 or 2, not ${width}`, reader.offset - 1);
  const value = narrowInteger(reader.i64());
  return fits32(value) ? { type: "nativeint", value, isWide: true } : { type: "nativeint", value };
}

export function writeCustom(writer: Writer, block: CustomBlock): void {
  writer.choice(TYPES, block.type, "type");
  if (block.type === "zarith") checkZarith(writer, block);
  const code = CODES[writer.choice(FORMS, block.form ?? usualForm(block), "form")];
  const name = nameOf(block);
  if (name.includes("\0")) writer.expected("a name without NUL", name, "name");
  writer.u8(code);
  writer.latin1(`${name}\0`, "name");
  if (code === Code.CustomSized) {
    const [on32, on64] = sizesOf(block);
    writer.u32(on32, "sizes");
    writer.u64(on64, "sizes");
  }
  writePayload(writer, block);
}

function writePayload(writer: Writer, block: CustomBlock): void {
  if (block.type === "bigarray") return writeBigarray(writer, block);
  if (block.type === "zarith") return writeZarith(writer, block);
  if (block.type === "custom") return block.codec.write(writer, block.value);
  if (block.type === "opaque") return writer.bytes(block.data, "data");
  const { type, value, isWide } = block;
  const isLong = type === "int64" || (type === "nativeint" && (isWide ?? !fits32(value)));
  if (type === "nativeint") writer.u8(isLong ? 2 : 1);
  if (isLong) writer.i64(value, "value");
  else writer.i32(typeof value === "bigint" ? Number(value) : value, "value");
}

function fits32(value: number | bigint): boolean {
  return value >= -(2 ** 31) && value < 2 ** 31;
}
