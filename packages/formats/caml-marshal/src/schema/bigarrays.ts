import { arrayTypeOf, elementsOf, hasWidth, MAX_DIMENSIONS, swapBytes } from "../bigarray.js";
import type { Elements } from "../bigarray.js";
import type { Bigarray } from "../model.js";
import type { ShapeOf } from "./type.js";

/** A Bigarray that may have other than one dimension, as a plain value. */
export interface Tensor<Data extends Elements = Elements> {
  /** The size of each dimension. */
  dimensions: number[];
  /** The elements, in the order of the layout. */
  data: Data;
}

type Expect = (what: string, found: unknown) => never;

/** Undefined for a Bigarray of another type. */
export function plainBigarray(
  array: Bigarray,
  { element, layout, rank }: ShapeOf<"bigarray">,
): Elements | Tensor | undefined {
  const { dimensions } = array;
  if (array.kind !== element || array.layout !== layout) return undefined;
  if (rank !== undefined && rank !== dimensions.length) return undefined;
  let data = elementsOf(array);
  // How wide these were written depends on their values, and their type in JavaScript must not.
  if (hasWidth(element) && data instanceof Int32Array) data = BigInt64Array.from(data, BigInt);
  return rank === 1 ? data : { dimensions, data };
}

export function bigarrayOf(plain: unknown, shape: ShapeOf<"bigarray">, expected: Expect): Bigarray {
  const { element: kind, layout, rank } = shape;
  const { name } = arrayTypeOf({ kind, isWide: true }) as unknown as { name: string };
  const tensor = (rank === 1 ? { data: plain } : (plain ?? {})) as Partial<Tensor>;
  const { data } = tensor;
  if (!ArrayBuffer.isView(data) || data[Symbol.toStringTag] !== name)
    return expected(rank === 1 ? `a ${name}` : `{ dimensions, data } with a ${name}`, plain);
  const numbers = kind.startsWith("complex") ? 2 : 1;
  const dimensions = rank === 1 ? [data.length / numbers] : tensor.dimensions;
  const isShape =
    Array.isArray(dimensions) &&
    dimensions.length === (rank ?? Math.min(dimensions.length, MAX_DIMENSIONS)) &&
    dimensions.every((size) => Number.isSafeInteger(size) && size >= 0) &&
    dimensions.reduce((product, size) => product * size, numbers) === data.length;
  if (!isShape) expected(`dimensions that fit the type and ${data.length} numbers`, dimensions);
  const array = { type: "bigarray", kind, layout, dimensions } as const;
  if (!hasWidth(kind)) return { ...array, data: bytesOf(data) };

  // OCaml writes four bytes for each if a 32-bit machine could hold them all.
  const words = data as BigInt64Array;
  const tagBits = kind === "int" ? 1 : 0;
  const firstPast = (bits: number): bigint | undefined =>
    words.find((word) => BigInt.asIntN(bits - tagBits, word) !== word);
  if (firstPast(32) === undefined)
    return { ...array, data: bytesOf(Int32Array.from(words, Number)) };
  if (firstPast(64) !== undefined) expected("integers of 63 bits", firstPast(64));
  return { ...array, isWide: true, data: bytesOf(words) };
}

function bytesOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: Elements): Uint8Array {
  return swapBytes(new Uint8Array(buffer, byteOffset, byteLength), BYTES_PER_ELEMENT);
}
