import type { Reader, Writer } from "@vm/binary";

// Plain data as bytes. The journal keeps what enters a machine in this form: a copy that nobody can
// alter, whose size is known. It never leaves the process, so it has no version.

enum Tag {
  Undefined,
  Null,
  False,
  True,
  Number,
  Bigint,
  Text,
  Bytes,
  List,
  Record,
  /** This and each later tag is followed by `tag - ShortBytes` bytes, as a guest's input often is. */
  ShortBytes,
}

const MAX_SHORT_LENGTH = 0xff - Tag.ShortBytes;

export function writePlain(writer: Writer, value: unknown): void {
  if (typeof value === "boolean") {
    writer.u8(value ? Tag.True : Tag.False);
  } else if (typeof value === "number") {
    writer.u8(Tag.Number);
    writer.f64(value);
  } else if (typeof value === "bigint" || typeof value === "string") {
    writer.u8(typeof value === "bigint" ? Tag.Bigint : Tag.Text);
    // JSON keeps a lone surrogate, which UTF-8 would lose.
    writer.sized32(() => writer.utf8(JSON.stringify(String(value))));
  } else if (typeof value === "object" && value !== null) {
    writeObject(writer, value);
  } else {
    writer.u8(value === null ? Tag.Null : Tag.Undefined);
  }
}

function writeObject(writer: Writer, value: object): void {
  if (isBytes(value)) {
    const isShort = value.length <= MAX_SHORT_LENGTH;
    writer.u8(isShort ? Tag.ShortBytes + value.length : Tag.Bytes);
    if (!isShort) writer.u32(value.length);
    return writer.bytes(value);
  }
  const isList = Symbol.iterator in value;
  const items = isList ? Array.from(value as Iterable<unknown>) : Object.entries(value);
  writer.u8(isList ? Tag.List : Tag.Record);
  writer.u32(items.length);
  for (const item of items) writePlain(writer, item);
}

export function readPlain(reader: Reader): unknown {
  const tag: Tag = reader.u8();
  const readItems = (): unknown[] => Array.from({ length: reader.u32() }, () => readPlain(reader));
  const readText = (): string => JSON.parse(reader.utf8(reader.u32())) as string;
  switch (tag) {
    case Tag.Undefined:
      return undefined;
    case Tag.Null:
      return null;
    case Tag.False:
    case Tag.True:
      return tag === Tag.True;
    case Tag.Number:
      return reader.f64();
    case Tag.Bigint:
      return BigInt(readText());
    case Tag.Text:
      return readText();
    case Tag.Bytes:
      return reader.bytes(reader.u32());
    case Tag.List:
      return readItems();
    case Tag.Record:
      return Object.fromEntries(readItems() as [string, unknown][]);
    default:
      return reader.bytes(tag - Tag.ShortBytes);
  }
}

/** `instanceof` would miss the bytes of another realm. */
function isBytes(value: object): value is Uint8Array {
  return (value as Partial<Uint8Array>)[Symbol.toStringTag] === "Uint8Array";
}
