/** From this size on, `toFixed` gives an exponent. */
const LARGE = 1e21;

/** A finite real without an exponent. By default it has the fewest digits that give it back. */
export function formatFixed(value: number, digits?: number): string {
  if (digits === undefined) return formatShortest(value);
  if (Math.abs(value) < LARGE) return value.toFixed(digits);
  return `${BigInt(value)}${digits > 0 ? "." : ""}${"0".repeat(digits)}`;
}

/** A finite real such as `1.5e+03`. By default it has the fewest digits that give it back. */
export function formatExponent(value: number, digits?: number): string {
  const [mantissa, exponent] = value.toExponential(digits).split("e");
  const fraction = digits === undefined && !mantissa.includes(".") ? ".0" : "";
  return `${mantissa}${fraction}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

function formatShortest(value: number): string {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const power = Number(exponent);
  const figures = "0".repeat(Math.max(0, -power)) + mantissa.replace(".", "");
  const point = Math.max(0, power) + 1;
  const whole = figures.slice(0, point).padEnd(point, "0");
  return `${value < 0 ? "-" : ""}${whole}.${figures.slice(point) || "0"}`;
}
