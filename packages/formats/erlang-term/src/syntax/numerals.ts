import { narrowInteger } from "@vm/binary";
import { MAX_INTEGER_SIZE } from "../limits.js";
import type { Float, Integer } from "../model.js";
import type { Cursor } from "./cursor.js";
import { readCharacter } from "./quoted.js";

const DECIMAL = /(\d[\d_]*)(?:\.(\d[\d_]*)(?:[eE]([+-]?\d[\d_]*))?)?/y;
const BASED = /#(\w*)(?:\.(\w+)(?:#[eE]([+-]?\d[\d_]*))?)?/y;
const STRAY_UNDERSCORE = /(^|[_#.])_|_($|[.#])/;
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz";
/** So many digits of any base fit a `number`. */
const SAFE_DIGITS = 10;
/** No float lies beyond two to this power, or between zero and its inverse. */
const FLOAT_RANGE = 1100;
const FRACTION_BITS = 52;
const LEAST_EXPONENT = -1074;

type Parts = [text: string, whole: string, fraction?: string, exponent?: string];

/** Reads a number without its sign: `12`, `1_000`, `1.5e3`, `16#FF`, `2#1.01#e3` or `$a`. */
export function readNumeral(cursor: Cursor): Integer | Float {
  const start = cursor.offset;
  if (cursor.accept("$")) {
    return { type: "integer", value: readCharacter(cursor).codePointAt(0) ?? 0 };
  }
  const decimal = (cursor.match(DECIMAL) ?? cursor.unexpected("a number")) as string[] as Parts;
  const based = decimal[2] ? undefined : (cursor.match(BASED) as Parts | undefined);
  const groups = [...decimal.slice(1), ...(based?.slice(1) ?? [])];
  if (groups.some((digits) => digits && STRAY_UNDERSCORE.test(digits))) {
    cursor.fail(start, "an underscore in a number must stand between two digits");
  }
  const [, whole = "", fraction, exponent = "0"] = (based ?? decimal).map((digits) =>
    digits?.replaceAll("_", ""),
  );
  const base = based ? Number(decimal[1].replaceAll("_", "")) : 10;
  if (base < 2 || base > DIGITS.length) cursor.fail(start, "a base is from 2 to 36");
  const digits = whole + (fraction ?? "");
  if (!digits || new RegExp(`[^${DIGITS.slice(0, base)}]`, "i").test(digits)) {
    cursor.fail(start, `expected the digits of base ${base}`);
  }
  if (digits.length * Math.log2(base) > 8 * MAX_INTEGER_SIZE) {
    cursor.fail(start, `the number is past Erlang's limit of ${MAX_INTEGER_SIZE} bytes`);
  }
  if (fraction === undefined) return { type: "integer", value: integerOf(digits, base) };

  const value =
    base === 10
      ? Number(`${whole}.${fraction}e${exponent}`)
      : nearestFloat(BigInt(integerOf(digits, base)), base, Number(exponent) - fraction.length);
  if (!Number.isFinite(value)) cursor.fail(start, "the number is too large for a float");
  return { type: "float", value };
}

/** Halving the digits keeps the work near that of one multiplication. */
function integerOf(digits: string, base: number): number | bigint {
  if (digits.length <= SAFE_DIGITS) return parseInt(digits, base);
  if (base === 10 || base === 16)
    return narrowInteger(BigInt(base === 10 ? digits : `0x${digits}`));
  const half = digits.length >> 1;
  const [high, low] = [digits.slice(0, -half), digits.slice(-half)].map((part) =>
    BigInt(integerOf(part, base)),
  );
  return narrowInteger(high * BigInt(base) ** BigInt(half) + low);
}

/** `digits` times `base` to the `power`, rounded once, with a tie going to the even float. */
function nearestFloat(digits: bigint, base: number, power: number): number {
  const roughBits = bitLength(digits) + power * Math.log2(base);
  if (digits === 0n || roughBits < -FLOAT_RANGE) return 0;
  if (roughBits > FLOAT_RANGE) return Infinity;
  const scale = BigInt(base) ** BigInt(Math.abs(power));
  const [over, under] = power < 0 ? [digits, scale] : [digits * scale, 1n];
  const shifted = (shift: number): [bigint, bigint] =>
    shift < 0 ? [over << BigInt(-shift), under] : [over, under << BigInt(shift)];

  const guess = bitLength(over) - bitLength(under);
  const [left, right] = shifted(guess);
  const unit = Math.max(LEAST_EXPONENT, (left < right ? guess - 1 : guess) - FRACTION_BITS);
  const [dividend, divisor] = shifted(unit);
  const quotient = dividend / divisor;
  const isUp = 2n * (dividend % divisor) + (quotient & 1n) > divisor;
  return Number(isUp ? quotient + 1n : quotient) * 2 ** unit;
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}
