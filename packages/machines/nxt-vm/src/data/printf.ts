const CONVERSION = /%([-+ #0]*)(\d{0,3})(?:\.(\d{0,2}))?[hl]*([diuxXocfFeEgG%])/g;
const RADIXES: Partial<Record<string, number>> = { u: 10, x: 16, o: 8 };
const EXACT_DIGITS = 100;

/** C's `sprintf` of one number. */
export function printf(format: string, value: number): string {
  const convert = (...[, flags, width, digits, letter]: (string | undefined)[]): string => {
    if (letter === "%") return "%";
    const has = (flag: string): boolean => flags?.includes(flag) ?? false;
    const lower = letter?.toLowerCase() ?? "";
    const precision = digits === undefined ? undefined : Number(digits);
    const isNegative = "efg".includes(lower) ? value < 0 || Object.is(value, -0) : (value | 0) < 0;
    const plus = has("+") ? "+" : has(" ") ? " " : "";
    const sign = "diefg".includes(lower)
      ? isNegative
        ? "-"
        : plus
      : lower === "x" && has("#")
        ? "0x"
        : "";
    const body = digitsOf(lower, value, precision);
    const text = has("-")
      ? (sign + body).padEnd(Number(width))
      : (sign + body.padStart(has("0") ? Number(width) - sign.length : 0, "0")).padStart(
          Number(width),
        );
    return letter === lower ? text : text.toUpperCase();
  };
  return format.replace(CONVERSION, convert);
}

function digitsOf(letter: string, value: number, precision?: number): string {
  if (letter === "c") return String.fromCharCode(value & 0xff);
  if (!"efg".includes(letter)) {
    const radix = RADIXES[letter];
    return (radix ? value >>> 0 : Math.abs(value | 0))
      .toString(radix)
      .padStart(precision ?? 1, "0");
  }
  const size = Math.abs(value);
  if (!Number.isFinite(size)) return Number.isNaN(size) ? "nan" : "inf";
  const places = precision ?? 6;
  if (letter === "f") return fixed(size, places);
  const scientific = (count: number): string =>
    size.toExponential(count).replace(/(?<=e.)\d$/, "0$&");
  if (letter === "e") return scientific(places);
  const significant = Math.max(1, places);
  const exponent = Number(scientific(significant - 1).split("e")[1]);
  return exponent < -4 || exponent >= significant
    ? scientific(significant - 1).replace(/\.?0*e/, "e")
    : dropZeros(fixed(size, Math.min(EXACT_DIGITS, significant - 1 - exponent)));
}

/** Unlike `toFixed`, it breaks a tie towards the even digit. */
function fixed(size: number, places: number): string {
  if (size >= 1e21) return `${BigInt(size)}${(0).toFixed(places).slice(1)}`;
  const exact = size.toFixed(EXACT_DIGITS);
  const end = exact.indexOf(".") + 1 + places;
  const kept = exact.slice(0, end).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : size.toFixed(places);
}

export function dropZeros(text: string): string {
  return text.includes(".") ? text.replace(/\.?0*$/, "") : text;
}
