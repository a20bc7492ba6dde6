import { Op } from "@vm/wasm";
import { Action } from "../machine/actions.js";
import type { Type } from "../model.js";
import { apply, both, not, toDouble, type Value } from "./expressions.js";

const FLOAT_OPS = new Map<Action, Op>([
  [Action.FloatAdd, Op.F64Add],
  [Action.FloatSubtract, Op.F64Sub],
  [Action.FloatMultiply, Op.F64Mul],
  [Action.FloatDivide, Op.F64Div],
]);

const COMPARISONS = new Map<Action, Op>([
  [Action.Equal, Op.F64Eq],
  [Action.Unequal, Op.F64Ne],
  [Action.Less, Op.F64Lt],
  [Action.LessOrEqual, Op.F64Le],
  [Action.Greater, Op.F64Gt],
  [Action.GreaterOrEqual, Op.F64Ge],
]);

export function resultTypeOf(action: Action): Type {
  return FLOAT_OPS.has(action) ? "float" : "int";
}

/** What the interpreter calculates from two doubles. Undefined if WebAssembly has no way to. */
export function calculate(action: Action, left: Value, right: Value): Value | undefined {
  const floatOp = FLOAT_OPS.get(action);
  if (floatOp !== undefined) return apply(floatOp, left, right);
  const result = calculateInt(action, left, right);
  return result === undefined ? undefined : toDouble(result);
}

export function isZero(value: Value): Value {
  return apply(Op.F64Eq, value, toDouble(0));
}

function calculateInt(action: Action, left: Value, right: Value): Value | undefined {
  const comparison = COMPARISONS.get(action);
  if (comparison !== undefined) return apply(comparison, left, right);
  switch (action) {
    case Action.IntAdd:
      return toInt(apply(Op.F64Add, left, right));
    case Action.IntSubtract:
      return toInt(apply(Op.F64Sub, left, right));
    case Action.IntMultiply:
      return apply(Op.I32Mul, toInt(left), toInt(right));
    case Action.IntDivide:
      return toInt(apply(Op.F64Div, left, right));
    case Action.IntRemainder:
      return apply(Op.I32RemS, exactInt(left), exactInt(right));
    case Action.Or:
      return not(both(isZero(left), isZero(right)));
    default:
      return undefined;
  }
}

/** JavaScript's `| 0`. It traps where there is no 64-bit integer, as after a division by zero. */
function toInt(value: Value): Value {
  return apply(Op.I32WrapI64, apply(Op.I64TruncF64S, value));
}

/** A double as an int. It traps on a fraction, by a division by zero. */
function exactInt(value: Value): Value {
  const int = apply(Op.I32TruncF64S, value);
  return apply(Op.I32DivS, int, apply(Op.F64Eq, toDouble(int), value));
}
