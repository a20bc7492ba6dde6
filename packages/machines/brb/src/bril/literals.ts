import type { Literal } from "./program.js";
import type { Type } from "./types.js";

const CONTROL_LETTERS = "0abtnvfr";
const CONTROLS = "\0\x07\b\t\n\v\f\r";
/** Longer than any integer that could be in range. `BigInt` is slow on very long text. */
const LONGEST_INTEGER = 400;

/** Whether a number is a Unicode scalar value, which is what a `char` holds. */
export function isScalarValue(code: number | bigint): boolean {
  return code >= 0 && code <= 0x10ffff && !(code >= 0xd800 && code <= 0xdfff);
}

/** Whether text is one `char`. */
export function isCharacter(text: string): boolean {
  const code = text.codePointAt(0) ?? -1;
  return isScalarValue(code) && String.fromCodePoint(code) === text;
}

/** The value of a decimal number, exact if it is an integer. The declared type decides its kind. */
export function readNumber(text: string, type: Type | undefined): bigint | number {
  if (/^[+-]?\d+$/.test(text) && text.length <= LONGEST_INTEGER) {
    return type === "float" ? Number(BigInt(text)) : BigInt(text);
  }
  const value = Number(text);
  return type === "int" && Number.isInteger(value) ? BigInt(value) : value;
}

/** The value of what stands between a character's quotes. Undefined if it is no character. */
export function readCharacter(inside: string): string | undefined {
  if (isCharacter(inside)) return inside;
  if (/^\\.$/.test(inside)) return CONTROLS[CONTROL_LETTERS.indexOf(inside[1])];
  const code = parseInt(/^\\u\{([\da-f]+)\}$/i.exec(inside)?.[1] ?? "", 16);
  return isScalarValue(code) ? String.fromCodePoint(code) : undefined;
}

/** A literal as Bril's text writes it. */
export function formatLiteral(value: Literal): string {
  if (typeof value === "string") return `'${escapeCharacter(value)}'`;
  if (typeof value !== "number") return String(value);
  if (Number.isNaN(value)) return "nan";
  // Bril has no word for infinity, but every reader rounds this to it.
  const digits = Number.isFinite(value) ? String(Math.abs(value)) : "1e999";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return `${sign}${digits}${/[.e]/.test(digits) ? "" : ".0"}`;
}

function escapeCharacter(character: string): string {
  if (CONTROLS.includes(character)) return `\\${CONTROL_LETTERS[CONTROLS.indexOf(character)]}`;
  const isInvisible = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(character);
  return isInvisible ? `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}` : character;
}
