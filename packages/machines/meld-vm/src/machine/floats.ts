// Floats as C prints them. JavaScript rounds a tie up, and C to the even digit.

export const PRECISION = 6;
const ALL_DIGITS = 100;
export const SMALLEST_PLAIN_EXPONENT = -4;
/** From this size on, `toFixed` writes an exponent. */
const LARGE = 1e21;
const EXPONENTIAL_TIE = /^(\d\.\d{4}[02468])50*(e.*)/;
const FIXED_TIE = /^(\d+\.\d{5}[02468])50*$/;

function withSign(value: number, format: (magnitude: number) => string): string {
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return sign + (Number.isFinite(value) ? format(Math.abs(value)) : "inf");
}

/** Writes a float as C's `%g` does. */
export function formatGeneral(value: number): string {
  return withSign(value, (magnitude) => {
    const mayTie = EXPONENTIAL_TIE.test(magnitude.toExponential(PRECISION));
    const tie = mayTie && EXPONENTIAL_TIE.exec(magnitude.toExponential(ALL_DIGITS));
    const rounded = tie ? tie[1] + tie[2] : magnitude.toExponential(PRECISION - 1);
    const [digits, exponent] = rounded.split("e").map(Number);
    if (exponent >= SMALLEST_PLAIN_EXPONENT && exponent < PRECISION) return String(Number(rounded));
    return `${digits}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  });
}

/** Writes a float as C's `%f` does. */
export function formatFixed(value: number): string {
  return withSign(value, (magnitude) => {
    if (magnitude >= LARGE) return `${BigInt(magnitude)}.${"0".repeat(PRECISION)}`;
    return FIXED_TIE.exec(magnitude.toFixed(ALL_DIGITS))?.[1] ?? magnitude.toFixed(PRECISION);
  });
}
