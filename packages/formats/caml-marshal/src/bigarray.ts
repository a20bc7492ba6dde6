import type { Bytes, Reader, Writer } from "@vm/binary";
import type { Bigarray, BigarrayKind } from "./model.js";

/** Up to OCaml 4.10, and after. */
export const BIGARRAY_NAMES = ["_bigarray", "_bigarr02"];

/** A Bigarray's numbers. A complex element is two of them. */
export type Elements =
  | Float32Array
  | Float64Array
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | BigInt64Array;

type ArrayType = { new (buffer: ArrayBuffer): Elements; BYTES_PER_ELEMENT: number };

/** In the order of their numbers. */
const KINDS: Record<BigarrayKind, ArrayType> = {
  float32: Float32Array,
  float64: Float64Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  int: Int32Array,
  nativeint: Int32Array,
  complex32: Float32Array,
  complex64: Float64Array,
  char: Uint8Array,
  float16: Uint16Array,
};
const KIND_NAMES = /* @__PURE__ */ Object.keys(KINDS) as BigarrayKind[];
export const MAX_DIMENSIONS = 16;
const FORTRAN = 0x100;
const SEE_NEXT = 0xffff;

export function hasWidth(kind: BigarrayKind): boolean {
  return kind === "int" || kind === "nativeint";
}

export function arrayTypeOf({ kind, isWide }: Pick<Bigarray, "kind" | "isWide">): ArrayType {
  return isWide && hasWidth(kind) ? BigInt64Array : KINDS[kind];
}

function sizeOf(shape: Omit<Bigarray, "data">): number {
  const element = arrayTypeOf(shape).BYTES_PER_ELEMENT * (shape.kind.startsWith("complex") ? 2 : 1);
  return shape.dimensions.includes(0)
    ? 0
    : shape.dimensions.reduce((product, size) => product * size, element);
}

export function readBigarray(reader: Reader, isOld: boolean): Bigarray {
  const start = reader.offset;
  const [count, flags] = [reader.u32(), reader.u32()];
  const kind = KIND_NAMES.at(flags % FORTRAN);
  if (count > MAX_DIMENSIONS)
    reader.fail(
      "invalid",
      `a Bigarray has at most ${MAX_DIMENSIONS} dimensions, not ${count}`,
      start,
    );
  if (!kind || flags >= 2 * FORTRAN)
    return reader.fail("invalid", `0x${flags.toString(16)} is no kind of Bigarray`, start + 4);
  const dimensions = Array.from({ length: count }, () =>
    isOld ? reader.u32() : readDimension(reader),
  );
  const shape: Omit<Bigarray, "data"> = {
    type: "bigarray",
    kind,
    layout: flags & FORTRAN ? "fortran" : "c",
    dimensions,
  };
  const width = hasWidth(kind) ? reader.u8() : 0;
  if (width > 1)
    reader.fail(
      "invalid",
      `the elements' width must be 0 or 1, but is ${width}`,
      reader.offset - 1,
    );
  if (width === 1) shape.isWide = true;
  if (isOld) shape.isOld = true;
  return { ...shape, data: reader.bytes(sizeOf(shape)) };
}

function readDimension(reader: Reader): number {
  const short = reader.u16();
  if (short !== SEE_NEXT) return short;
  const long = Number(reader.u64());
  return long >= SEE_NEXT && Number.isSafeInteger(long)
    ? long
    : reader.fail("invalid", `${long} is no long dimension`, reader.offset - 8);
}

export function writeBigarray(writer: Writer, array: Bigarray): void {
  const { kind, layout, dimensions, data } = array;
  if (dimensions.length > MAX_DIMENSIONS)
    writer.expected(`at most ${MAX_DIMENSIONS}`, dimensions.length, "dimensions");
  writer.u32(dimensions.length);
  writer.u32(
    writer.choice(KIND_NAMES, kind, "kind") +
      FORTRAN * writer.choice(["c", "fortran"], layout, "layout"),
  );
  writer.list("dimensions", dimensions, (_, size) => {
    if (array.isOld) return writer.u32(size);
    writer.u16(Math.min(size, SEE_NEXT));
    if (size >= SEE_NEXT) writer.u64(size);
  });
  if (hasWidth(kind)) writer.u8(array.isWide ? 1 : 0);
  if (data.length !== sizeOf(array)) writer.expected(`${sizeOf(array)} bytes`, data.length, "data");
  writer.bytes(data, "data");
}

/** A copy of a Bigarray's elements as a typed array. A `float16` is given as its bits. */
export function elementsOf(array: Bigarray): Elements {
  const Type = arrayTypeOf(array);
  return new Type(swapBytes(array.data, Type.BYTES_PER_ELEMENT).buffer);
}

/** A copy of big-endian elements in this machine's byte order, or the reverse. */
export function swapBytes(bytes: Uint8Array, elementSize: number): Bytes {
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const flip = isLittleEndian ? elementSize - 1 : 0;
  const swapped = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) swapped[at] = bytes[at ^ flip];
  return swapped;
}
