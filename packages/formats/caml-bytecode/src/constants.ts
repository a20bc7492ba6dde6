import { fieldsOf, type Value } from "@vm/caml-marshal";
import { ifUnderstood, tagOf, type RecordReader } from "./records.js";

/** From this version, which is OCaml 5.1's, a unit holds each constant as it is at run time. */
const FIRST_PLAIN = 33;
/** This version, which is OCaml 4.12's, has dropped the second constructor. */
const FIRST_WITHOUT_POINTERS = 29;
const CONSTRUCTORS = ["base", "pointer", "block", "floats", "string"] as const;
const FLOAT_LITERAL = 3;

/**
 * Returns a function from a constant in a unit's relocations to its value at run time. Older
 * compilers store a syntax tree there. A part of it that has an unknown shape stays as it is.
 */
export function createConstantReader(
  version: number,
  reader: RecordReader,
): (constant: Value) => Value {
  if (version >= FIRST_PLAIN) return (constant) => constant;
  const names = CONSTRUCTORS.filter(
    (name) => name !== "pointer" || version < FIRST_WITHOUT_POINTERS,
  );
  const known = new Map<Value, Value>();
  /** Blocks whose fields are still syntax. A list nests too deep for recursion. */
  const unfinished: Value[][] = [];

  const floatOf = (literal: Value): number => parseFloatLiteral(reader.text(literal));

  function convert(constant: Value): Value | undefined {
    const [first = 0, second = 0] = fieldsOf(constant) ?? [];
    switch (tagOf(constant) < 0 ? undefined : names.at(tagOf(constant))) {
      case "base": {
        const [literal] = reader.fields(first, 1, "a literal");
        if (tagOf(first) !== FLOAT_LITERAL) return unshared(literal);
        return { type: "float", value: floatOf(literal) };
      }
      case "floats":
        return { type: "floats", values: reader.list(first, floatOf) };
      case "block": {
        if (typeof first !== "number") return undefined;
        const fields = reader.list(second, (field) => field);
        unfinished.push(fields);
        return first === 0 ? fields : { type: "block", tag: first, fields };
      }
      case "pointer":
      case "string":
        return unshared(first);
      default:
        return undefined;
    }
  }

  function valueOf(constant: Value): Value {
    const value = known.get(constant) ?? ifUnderstood(() => convert(constant)) ?? constant;
    known.set(constant, value);
    return value;
  }

  return (constant) => {
    const value = valueOf(constant);
    for (let fields = unfinished.pop(); fields; fields = unfinished.pop()) {
      for (const [index, field] of fields.entries()) fields[index] = valueOf(field);
    }
    return value;
  };
}

/** What the compiler happened to share, such as a file's name, is no part of a constant. */
function unshared(value: Value): Value {
  const isString = typeof value === "object" && "type" in value && value.type === "string";
  return isString ? { ...value } : value;
}

/** Reads a literal such as `1_000.5` or `-0x1.8p3`. */
function parseFloatLiteral(literal: string): number {
  const text = literal.replaceAll("_", "");
  const match = /^([+-]?)0x([\da-f]+)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i.exec(text);
  if (!match) return Number(text);
  const [, sign, whole, fraction = "", power = "0"] = match;
  const exponent = Number(power) - 4 * fraction.length;
  // In two steps, since a power of two may be out of range where the result is not.
  const half = Math.trunc(exponent / 2);
  const size = Number(`0x${whole}${fraction}`) * 2 ** half * 2 ** (exponent - half);
  return sign === "-" ? -size : size;
}
