import { decodeUtf8, encodeUtf8, formatBigint, fromHex, toHex } from "@vm/binary";

// What JSON has no form for is an object with one key, which starts with "$".

const UNPRINTABLE = /[^\P{C}\t\n\r]/u;
const INTEGER = /^(-?)(\d+|0x[\da-f]+)$/;
/** A long text or byte array is written in pieces of this length. */
export const LEAF_PIECE_SIZE = 16384;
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
  ["$bigint", { expected: "decimal digits", read: readInteger }],
  [
    "$float",
    { expected: "NaN, Infinity, -Infinity or -0", read: (text) => SPECIAL_FLOATS.get(text) },
  ],
]);

function readInteger(text: string): bigint | undefined {
  const match = INTEGER.exec(text);
  if (!match) return undefined;
  const [, sign, digits] = match;
  return sign ? -BigInt(digits) : BigInt(digits);
}

function printableText(bytes: Uint8Array): string | undefined {
  const text = decodeUtf8(bytes);
  return text === undefined || UNPRINTABLE.test(text) ? undefined : text;
}

/** Whether a value is written as a JSON array or object with its own members. */
export function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array);
}

/** The JSON of a value that is no container. */
export function formatLeaf(value: unknown): string {
  if (value instanceof Uint8Array) {
    const text = printableText(value);
    return text === undefined ? tag("$bytes", toHex(value)) : tag("$text", text);
  }
  if (typeof value === "bigint") return tag("$bigint", formatBigint(value));
  if (Object.is(value, -0)) return tag("$float", "-0");
  if (typeof value === "number") {
    return Number.isFinite(value) ? String(value) : tag("$float", String(value));
  }
  return JSON.stringify(value ?? null);
}

/** What {@link formatLeaf} gives, in pieces, so that the whole is never in memory. */
export function* formatLongLeaf(value: string | Uint8Array): Generator<string> {
  const content = typeof value === "string" ? value : (printableText(value) ?? value);
  const key = typeof content === "string" ? "$text" : "$bytes";
  yield typeof value === "string" ? '"' : `{ "${key}": "`;
  for (let start = 0, end; start < content.length; start = end) {
    end = start + LEAF_PIECE_SIZE;
    if (typeof content === "string") {
      // A surrogate pair stays in one piece.
      if ((content.codePointAt(end - 1) ?? 0) > 0xffff) end++;
      yield JSON.stringify(content.slice(start, end)).slice(1, -1);
    } else {
      yield toHex(content.subarray(start, end));
    }
  }
  yield typeof value === "string" ? '"' : '" }';
}

function tag(key: string, text: string): string {
  return `{ "${key}": ${JSON.stringify(text)} }`;
}
