import {
  decodeUtf8,
  Reader,
  Writer,
  type Bytes,
  type BytesLike,
  type SpanOptions,
} from "@vm/binary";
import { readInstruction, sizeOfItem, writeItem } from "./instructions.js";
import { COMMENT_SIZE, GAP_SIZE, MAGIC, NAME_SIZE, type Champion } from "./model.js";

/** Decodes a `.cor` file, even one whose code is too large for an arena. */
export function decode(bytes: BytesLike, options: SpanOptions = {}): Champion {
  const reader = new Reader(bytes, options);
  const magic = reader.u32("magic");
  if (magic !== MAGIC) {
    reader.fail(
      "bad-magic",
      `expected 0x${MAGIC.toString(16)}, found 0x${magic.toString(16)}`,
      0,
      "magic",
    );
  }
  const name = readText(reader, NAME_SIZE, "name");
  const sizeOffset = reader.offset;
  const size = reader.u32("size");
  const comment = readText(reader, COMMENT_SIZE, "comment");
  if (size !== reader.remaining) {
    const reason = `the header announces ${size} bytes of code, but there are ${reader.remaining}`;
    reader.fail(size > reader.remaining ? "truncated" : "invalid", reason, sizeOffset, "size");
  }
  return { name, comment, code: reader.field("code", readCode) };
}

function readText(reader: Reader, size: number, name: string): string | Uint8Array {
  const field = reader.bytes(size + GAP_SIZE, name);
  const bytes = field.slice(0, field.findLastIndex(Boolean) + 1);
  return (bytes.length > size || bytes.includes(0) ? undefined : decodeUtf8(bytes)) ?? bytes;
}

function readCode(reader: Reader): Champion["code"] {
  const { source } = reader;
  const code: Champion["code"] = [];
  while (reader.remaining > 0) {
    const instruction = readInstruction(source, reader.offset);
    if (instruction) {
      reader.take(sizeOfItem(instruction), code.length);
      code.push(instruction);
    } else {
      let end = reader.offset + 1;
      while (end < source.length && !readInstruction(source, end)) end++;
      code.push({ data: reader.bytes(end - reader.offset, code.length) });
    }
  }
  return code;
}

/** Encodes a `.cor` file. */
export function encode(champion: Champion): Bytes {
  return Writer.encode((writer) => {
    const code = encodeCode(champion);
    writer.u32(MAGIC);
    writeText(writer, champion.name, NAME_SIZE, "name");
    writer.u32(code.length);
    writeText(writer, champion.comment, COMMENT_SIZE, "comment");
    writer.bytes(code);
  });
}

export function encodeCode(champion: Champion): Uint8Array {
  return Writer.encode((writer) => writer.list("code", champion.code, writeItem));
}

function writeText(writer: Writer, text: string | Uint8Array, size: number, name: string): void {
  const bytes = typeof text === "string" ? writer.encodeText(text, "utf8", name) : text;
  if (bytes.length > size + (bytes === text ? GAP_SIZE : 0))
    writer.expected(`at most ${size} bytes`, bytes.length, name);
  writer.bytes(bytes, name);
  writer.zeros(size + GAP_SIZE - bytes.length);
}

/** A champion's name or comment as text, up to its first zero. */
export function textOf(field: string | Uint8Array): string {
  return (typeof field === "string" ? field : new TextDecoder().decode(field)).split("\0")[0];
}
