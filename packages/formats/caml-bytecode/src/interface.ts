import type { Writer } from "@vm/binary";
import { writeMarshaled } from "@vm/caml-marshal";
import { MAGIC_SIZE, magicAt, writeMagic } from "./magic.js";
import type { Interface, TypedTree } from "./model.js";
import { readOrSalvage, type Input } from "./input.js";

/** Reads a `.cmi`, or a `.cmt` or `.cmti` that starts with a copy of one. */
export function readInterface(input: Input, version: number): Interface | TypedTree {
  const { reader, values } = input;
  reader.take(MAGIC_SIZE, "magic");
  const all = reader.field("values", () =>
    [0, 1, 2].map((index) => reader.field(index, () => values.read(reader))),
  );
  const file: Interface = { kind: "interface", version, values: all };
  const next = magicAt(reader.source, reader.offset);
  if (next?.kind !== "typed-tree") {
    const trailing = reader.rest("trailing");
    return trailing ? { ...file, trailing } : file;
  }
  // The compiler can use the interface whatever follows it.
  const tree = readOrSalvage(input, reader.remaining, true, () =>
    readTypedTree(input, next.version),
  );
  return "part" in tree ? { ...tree.part, interface: file } : { ...file, trailing: tree.data };
}

export function readTypedTree({ reader, values }: Input, version: number): TypedTree {
  reader.take(MAGIC_SIZE, "treeMagic");
  const content = reader.field("content", () => values.read(reader));
  const trailing = reader.rest("trailing");
  return { kind: "typed-tree", version, content, ...(trailing && { trailing }) };
}

export function writeInterface(writer: Writer, file: Interface): void {
  writeMagic(writer, file);
  writer.list("values", file.values, writeMarshaled);
  if (file.trailing) writer.bytes(file.trailing, "trailing");
}

export function writeTypedTree(writer: Writer, file: TypedTree): void {
  const first = file.interface;
  if (first) writer.field("interface", () => writeInterface(writer, first));
  writeMagic(writer, file);
  writer.field("content", () => writeMarshaled(writer, file.content));
  if (file.trailing) writer.bytes(file.trailing, "trailing");
}
