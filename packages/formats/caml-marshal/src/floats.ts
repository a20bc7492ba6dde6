import type { Reader, Writer } from "@vm/binary";
import type { FloatLayout } from "./model.js";

const QUIET_NAN = 0x7ff8000000000000n;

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
    if (!Number.isNaN(value)) continue;
    const bits = view.getBigUint64(start + 8 * index, !isBigEndian);
    if (bits !== QUIET_NAN) (layout.nans ??= []).push([index, bits]);
  }
  return values;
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
    if (Number.isNaN(value))
      view.setBigUint64(8 * index, bits.get(index) ?? QUIET_NAN, !isBigEndian);
    else view.setFloat64(8 * index, value, !isBigEndian);
  }
  writer.bytes(new Uint8Array(view.buffer));
}
