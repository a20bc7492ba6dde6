import {
  bigintFromBytes,
  bigintToBytes,
  narrowInteger,
  type Reader,
  type Writer,
} from "@vm/binary";
import { FLOAT_TEXT, FLOAT_TEXT_SIZE } from "./constants.js";
import { MAX_INTEGER_SIZE } from "./limits.js";
import type { Float, Integer } from "./model.js";
import { Tag } from "./tags.js";

/** Room to turn eight bytes into a float. */
const DOUBLE = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The float at an offset, for a reader that has no view of its input. */
export function doubleAt(source: Uint8Array, offset: number): number {
  for (let index = 0; index < 8; index++) DOUBLE.setUint8(index, source[offset + index]);
  return DOUBLE.getFloat64(0);
}

/** Reads the integer that follows `tag`. Undefined if the tag is not an integer's. */
export function readInteger(reader: Reader, tag: Tag): Integer | undefined {
  switch (tag) {
    case Tag.SmallInteger:
      return { type: "integer", value: reader.u8() };
    case Tag.Integer: {
      const value = reader.i32();
      return isByte(value) ? { type: "integer", value, tag } : { type: "integer", value };
    }
    case Tag.SmallBig:
      return readBig(reader, tag, reader.u8());
    case Tag.LargeBig:
      return readBig(reader, tag, reader.u32());
    default:
      return undefined;
  }
}

function readBig(reader: Reader, tag: Tag, size: number): Integer {
  const sign = reader.u8();
  const bytes = reader.bytes(size).reverse();
  if (size > MAX_INTEGER_SIZE) {
    const reason = `an integer of ${size} bytes is past Erlang's limit of ${MAX_INTEGER_SIZE}`;
    reader.fail("limit", reason, reader.offset - size);
  }
  const magnitude = bigintFromBytes(bytes);
  const value = narrowInteger(sign === 0 ? magnitude : -magnitude);
  const term: Integer = { type: "integer", value };
  if (tag !== (smallTag(value) ?? bigTag(size))) term.tag = tag;
  if (size > 0 && bytes[0] === 0) term.size = size;
  if (sign !== (value < 0 ? 1 : 0)) term.sign = sign;
  return term;
}

export function writeInteger(writer: Writer, term: Integer): void {
  const { value, tag } = term;
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) {
    writer.expected("an integer, as a bigint if it is beyond 2^53", value, "value");
  }
  const small = tag === Tag.SmallBig || tag === Tag.LargeBig ? undefined : smallTag(value);
  if (small === undefined) {
    writeBig(writer, term);
  } else if (small === Tag.SmallInteger && tag !== Tag.Integer) {
    writer.u8(Tag.SmallInteger);
    writer.u8(Number(value));
  } else {
    writer.u8(Tag.Integer);
    writer.i32(Number(value));
  }
}

function writeBig(writer: Writer, { value, tag, size = 0, sign }: Integer): void {
  if (!Number.isInteger(size) || size < 0 || size > MAX_INTEGER_SIZE) {
    writer.expected(`a size from 0 to ${MAX_INTEGER_SIZE}`, size, "size");
  }
  const magnitude = BigInt(value < 0 ? -value : value);
  const bytes = magnitude === 0n ? new Uint8Array(size) : bigintToBytes(magnitude, size);
  const isLarge = tag === Tag.LargeBig || bigTag(bytes.length) === Tag.LargeBig;
  writer.u8(isLarge ? Tag.LargeBig : Tag.SmallBig);
  if (isLarge) writer.u32(bytes.length);
  else writer.u8(bytes.length);
  // Any sign byte but zero means negative, and zero itself may have any.
  if (value > 0) writer.u8(0);
  else writer.u8(sign || (value < 0 ? 1 : 0), "sign");
  writer.bytes(bytes.reverse());
}

function isByte(value: number | bigint): boolean {
  return value >= 0 && value <= 0xff;
}

function smallTag(value: number | bigint): Tag | undefined {
  if (isByte(value)) return Tag.SmallInteger;
  return value >= -(2 ** 31) && value < 2 ** 31 ? Tag.Integer : undefined;
}

function bigTag(size: number): Tag {
  return size <= 0xff ? Tag.SmallBig : Tag.LargeBig;
}

export function readFloat(reader: Reader, tag: Tag.Float | Tag.NewFloat): Float {
  const start = reader.offset;
  const text = tag === Tag.Float ? reader.latin1(FLOAT_TEXT_SIZE) : undefined;
  const value = text === undefined ? reader.f64() : parseFloatText(text);
  if (!Number.isFinite(value)) reader.fail("invalid", "a float must be a finite number", start);
  return text === undefined ? { type: "float", value } : { type: "float", value, text };
}

export function writeFloat(writer: Writer, { value, text }: Float): void {
  if (!Number.isFinite(value)) writer.expected("a finite number", value, "value");
  if (text?.length === FLOAT_TEXT_SIZE && Object.is(parseFloatText(text), value)) {
    writer.u8(Tag.Float);
    writer.latin1(text, "text");
  } else {
    writer.u8(Tag.NewFloat);
    writer.f64(value);
  }
}

export function parseFloatText(text: string): number {
  return Number(FLOAT_TEXT.exec(text)?.[0]);
}
