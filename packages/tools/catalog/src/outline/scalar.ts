import { escapeControls } from "@vm/asm";
import { decodeLatin1, fromHex, narrowInteger, toHex, type Bytes } from "@vm/binary";
import { InputError } from "../errors.js";
import type { Scalar } from "./part.js";

/** How a value is typed: in decimal or after `0x`, with backslash escapes, or as pairs of digits. */
export type ValueKind = "number" | "boolean" | "text" | "bytes";

/** How many characters of a meaning are shown. */
export const MEANING_LENGTH = 160;
const SHOWN_BYTES = 16;
const READS_AS_TEXT = /^[ -~\n]{3,}\0*$/;
const INTEGER = /^([-+]?)(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;
const FLOAT = /^([-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|Infinity)|NaN)$/;

export function isScalar(value: unknown): value is Scalar {
  return value instanceof Uint8Array || /^(number|bigint|boolean|string)$/.test(typeof value);
}

export function kindOf(value: Scalar): ValueKind {
  if (value instanceof Uint8Array) return "bytes";
  if (typeof value === "string") return "text";
  return typeof value === "boolean" ? "boolean" : "number";
}

export function clip(text: string, maxLength = MEANING_LENGTH): string {
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}

/** A value for a row of the tree. A number is decimal, and bytes follow the word `hex`. */
export function describeScalar(value: Scalar): string {
  if (typeof value === "string") {
    const zeros = value.length <= MEANING_LENGTH ? (/\0{2,}$/.exec(value)?.[0].length ?? 0) : 0;
    const text = `"${formatScalar(clip(value.slice(0, value.length - zeros)))}"`;
    return zeros > 0 ? `${text} and ${zeros} zero bytes` : text;
  }
  if (!(value instanceof Uint8Array)) return formatScalar(value);
  if (value.length === 0) return "empty";
  const text = decodeLatin1(value.subarray(0, MEANING_LENGTH + 1));
  if (READS_AS_TEXT.test(text)) return describeScalar(text);
  const more = value.length > SHOWN_BYTES ? ` … (${value.length} bytes)` : "";
  return `hex ${toHex(value.subarray(0, SHOWN_BYTES), " ")}${more}`;
}

export function formatHex(value: number | bigint, digits = 1): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

/** All of a value, as {@link parseScalar} reads it. */
export function formatScalar(value: Scalar): string {
  if (value instanceof Uint8Array) return toHex(value, " ");
  if (typeof value !== "string") return Object.is(value, -0) ? "-0" : String(value);
  return escapeControls(JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"'));
}

/** Reads what a person has typed, as a value like `old`. Throws an `InputError`. */
export function parseScalar(text: string, old: Scalar): Scalar {
  const word = text.trim();
  switch (kindOf(old)) {
    case "text":
      return parseText(text);
    case "bytes":
      return parseBytes(word) ?? refuse("pairs of hexadecimal digits", word);
    case "boolean":
      return /^(true|false)$/.test(word) ? word === "true" : refuse("true or false", word);
    case "number":
      return parseNumber(word, typeof old === "bigint") ?? refuse("a number", word);
  }
}

/** Each word must be whole bytes, so that `0 0 c` is never read as other bytes than were meant. */
export function parseBytes(text: string): Bytes | undefined {
  const words = text.split(/[\s,]+/).map((word) => word.replace(/^0x(?=.)/i, ""));
  return words.every(({ length }) => length % 2 === 0) ? fromHex(words.join("")) : undefined;
}

function parseNumber(word: string, isWide: boolean): number | bigint | undefined {
  const match = INTEGER.exec(word);
  if (word === "-0" && !isWide) return -0;
  if (!match) return FLOAT.test(word) ? Number(word) : undefined;
  const [, sign, digits] = match;
  const value = sign === "-" ? -BigInt(digits) : BigInt(digits);
  return isWide ? value : narrowInteger(value);
}

function parseText(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|u\{[\da-fA-F]{1,5}\}|[^]?)/g, (escape, rest: string) => {
    if (rest.length > 1) return String.fromCodePoint(parseInt(rest.replace(/[u{}]/g, ""), 16));
    if (/["\\bfnrt]/.test(rest)) return JSON.parse(`"${escape}"`) as string;
    throw new InputError(`${escape} is no escape; write \\\\ for a backslash`);
  });
}

function refuse(expected: string, found: string): never {
  throw new InputError(`expected ${expected}, found ${found ? describeScalar(found) : "nothing"}`);
}
