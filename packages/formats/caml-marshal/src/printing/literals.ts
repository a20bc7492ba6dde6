import { quote } from "../format.js";

/** The toplevel takes the first of these counts of digits that gives the float back. */
const PRECISIONS = [12, 15, 18];
/** Far enough past those to see whether a float lies exactly between two roundings. */
const EXACT_DIGITS = 60;

/** A float as the toplevel prints it. */
export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "infinity" : "neg_infinity";
  const magnitude = Math.abs(value);
  let text = "";
  for (const precision of PRECISIONS) {
    text = general(magnitude, precision);
    if (Number(text) === magnitude) break;
  }
  return `${value < 0 || Object.is(value, -0) ? "-" : ""}${text}${/[.e]/.test(text) ? "" : "."}`;
}

/** C's `%g`, for a float that is not negative. */
function general(value: number, precision: number): string {
  const [mantissa, power] = rounded(value, precision).split("e");
  const exponent = Number(power);
  const digits = mantissa.replace(".", "").replace(/(?<=.)0+$/, "");
  const pointAfter = (count: number): string =>
    digits.length > count
      ? `${digits.slice(0, count)}.${digits.slice(count)}`
      : digits.padEnd(count, "0");
  if (exponent < -4 || exponent >= precision)
    return `${pointAfter(1)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : pointAfter(exponent + 1);
}

/** C rounds a half to the even digit, and JavaScript upwards. Only all 18 digits can be such a case. */
function rounded(value: number, precision: number): string {
  if (precision === PRECISIONS.at(-1)) {
    const tie = /^(.{18}[02468])50+(e.*)$/.exec(value.toExponential(EXACT_DIGITS));
    if (tie) return tie[1] + tie[2];
  }
  return value.toExponential(precision - 1);
}

/** Past `room` characters it may be cut short. */
export function stringLiteral(value: string | Uint8Array, room: number): string {
  return quote(value, room).replace(/\\(?:008|\\)/g, (escape) =>
    escape === "\\008" ? "\\b" : escape,
  );
}

export function charLiteral(character: string): string {
  if (character === "'") return "'\\''";
  if (character === '"') return `'"'`;
  return `'${stringLiteral(Uint8Array.of(character.charCodeAt(0)), Infinity).slice(1, -1)}'`;
}
