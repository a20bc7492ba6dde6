import { EncodeError, kindOf, narrowInteger, Writer } from "@vm/binary";
import { writeCustom } from "../custom.js";
import type { Value } from "../model.js";
import { bigarrayOf } from "./bigarrays.js";
import type { PlainView } from "./plain-view.js";
import type { Type } from "./type.js";

const BITS = { int: 63, int32: 32, int64: 64, nativeint: 64 };

/** The value for a plain one whose type has no other inside it. */
export function leafOf(view: PlainView, plain: unknown, type: Type): Value {
  const { shape } = type;
  const refuse = (form: string, found = plain): never => view.mismatch(found, type, form);
  switch (shape.kind) {
    case "int":
    case "int32":
    case "int64":
    case "nativeint": {
      const bits = BITS[shape.kind];
      const value = integerOf(plain, bits);
      if (value === undefined)
        return refuse(`an integer of ${bits} bits${bits > 32 ? ", a bigint beyond 2^53" : ""}`);
      return shape.kind === "int" ? value : { type: shape.kind, value };
    }
    case "zarith":
      // Zarith takes an integer that fits in an `int` to be one, and compares on that ground.
      return (
        integerOf(plain, BITS.int) ??
        (typeof plain === "bigint" ? { type: "zarith", value: plain } : refuse("a bigint"))
      );
    case "float":
      return typeof plain === "number" ? { type: "float", value: plain } : refuse("a number");
    case "bool":
      return typeof plain === "boolean" ? Number(plain) : refuse("a boolean");
    case "unit":
      return plain === null ? 0 : refuse("null");
    case "char": {
      const isByte = typeof plain === "string" && plain.length === 1 && plain <= "\xff";
      return isByte ? plain.charCodeAt(0) : refuse("one character up to U+00FF");
    }
    case "string":
    case "bytes":
      if (kindOf(plain) === "Uint8Array") return { type: "string", value: plain as Uint8Array };
      if (shape.kind === "bytes") return refuse("a Uint8Array");
      if (typeof plain !== "string") return refuse("a string");
      if (/\p{Surrogate}/u.test(plain)) refuse("well-formed Unicode text");
      return { type: "string", value: plain };
    case "bigarray":
      return bigarrayOf(plain, shape, refuse);
    case "custom": {
      const block = { type: "custom", codec: shape.codec, value: plain } as const;
      rehearse(view, () => Writer.encode((writer) => writeCustom(writer, block)));
      return block;
    }
    default:
      // An untyped value's inside is left to `encode`: such values may share most of their parts.
      if (typeof plain === "object" && plain !== null) return plain as Value;
      return integerOf(plain, BITS.int) ?? refuse("a value as decode gives it");
  }
}

/** Tries writing a part, since an error from writing the whole would not have the plain value's path. */
function rehearse(view: PlainView, write: () => unknown): void {
  try {
    write();
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    view.fail(error.reason, error);
  }
}

function integerOf(plain: unknown, bits: number): number | bigint | undefined {
  if (typeof plain === "bigint")
    return BigInt.asIntN(bits, plain) === plain ? narrowInteger(plain) : undefined;
  if (typeof plain !== "number" || !Number.isSafeInteger(plain)) return undefined;
  return bits > BITS.int32 || (plain | 0) === plain ? plain + 0 : undefined;
}
