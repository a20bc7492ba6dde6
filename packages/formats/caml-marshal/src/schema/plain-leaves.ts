import { countOf } from "@vm/asm";
import { nameOf } from "../custom.js";
import { formatUpTo } from "../format.js";
import { fieldsOf } from "../lists.js";
import type { Leaf, Value } from "../model.js";
import { plainBigarray } from "./bigarrays.js";
import { bytesOfText } from "./hash.js";
import { tagOf } from "./tags.js";
import type { Shape } from "./type.js";

/** Stands for a value that is not of the type. Any other value might be a codec's. */
export const MISMATCH = /* @__PURE__ */ Symbol("mismatch");
const SHOWN_LENGTH = 40;

/** The plain form of a value whose type has no other inside it, or {@link MISMATCH}. */
export function plainLeaf(value: Value, shape: Shape): unknown {
  if (shape.kind === "any") return value;
  if (typeof value !== "object") return plainInteger(value, shape);
  if (Array.isArray(value)) return MISMATCH;
  switch (value.type) {
    case "string":
      if (shape.kind === "bytes") return bytesOfText(value);
      if (shape.kind !== "string") return MISMATCH;
      return shape.isTotal || typeof value.value === "string" ? value.value : MISMATCH;
    case "float":
    case "int32":
    case "zarith":
      return shape.kind === value.type ? value.value : MISMATCH;
    case "int64":
    case "nativeint":
      return shape.kind === value.type ? BigInt(value.value) : MISMATCH;
    case "bigarray":
      return (shape.kind === "bigarray" ? plainBigarray(value, shape) : undefined) ?? MISMATCH;
    case "custom":
      return shape.kind === "custom" && shape.codec === value.codec ? value.value : MISMATCH;
    default:
      return MISMATCH;
  }
}

function plainInteger(value: number | bigint, shape: Shape): unknown {
  switch (shape.kind) {
    case "int":
      return shape.isTotal || typeof value === "number" ? value : MISMATCH;
    case "zarith":
      return BigInt(value);
    case "char":
      return value >= 0 && value <= 0xff ? String.fromCharCode(Number(value)) : MISMATCH;
    case "bool":
      return value === 0 || value === 1 ? value === 1 : MISMATCH;
    case "unit":
      return value === 0 ? null : MISMATCH;
    default:
      return MISMATCH;
  }
}

/** Says what was found in the place of a type. */
export function describeValue(value: Value, shape: Shape): string {
  if (typeof value !== "object") {
    const advice = shape.kind === "int" ? ", which is beyond 2^53 and needs t.int63" : "";
    return `the integer ${value}${advice}`;
  }
  const fields = fieldsOf(value);
  if (fields)
    return `a block with the tag ${tagOf(value) ?? 0} and ${countOf(fields.length, "field")}`;
  const leaf = value as Leaf | { type: "infix" };
  switch (leaf.type) {
    case "string": {
      const advice = shape.kind === "string" ? ", which is not UTF-8 and needs t.anyString" : "";
      return `the string ${formatUpTo(leaf, SHOWN_LENGTH)}${advice}`;
    }
    case "floats":
      return `an array or record of ${countOf(leaf.values.length, "float")}`;
    case "bigarray":
      return `a Bigarray of ${leaf.kind}, in ${leaf.layout} layout, with ${countOf(leaf.dimensions.length, "dimension")}`;
    case "zarith":
      return "a Z.t";
    case "custom":
    case "opaque":
      return `the custom block ${JSON.stringify(nameOf(leaf).slice(0, SHOWN_LENGTH))}`;
    case "code":
    case "infix":
      return "a function";
    default:
      return `the ${leaf.type} ${formatUpTo(leaf, SHOWN_LENGTH)}`;
  }
}
