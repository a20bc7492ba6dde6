import type { Writer } from "@vm/binary";
import type { Layout, TableRecord } from "../model.js";
import { FILL, type Dataspace } from "./layout.js";
import { IS_ZERO, SCALARS, type Item, type PlainValue } from "./types.js";

export const QUIET_NAN = 0x7fc00000;

/** The three parts of the dataspace segment. */
export interface DataspaceParts {
  records: TableRecord[];
  staticDefaults: Uint8Array;
  dynamicDefaults: Uint8Array;
}

export function encodeDataspace(
  writer: Writer,
  { roots, values }: Dataspace,
  layout: Layout,
): DataspaceParts {
  const { staticSize, dynamicSize, dopeVectors } = layout;
  if (!(dynamicSize >= 0 && staticSize + dynamicSize <= 2 * 0xffff && dynamicSize <= 0xffff)) {
    writer.fail("the default values pass 65,535 bytes", "dataspace");
  }
  const records = layout.records.map((record): TableRecord => [...record]);
  const image = new Uint8Array(dynamicSize).fill(FILL);
  const arrays = layout.arrays.values();
  const nanBits = layout.nanBits.values();

  function put(address: number, write: (part: Writer) => void): void {
    const bytes = writer.nested(write);
    const offset = address - staticSize;
    if (!(offset >= 0 && offset + bytes.length <= dynamicSize)) {
      writer.fail(`address ${address} is outside the dynamic data`, "layout");
    }
    image.set(bytes, offset);
  }

  function writeLeaf(part: Writer, { kind, parts }: Item, value: PlainValue): void {
    if (typeof value !== "number") {
      const index = arrays.next().value ?? 0;
      const [offset, size] = dopeVectors[index];
      part.u16(index);
      value.forEach((element, at) => writeElement(parts[0], element, offset + at * size));
    } else if (kind === "float" && Number.isNaN(value)) {
      part.u32(nanBits.next().value ?? QUIET_NAN);
    } else if (kind !== "array" && kind !== "cluster" && kind !== "void") {
      part[SCALARS[kind].access](value, "value");
    }
  }

  function writeElement(item: Item, value: PlainValue, base: number): void {
    if (item.kind === "cluster" && typeof value !== "number") {
      item.parts.forEach((part, index) => writeElement(part, value[index], base));
    } else if (item.kind !== "void") {
      put(base + records[item.id][2], (part) => writeLeaf(part, item, value));
    }
  }

  function writeStatic(part: Writer, item: Item, value: PlainValue): void {
    const record = records[item.id];
    if (item.kind === "cluster" && typeof value !== "number") {
      item.parts.forEach((field, index) => writeStatic(part, field, value[index]));
    } else if (!(record[1] & IS_ZERO && Object.is(value, 0))) {
      if (item.kind !== "array") record[1] &= ~IS_ZERO;
      writeLeaf(part, item, value);
    }
  }

  for (const [offset, byte] of layout.filler) put(staticSize + offset, (part) => part.u8(byte));
  put(layout.dopeVectorOffset, (part) => {
    for (const word of dopeVectors.flat()) part.u16(word, "dopeVectors");
  });
  const staticDefaults = writer.nested((part) => {
    part.list("dataspace", [...roots.keys()], (_, at) => writeStatic(part, roots[at], values[at]));
  });
  return { records, staticDefaults, dynamicDefaults: image };
}
