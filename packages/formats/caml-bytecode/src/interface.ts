import type { Writer } from "@vm/binary";
import { writeMarshaled } from "@vm/caml-marshal";
import { readOrSalvage, type Input } from "./input.js";
import { MAGIC_SIZE, magicAt, writeMagic } from "./magic.js";
import type { Interface } from "./model.js";

/** Reads a `.cmi`, or a `.cmt` or `.cmti` that starts with a copy of one. */
export function readInterface(input: Input, version: number): Interface {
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
  const rest = readOrSalvage(input, reader.remaining, true, () =>
    readTypedTree(input, next.version),
  );
  return "part" in rest ? { ...rest.part, ...file } : { ...file, trailing: rest.data };
}

/** Reads a typed tree and all that follows it, as a file with no interface. */
export function readTypedTree({ reader, values }: Input, version: number): Interface {
  const content = reader.field("tree", () => {
    reader.take(MAGIC_SIZE, "magic");
    return reader.field("content", () => values.read(reader));
  });
  const trailing = reader.rest("trailing");
  const tree = { version, content };
  return { kind: "interface", version, values: [], tree, ...(trailing && { trailing }) };
}

export function writeInterface(writer: Writer, file: Interface): void {
  const { values, tree, trailing } = file;
  if (!tree || values.length > 0) writeMagic(writer, file);
  else if (file.version !== tree.version)
    writer.expected("the tree's version", file.version, "version");
  writer.list("values", values, writeMarshaled);
  if (tree) {
    writer.field("tree", () => {
      writeMagic(writer, { kind: "typed-tree", version: tree.version });
      writer.field("content", () => writeMarshaled(writer, tree.content));
    });
  }
  if (trailing) writer.bytes(trailing, "trailing");
}
