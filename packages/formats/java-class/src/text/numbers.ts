import type { FloatConstant, NumberConstant } from "../model/index.js";
import type { Form } from "./forms.js";
import type { Line, Word } from "./line.js";

export type NumberKind = NumberConstant["kind"];

const INTEGER = /^([-+]?)(\d{1,400}|0x[\da-f]{1,400})(l?)$/i;
const DECIMAL = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)([fd]?)$/i;
const SPECIAL = /^([-+]?Infinity|NaN)(?:\((0x[\da-fA-F]{1,16})\))?([fd]?)$/;
const FLOAT_DIGITS = 9;
const NAN_LAYOUTS = {
  Float: { width: 32n, infinity: 0x7f80_0000n },
  Double: { width: 64n, infinity: 0x7ff0_0000_0000_0000n },
};
const KIND_NAMES = { Integer: "an int", Long: "a long", Float: "a float", Double: "a double" };

/** A whole number within a range, in decimal or hexadecimal. */
export function integer(least: number, most: number): Form<number> {
  return { print: String, read: (line) => integerIn(line, line.next("a number"), least, most) };
}

export function integerIn(line: Line, word: Word, least: number, most: number): number {
  const match = word.isQuoted ? null : INTEGER.exec(word.text);
  const value = match && !match[3] ? Number(match[2]) * (match[1] === "-" ? -1 : 1) : NaN;
  if (value >= least && value <= most) return value === 0 ? 0 : value;
  return line.expected(`a number from ${least} to ${most}`, word);
}

export const INT_RANGE = [-(2 ** 31), 2 ** 31 - 1] as const;
export const u8 = integer(0, 0xff);
export const u16 = integer(0, 0xffff);
export const u32 = integer(0, 0xffff_ffff);

/** An unsigned number of 32 bits, which is printed in hexadecimal. */
export const bits32: Form<number> = { ...u32, print: (value) => `0x${value.toString(16)}` };

export function isNumber(text: string): boolean {
  return INTEGER.test(text) || DECIMAL.test(text) || SPECIAL.test(text);
}

/** A constant with the ending that tells its kind. */
export function printNumber(constant: NumberConstant): string {
  if (constant.kind === "Integer") return String(constant.value);
  if (constant.kind === "Long") return `${constant.value}L`;
  const { kind, value, nanBits } = constant;
  const ending = kind === "Float" ? "f" : "d";
  if (nanBits !== undefined) return `NaN(0x${nanBits.toString(16)})${ending}`;
  if (Object.is(value, -0)) return `-0${ending}`;
  for (let count = 1; kind === "Float" && count <= FLOAT_DIGITS; count++) {
    const digits = String(Number(value.toPrecision(count)));
    if (nearestFloat(digits) === value) return digits + ending;
  }
  return `${value}${ending}`;
}

/** Takes a number. One with no ending is of the kind `whole` or `fraction`, by its look. */
export function readNumber(line: Line, whole: NumberKind, fraction: NumberKind): NumberConstant {
  const text = line.peek();
  if (!isNumber(text)) line.expected("a number");
  const word = line.next("a number");
  const match = INTEGER.exec(text);
  if (match) {
    const [, sign, digits, ending] = match;
    const kind = ending ? "Long" : whole;
    const value = sign === "-" ? -BigInt(digits) : BigInt(digits);
    if (kind === "Float" || kind === "Double")
      return decimalOf(line, kind, `${sign}${BigInt(digits)}`);
    // As in Java, hexadecimal digits may fill the sign bit.
    const width = kind === "Long" ? 64 : 32;
    const wrapped = BigInt.asIntN(width, value);
    const isBits = /^0x/i.test(digits) && BigInt.asUintN(width, value) === value;
    if (wrapped !== value && !isBits) line.fail(word, `this does not fit ${KIND_NAMES[kind]}`);
    return kind === "Long" ? { kind, value: wrapped } : { kind, value: Number(wrapped) };
  }
  const ending = /[fd]$/i.exec(text)?.[0].toLowerCase();
  const kind = ending ? (ending === "f" ? "Float" : "Double") : fraction;
  if (kind === "Integer" || kind === "Long") return line.expected(KIND_NAMES[kind], word);
  const special = SPECIAL.exec(text);
  if (!special) return decimalOf(line, kind, ending ? text.slice(0, -1) : text);
  const value = Number(special[1]);
  return special[2] ? nanOf(line, kind, value, BigInt(special[2])) : { kind, value };
}

/** What a constant of each kind holds. */
interface Values {
  Integer: { value: number };
  Long: { value: bigint };
  Float: Omit<FloatConstant, "kind">;
  Double: Omit<FloatConstant, "kind">;
}

/** A number of just one kind, whose ending may be left out. */
export function numberOfKind<Kind extends NumberKind>(kind: Kind): Form<Values[Kind]> {
  return {
    print: (value: Values[NumberKind]) => printNumber({ ...value, kind } as NumberConstant),
    read(line) {
      const { kind: found, ...value } = readNumber(line, kind, kind);
      if (found !== kind) line.expected(KIND_NAMES[kind], line.last);
      return value as Values[Kind];
    },
  };
}

function decimalOf(line: Line, kind: FloatConstant["kind"], digits: string): FloatConstant {
  const value = kind === "Float" ? nearestFloat(digits) : Number(digits);
  const isLost = !Number.isFinite(value) || (value === 0 && /^[^e]*[1-9]/i.test(digits));
  return isLost ? line.fail(line.last, `this does not fit ${KIND_NAMES[kind]}`) : { kind, value };
}

function nanOf(
  line: Line,
  kind: FloatConstant["kind"],
  value: number,
  bits: bigint,
): FloatConstant {
  const { width, infinity } = NAN_LAYOUTS[kind];
  const magnitude = bits & ~(1n << (width - 1n));
  if (!Number.isNaN(value) || magnitude <= infinity || bits >> width !== 0n) {
    line.fail(line.last, `these are not the bits of ${KIND_NAMES[kind]} that is NaN`);
  }
  return { kind, value, nanBits: bits };
}

/** Rounding to a double first can land halfway between two floats. The digits then decide. */
function nearestFloat(digits: string): number {
  const double = Number(digits);
  const rounded = Math.fround(double);
  const other = 2 * double - rounded;
  if (rounded === double || !Number.isFinite(other) || Math.fround(other) !== other) return rounded;

  // Every such halfway point is a whole multiple of 2^-150.
  const scale = 150;
  const [mantissa, exponent = "0"] = digits.split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  const power = BigInt(Number(exponent) - fraction.length);
  const written = (BigInt(whole + fraction) * 10n ** (power > 0n ? power : 0n)) << BigInt(scale);
  const halfway = BigInt(double * 2 ** scale) * 10n ** (power < 0n ? -power : 0n);
  if (written === halfway) return rounded;
  return written > halfway ? Math.max(rounded, other) : Math.min(rounded, other);
}
