import { encodeUtf8 } from "@vm/binary";
import type { Text } from "../model.js";

/** A name that needs no quotes. Meld's own names have hyphens. */
export const NAME = /[a-z_][\w-]*(?:\.[a-z][\w-]*)*/iy;

const NAMED_ESCAPES: Partial<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\t": "\\t",
};

function escapeBytes(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
}

/** Text in quotes, with all that is not plainly visible written as an escape. */
export function quote(text: Text): string {
  if (typeof text !== "string") return `"${escapeBytes(text)}"`;
  const escape = (character: string): string =>
    NAMED_ESCAPES[character] ?? escapeBytes(encodeUtf8(character) ?? []);
  return `"${text.replace(/["\\\p{C}\u2028\u2029]/gu, escape)}"`;
}

export function formatName(name: string): string {
  NAME.lastIndex = 0;
  return NAME.exec(name)?.[0] === name ? name : quote(name);
}
