import { decodeModifiedUtf8, type Writer } from "@vm/binary";
import { MAX_POOL_COUNT, MAX_TEXT_LENGTH } from "../limits.js";
import type {
  ConstantPool,
  LinkEntry,
  NumberConstant,
  PoolEntry,
  TextEntry,
} from "../model/index.js";
import { writeNumber } from "./numbers.js";
import { encodeUsualSpelling, MAX_BYTES_PER_UNIT } from "./spelling.js";
import { CLASS, describeMismatch, DOUBLE_WIDTH, FIELD, hasTag, KINDS, METHOD } from "./tags.js";
import { NAME_AND_TYPE, REFERENCE_KINDS, Tag, tagOf, TEXT, type TagSet } from "./tags.js";

/** The fields of all entries that are made of others. The tag tells which of them one has. */
export type Link = Record<
  `${"name" | "string" | "descriptor" | "class" | "nameAndType" | "reference"}Index` | "bootstrap",
  number
> &
  Pick<Extract<LinkEntry, { kind: "MethodHandle" }>, "referenceKind">;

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
  const tag: Tag = tagOf(entry);
  const link = entry as unknown as Link;
  writer.u8(tag);
  switch (tag) {
    case Tag.Utf8:
    case Tag.Unicode:
      return writeText(writer, entry as TextEntry, tag);
    case Tag.Integer:
    case Tag.Long:
    case Tag.Float:
    case Tag.Double:
      return writeNumber(writer, entry as NumberConstant);
    case Tag.Class:
    case Tag.Module:
    case Tag.Package:
      return writeIndex(writer, pool, TEXT, link.nameIndex, "nameIndex");
    case Tag.String:
      return writeIndex(writer, pool, TEXT, link.stringIndex, "stringIndex");
    case Tag.MethodType:
      return writeIndex(writer, pool, TEXT, link.descriptorIndex, "descriptorIndex");
    case Tag.NameAndType:
      writeIndex(writer, pool, TEXT, link.nameIndex, "nameIndex");
      return writeIndex(writer, pool, TEXT, link.descriptorIndex, "descriptorIndex");
    case Tag.MethodHandle:
      writer.u8(1 + writer.choice(REFERENCE_KINDS, link.referenceKind, "referenceKind"));
      return writeIndex(writer, pool, FIELD | METHOD, link.referenceIndex, "referenceIndex");
    case Tag.Fieldref:
    case Tag.Methodref:
    case Tag.InterfaceMethodref:
      writeIndex(writer, pool, CLASS, link.classIndex, "classIndex");
      return writeIndex(writer, pool, NAME_AND_TYPE, link.nameAndTypeIndex, "nameAndTypeIndex");
    case Tag.Dynamic:
    case Tag.InvokeDynamic:
      writer.u16(link.bootstrap, "bootstrap");
      return writeIndex(writer, pool, NAME_AND_TYPE, link.nameAndTypeIndex, "nameAndTypeIndex");
    default:
      writer.expected(`one of ${KINDS.join(", ")}`, entry.kind, "kind");
  }
}

function writeIndex(
  writer: Writer,
  pool: ConstantPool,
  allowed: TagSet,
  index: number,
  name: string,
): void {
  writer.u16(index, name);
  const tag = tagOf(pool[index]);
  if (!hasTag(allowed, tag)) writer.fail(describeMismatch(allowed, index, tag), name);
}

function writeText(writer: Writer, { value, spelling }: TextEntry, tag: Tag): void {
  if (typeof value !== "string") writer.expected("text", value, "value");
  if (tag === Tag.Unicode) {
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
  const length = encodeUsualSpelling(value, writer.claim(0), start) - start;
  writeLength(writer, length, "bytes");
  writer.claim(length);
}

function writeLength(writer: Writer, length: number, unit: string): void {
  if (length <= MAX_TEXT_LENGTH) writer.u16(length);
  else writer.fail(`the text takes ${length} ${unit}, but a constant holds ${MAX_TEXT_LENGTH}`);
}
