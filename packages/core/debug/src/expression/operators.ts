import type { Scalar } from "@vm/machine";
import { DebugError } from "../errors.js";

// Integers are exact at any size, and never wrap. Only a fraction is a `number` here.

type Apply = (left: Scalar, right: Scalar) => Scalar;

const MAX_SHIFT = 256n;

export function isTrue(value: Scalar): boolean {
  return numberOf(value) !== 0n;
}

export function integerOf(value: Scalar): bigint {
  const number = numberOf(value);
  if (typeof number === "bigint") return number;
  throw new DebugError(`expected an integer, found ${number}`);
}

function numberOf(value: Scalar): bigint | number {
  if (typeof value === "string") throw new DebugError(`expected a number, found "${value}"`);
  return typeof value !== "number" || Number.isSafeInteger(value) ? BigInt(value) : value;
}

function arithmetic(
  exact: (left: bigint, right: bigint) => Scalar,
  rounded: (left: number, right: number) => Scalar,
): Apply {
  return (first, second) => {
    const [left, right] = [numberOf(first), numberOf(second)];
    const areIntegers = typeof left === "bigint" && typeof right === "bigint";
    return areIntegers ? exact(left, right) : rounded(Number(left), Number(right));
  };
}

function bitwise(apply: (left: bigint, right: bigint) => bigint): Apply {
  return (left, right) => apply(integerOf(left), integerOf(right));
}

function ordering(apply: (left: bigint | number, right: bigint | number) => boolean): Apply {
  return (left, right) => apply(numberOf(left), numberOf(right));
}

function areEqual(left: Scalar, right: Scalar): boolean {
  if (typeof left === "string" || typeof right === "string") return String(left) === String(right);
  const [first, second] = [numberOf(left), numberOf(right)];
  return first <= second && first >= second;
}

function divisorOf(value: bigint): bigint {
  if (value === 0n) throw new DebugError("division by zero");
  return value;
}

/** A float that happens to be whole looks like an integer, so rounding would be wrong for it. */
function divide(left: bigint, right: bigint): Scalar {
  return left % divisorOf(right) === 0n ? left / right : Number(left) / Number(right);
}

function shiftOf(count: bigint): bigint {
  if (count >= 0n && count <= MAX_SHIFT) return count;
  throw new DebugError(`a shift must be by 0 to ${MAX_SHIFT} bits, but is by ${count}`);
}

/** The binary operators, from the loosest to the tightest. Unlike in C, `flags & 4 == 4` compares last. */
// prettier-ignore
const LEVELS: Record<string, Apply>[] = [
  { "||": (a, b) => isTrue(a) || isTrue(b) },
  { "&&": (a, b) => isTrue(a) && isTrue(b) },
  { "==": areEqual, "!=": (a, b) => !areEqual(a, b) },
  {
    "<": ordering((a, b) => a < b), "<=": ordering((a, b) => a <= b),
    ">": ordering((a, b) => a > b), ">=": ordering((a, b) => a >= b),
  },
  { "|": bitwise((a, b) => a | b) },
  { "^": bitwise((a, b) => a ^ b) },
  { "&": bitwise((a, b) => a & b) },
  { "<<": bitwise((a, b) => a << shiftOf(b)), ">>": bitwise((a, b) => a >> shiftOf(b)) },
  {
    "+": arithmetic((a, b) => a + b, (a, b) => a + b),
    "-": arithmetic((a, b) => a - b, (a, b) => a - b),
  },
  {
    "*": arithmetic((a, b) => a * b, (a, b) => a * b),
    "/": arithmetic(divide, (a, b) => a / b),
    "%": arithmetic((a, b) => a % divisorOf(b), (a, b) => a % b),
  },
];

export const BINARY = new Map(
  LEVELS.flatMap((level, index) =>
    Object.entries(level).map(([operator, apply]) => [operator, { precedence: index + 1, apply }]),
  ),
);

export const UNARY = new Map<string, (operand: Scalar) => Scalar>([
  ["-", (operand) => -numberOf(operand)],
  ["+", numberOf],
  ["~", (operand) => ~integerOf(operand)],
  ["!", (operand) => !isTrue(operand)],
]);
