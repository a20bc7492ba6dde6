import { decodeModifiedUtf8, encodeModifiedUtf8Into, type Writer } from "@vm/binary";
import { MAX_POOL_COUNT, MAX_TEXT_LENGTH } from "../limits.js";
import type { ConstantPool, PoolEntry, TextEntry } from "../model/index.js";
import { writeNumber } from "./numbers.js";
import { describeMismatch, DOUBLE_WIDTH, hasTag, KINDS, LAYOUTS } from "./tags.js";
import { REFERENCE_KINDS, tagOf } from "./tags.js";

/** The most bytes that one character of a text takes. */
export const MAX_BYTES_PER_UNIT = 3;

/** Writes the entries of a pool, with no count, and checks the indexes among them. */
export function writeEntries(writer: Writer, pool: ConstantPool): void {
  if (pool.length > MAX_POOL_COUNT) {
    writer.fail(`a pool has room for ${MAX_POOL_COUNT - 1} entries`, "constantPool");
  }
  let isUnused = true;
  writer.list("constantPool", pool, (_, entry) => {
    if (isUnused && entry !== null) writer.expected("null, as this index is never used", entry);
    if (!isUnused) writeEntry(writer, entry ?? writer.expected("an entry", entry), pool);
    isUnused = hasTag(DOUBLE_WIDTH, tagOf(entry));
  });
  if (hasTag(DOUBLE_WIDTH, tagOf(pool.at(-1)))) {
    writer.fail("a Long or a Double must be followed by null", "constantPool");
  }
}

export function writeEntry(writer: Writer, entry: PoolEntry, pool: ConstantPool): void {
  writer.u8(tagOf(entry) || writer.expected(`one of ${KINDS.join(", ")}`, entry.kind, "kind"));
  switch (entry.kind) {
    case "Utf8":
    case "Unicode":
      return writeText(writer, entry);
    case "Integer":
    case "Long":
    case "Float":
    case "Double":
      return writeNumber(writer, entry);
    case "MethodHandle":
      writer.u8(1 + writer.choice(REFERENCE_KINDS, entry.referenceKind, "referenceKind"));
      break;
    case "Dynamic":
    case "InvokeDynamic":
      writer.u16(entry.bootstrap, "bootstrap");
  }
  for (const [name, , target] of LAYOUTS[entry.kind]) {
    if (target === undefined) continue;
    const index = (entry as unknown as Record<string, number>)[name];
    const tag = tagOf(pool[index]);
    writer.u16(index, name);
    if (!hasTag(target, tag)) writer.fail(describeMismatch(target, index, tag), name);
  }
}

function writeText(writer: Writer, { kind, value, spelling }: TextEntry): void {
  if (typeof value !== "string") writer.expected("text", value, "value");
  if (kind === "Unicode") {
    writeLength(writer, value.length, "characters");
    for (let at = 0; at < value.length; at++) writer.u16(value.charCodeAt(at));
    return;
  }
  if (spelling && decodeModifiedUtf8(spelling) === value) {
    writeLength(writer, spelling.length, "bytes");
    return writer.bytes(spelling);
  }
  writer.makeRoom(2 + MAX_BYTES_PER_UNIT * value.length);
  const start = writer.length + 2;
  const length = encodeModifiedUtf8Into(value, writer.claim(0), start) - start;
  writeLength(writer, length, "bytes");
  writer.claim(length);
}

function writeLength(writer: Writer, length: number, unit: string): void {
  if (length <= MAX_TEXT_LENGTH) writer.u16(length);
  else writer.fail(`the text takes ${length} ${unit}, but a constant holds ${MAX_TEXT_LENGTH}`);
}
