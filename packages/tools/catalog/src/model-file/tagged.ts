import { decodeUtf8, encodeUtf8, fromHex, toHex } from "@vm/binary";

// What JSON has no form for is an object with one key, which starts with "$".

const PRINTABLE = /^[\P{C}\t\n\r]*$/u;
const INTEGER = /^-?\d+$/;
const SPECIAL_FLOATS = new Map([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0],
]);

interface Reading {
  /** What the key's value must be, for an error. */
  expected: string;
  read(text: string): unknown;
}

export const READINGS = new Map<string, Reading>([
  ["$text", { expected: "well-formed Unicode text", read: encodeUtf8 }],
  ["$bytes", { expected: "pairs of hexadecimal digits", read: fromHex }],
  [
    "$bigint",
    { expected: "decimal digits", read: (text) => (INTEGER.test(text) ? BigInt(text) : undefined) },
  ],
  [
    "$float",
    { expected: "NaN, Infinity, -Infinity or -0", read: (text) => SPECIAL_FLOATS.get(text) },
  ],
]);

/** Whether a value is written as a JSON array or object with its own members. */
export function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array);
}

/** The JSON of a value that is no container. */
export function formatLeaf(value: unknown): string {
  if (value instanceof Uint8Array) {
    const text = decodeUtf8(value);
    const isText = text !== undefined && PRINTABLE.test(text);
    return isText ? tag("$text", text) : tag("$bytes", toHex(value));
  }
  if (typeof value === "bigint") return tag("$bigint", String(value));
  if (Object.is(value, -0)) return tag("$float", "-0");
  if (typeof value === "number" && !Number.isFinite(value)) return tag("$float", String(value));
  return JSON.stringify(value ?? null);
}

function tag(key: string, text: string): string {
  return `{ "${key}": ${JSON.stringify(text)} }`;
}
