import { Reader, type BytesLike } from "@vm/binary";
import { readHead } from "./leaf-reader.js";
import { Tag } from "./tags.js";
import { TreeReader } from "./tree-reader.js";

/**
 * The offset of each term directly inside the one whose tag is at `offset`, and then that of its
 * end. A list's tail is its last term, and a map has each key and then its value. Of a record or a
 * fun they are the fields' values and the free variables.
 */
export function locateChildren(bytes: BytesLike, offset: number): number[] {
  const reader = new Reader(bytes);
  reader.take(offset);
  const trees = new TreeReader(Infinity, Infinity);
  const count = readCount(reader);
  if (count === undefined) {
    reader.offset = offset;
    trees.skip(reader);
  }
  const offsets = [reader.offset];
  while (offsets.length <= (count ?? 0)) {
    trees.skip(reader);
    offsets.push(reader.offset);
  }
  return offsets;
}

/** Moves to a container's first term. Undefined for a term that holds none. */
function readCount(reader: Reader): number | undefined {
  const tag: Tag = reader.u8();
  switch (tag) {
    case Tag.SmallTuple:
      return reader.u8();
    case Tag.LargeTuple:
      return reader.u32();
    case Tag.List:
      return reader.u32() + 1;
    case Tag.Map:
      return 2 * reader.u32();
    case Tag.Record:
    case Tag.NewFun:
    case Tag.Fun:
      return readHead(reader, tag).count;
    default:
      return undefined;
  }
}
