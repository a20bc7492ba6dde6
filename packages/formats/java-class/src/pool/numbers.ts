import type { Writer } from "@vm/binary";
import type { FloatConstant, NumberConstant, ValueEntry } from "../model/index.js";

/** The bits of `Float.NaN` and `Double.NaN`. */
const USUAL_NAN = { Float: 0x7fc00000n, Double: 0x7ff8000000000000n };

export function readFloat(kind: FloatConstant["kind"], view: DataView, at: number): ValueEntry {
  const value = kind === "Float" ? view.getFloat32(at) : view.getFloat64(at);
  if (!Number.isNaN(value)) return { kind, value, original: value };
  const nanBits = kind === "Float" ? BigInt(view.getUint32(at)) : view.getBigUint64(at);
  return { kind, value, original: value, ...(nanBits !== USUAL_NAN[kind] && { nanBits }) };
}

export function writeNumber(writer: Writer, constant: NumberConstant): void {
  if (constant.kind === "Integer") return writer.i32(constant.value, "value");
  if (constant.kind === "Long") return writer.i64(constant.value, "value");
  const { kind, value, nanBits = USUAL_NAN[kind] } = constant;
  if (kind === "Float") {
    if (Number.isNaN(value)) writer.u32(Number(nanBits), "nanBits");
    else writer.f32(value, "value");
  } else if (Number.isNaN(value)) writer.u64(nanBits, "nanBits");
  else writer.f64(value, "value");
}

/** A key that is equal for numbers with the same kind and bits. */
export function numberKey(constant: NumberConstant): string | number {
  const { kind, value } = constant;
  if (kind === "Integer") return value;
  if (kind !== "Long" && Number.isNaN(value)) {
    return `${kind} NaN ${constant.nanBits ?? USUAL_NAN[kind]}`;
  }
  const stored = kind === "Float" ? Math.fround(value) : value;
  return `${kind} ${Object.is(stored, -0) ? "-0" : stored}`;
}
