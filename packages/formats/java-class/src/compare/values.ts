import { toHex } from "@vm/binary";
import { formatConstant, quote } from "../format.js";
import type { Constant } from "../model/index.js";

// Unlike those of a listing, these texts are equal only for equal values.

const PLAIN_WORD = /^[\w$/;()[<>*+^-]+$/;

/** A name or a descriptor, in quotes if it has any character that separates others. */
export function formatWord(word: string): string {
  return PLAIN_WORD.test(word) && word !== "null" ? word : quote(word);
}

export function formatMember({ name, descriptor }: { name: string; descriptor: string }): string {
  return `${formatWord(name)}:${formatWord(descriptor)}`;
}

export function formatExactly(constant: Constant): string {
  switch (constant.kind) {
    case "Float":
    case "Double": {
      const bits = constant.nanBits === undefined ? "" : ` 0x${constant.nanBits.toString(16)}`;
      return formatConstant(constant) + bits;
    }
    case "Fieldref":
    case "Methodref":
      return `${formatWord(constant.owner)}.${formatMember(constant)}`;
    case "InterfaceMethodref":
      return `interface ${formatWord(constant.owner)}.${formatMember(constant)}`;
    case "NameAndType":
      return formatMember(constant);
    case "MethodHandle":
      return `${constant.referenceKind} ${formatExactly(constant.reference)}`;
    case "MethodType":
      return `type ${formatWord(constant.descriptor)}`;
    case "Dynamic":
    case "InvokeDynamic":
      return `#${constant.bootstrap}:${formatMember(constant)}`;
    default:
      return formatConstant(constant);
  }
}

/** Any part of a model, on one line. `count` is told of each name, and may refuse too many. */
export function formatValue(value: unknown, count?: (text: string) => void): string {
  if (typeof value === "string") {
    count?.(value);
    return formatWord(value);
  }
  if (value instanceof Uint8Array) return toHex(value);
  if (Array.isArray(value)) return `[${value.map((item) => formatValue(item, count)).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{${formatFields(value, count)}}`;
  return Object.is(value, -0) ? "-0" : String(value);
}

export function formatFields(fields: object, count?: (text: string) => void): string {
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => (name === "kind" ? "" : `${name} `) + formatValue(value, count))
    .join(", ");
}
