import { SCALARS, type Item } from "@vm/nxt-rxe";
import { HOLDS_FOR, isAggregate, isSigned, narrow, narrowFloat } from "../data/scalars.js";
import { orderOf, orderOfIntegers, truncate, type Kind } from "../data/scalars.js";
import { comparer, lift, type Lifted } from "../data/values.js";
import type { Action, Compiler, Context, Operands } from "./context.js";

/** Takes 32-bit patterns as signed numbers, with the sources' types. */
type OnIntegers = (a: number, b: number, left: Kind, right: Kind) => number;
type OnFloats = (a: number, b: number) => number;
/** The firmware gives zero for a kind of operand that an operation lacks. */
type Operation = [onIntegers: OnIntegers | undefined, onFloats?: OnFloats];

const DEGREE = Math.PI / 180;

function division(divide: OnFloats, byZero: (a: number) => number): OnIntegers {
  return (a, b, left, right) => {
    if (b === 0) return byZero(a);
    return isSigned(left) && isSigned(right) ? divide(a, b) : divide(a >>> 0, b >>> 0);
  };
}

function bitwise(apply: OnFloats): Operation {
  return [apply, (a, b) => apply(truncate(a), truncate(b))];
}

function shift(apply: (value: number, count: number, kind: Kind) => number): Operation {
  return [(value, count, kind) => (count > 0 ? apply(value, count, kind) : value)];
}

function rotation(direction: number): Operation {
  return shift((value, count, kind) => {
    const width = 8 * SCALARS[kind as "ubyte"].size;
    const bits = (value << (32 - width)) >>> (32 - width);
    const left = (direction * count) & (width - 1);
    return (bits << left) | (bits >>> (width - left));
  });
}

const shiftLeft = shift((value, count) => (count < 32 ? value << count : 0));
const shiftRight = (value: number, count: number): number => (count < 32 ? value >>> count : 0);
const onFloats = (apply: OnFloats): Operation => [undefined, apply];
const fromDegrees = (apply: (a: number) => number): Operation => onFloats((a) => apply(a * DEGREE));
const toDegrees = (apply: OnFloats): Operation => onFloats((a, b) => apply(a, b) / DEGREE);
const remainder = division(
  (a, b) => a % b,
  (a) => a,
);

const MATH = [
  "sqrt",
  "acos",
  "asin",
  "atan",
  "atan2",
  "ceil",
  "exp",
  "floor",
  "tan",
  "tanh",
  "cos",
  "cosh",
  "log",
  "log10",
  "sin",
  "sinh",
  "trunc",
] as const;

const OPERATIONS: Record<string, Operation> = {
  add: [(a, b) => a + b, (a, b) => a + b],
  sub: [(a, b) => a - b, (a, b) => a - b],
  mul: [Math.imul, (a, b) => a * b],
  div: [
    division(
      (a, b) => a / b,
      () => 0,
    ),
    (a, b) => (b === 0 ? 0 : a / b),
  ],
  mod: [remainder, (a, b) => (truncate(b) === 0 ? a : (truncate(a) % truncate(b)) | 0)],
  and: bitwise((a, b) => a & b),
  or: bitwise((a, b) => a | b),
  xor: bitwise((a, b) => a ^ b),
  neg: [(a) => -a, (a) => -a],
  not: [(a) => Number(a === 0), (a) => Number(a === 0)],
  abs: [Math.abs, Math.abs],
  cmnt: [(a) => ~a],
  sign: [Math.sign, (a) => Math.sign(a) | 0],
  lsl: shiftLeft,
  asl: shiftLeft,
  lsr: shift(shiftRight),
  asr: shift((value, count, kind) =>
    isSigned(kind) ? value / 2 ** count : shiftRight(value, count),
  ),
  rotl: rotation(1),
  rotr: rotation(-1),
  frac: onFloats((a) => a - Math.trunc(a)),
  pow: onFloats((a, b) => (a < 0 && !Number.isInteger(b) ? 0 : a ** b)),
  ...Object.fromEntries(MATH.map((name) => [name, onFloats((a, b) => Math[name](a, b))])),
  acosd: toDegrees(Math.acos),
  asind: toDegrees(Math.asin),
  atand: toDegrees(Math.atan),
  atan2d: toDegrees(Math.atan2),
  tand: fromDegrees(Math.tan),
  tanhd: fromDegrees(Math.tanh),
  cosd: fromDegrees(Math.cos),
  coshd: fromDegrees(Math.cosh),
  sind: fromDegrees(Math.sin),
  sinhd: fromDegrees(Math.sinh),
};

const ENHANCED_MOD: Operation = [remainder, (a, b) => (b === 0 ? a : a % b)];

/** Arithmetic is in floats if any operand is one, the destination included. */
function typed([onIntegers = (): number => 0, floating = (): number => 0]: Operation): Lifted {
  return (target, left, right) =>
    [target, left, right].includes("float")
      ? (a, b) => narrowFloat(Math.fround(floating(Math.fround(a), Math.fround(b))), target)
      : (a, b) => narrow(onIntegers(a | 0, b | 0, left, right), target);
}

function apply(operation: Operation, operands: Operands, { memory, firmware }: Context): Action {
  const [target, left] = [operands.item(0), operands.item(1)];
  const isUnary = operands.args.length === 2;
  const right = isUnary ? left : operands.item(2);
  // The standard firmware takes any operation from one integer array to its like for a move.
  const copiesArrays = isUnary && firmware === "standard";
  const map = lift(Object.assign(typed(operation), { copiesArrays }), target, left, right);
  if (!isAggregate(target)) {
    return () => memory.store(target, map(memory.load(left), memory.load(right)));
  }
  return () =>
    memory.store(target, map(memory.load(left), memory.load(right), memory.load(target)));
}

export function outcomesOf({ instruction }: Operands): number {
  return HOLDS_FOR[instruction.compare ?? "eq"];
}

const compare: Compiler = (operands, context) => {
  const outcomes = outcomesOf(operands);
  const isTest = operands.args.length === 2;
  const [target, left, right] = operands.args.map((_, at): Item => operands.item(at));
  if (!isTest && !isAggregate(target) && isAggregate(left) && isAggregate(right)) {
    const order = comparer(left, right);
    const set = operands.setter(0);
    const { memory } = context;
    return () => set(Number((order(memory.load(left), memory.load(right)) & outcomes) > 0));
  }
  const holds = (order: number): number => Number((order & outcomes) > 0);
  const operation: Operation = [
    (a, b, first, second) =>
      holds(orderOfIntegers(a, isTest ? 0 : b, isSigned(first) && isSigned(second))),
    (a, b) => holds(orderOf(a, isTest ? 0 : b)),
  ];
  return apply(operation, operands, context);
};

export const ARITHMETIC: Record<string, Compiler> = {
  ...Object.fromEntries(
    Object.entries(OPERATIONS).map(([name, operation]): [string, Compiler] => [
      name,
      (operands, context) => apply(operation, operands, context),
    ]),
  ),
  mod: (operands, context) =>
    apply(context.firmware === "enhanced" ? ENHANCED_MOD : OPERATIONS.mod, operands, context),
  cmp: compare,
  tst: compare,

  muldiv(operands) {
    const set = operands.setter(0);
    const sources = [1, 2, 3].map((at) => operands.unsigned(at));
    return () => {
      const [a, b, c] = sources.map((read) => BigInt(read()));
      set(c === 0n ? 0 : Number(BigInt.asIntN(32, (a * b) / c)));
    };
  },
};
