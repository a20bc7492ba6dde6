import type { Reader, Writer } from "@vm/binary";
import type { Float, FloatLayout } from "./model.js";

const QUIET_NAN = 0x7ff8000000000000n;

/** Reads a lone `float`, without the array that {@link readFloats} makes. */
export function readFloat(reader: Reader, isBigEndian: boolean): Float {
  const start = reader.take(8);
  const float: Float = { type: "float", value: reader.view.getFloat64(start, !isBigEndian) };
  if (isBigEndian) float.isBigEndian = true;
  if (Number.isNaN(float.value)) noteNan(float, 0, reader.view.getBigUint64(start, !isBigEndian));
  return float;
}

/** Reads floats, and notes in `layout` what their values do not say. */
export function readFloats(
  reader: Reader,
  count: number,
  isBigEndian: boolean,
  layout: FloatLayout,
): number[] {
  const { view } = reader;
  const start = reader.take(8 * count);
  const values = new Array<number>(count);
  if (isBigEndian) layout.isBigEndian = true;
  for (let index = 0; index < count; index++) {
    const value = view.getFloat64(start + 8 * index, !isBigEndian);
    values[index] = value;
    if (Number.isNaN(value))
      noteNan(layout, index, view.getBigUint64(start + 8 * index, !isBigEndian));
  }
  return values;
}

function noteNan(layout: FloatLayout, index: number, bits: bigint): void {
  if (bits !== QUIET_NAN) (layout.nans ??= []).push([index, bits]);
}

export function writeFloats(
  writer: Writer,
  values: number[],
  { isBigEndian, nans }: FloatLayout,
): void {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  const bits = new Map(nans);
  for (const [index, value] of values.entries()) {
    if (typeof value !== "number") writer.expected("a number", value);
    if (!Number.isNaN(value)) {
      view.setFloat64(8 * index, value, !isBigEndian);
      continue;
    }
    const nan = bits.get(index) ?? QUIET_NAN;
    if (typeof nan !== "bigint") writer.expected("the bits of a NaN, as a bigint", nan, "nans");
    view.setBigUint64(8 * index, nan, !isBigEndian);
  }
  writer.bytes(new Uint8Array(view.buffer));
}
