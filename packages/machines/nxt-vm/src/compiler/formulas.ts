import type { Comparison, Item } from "@vm/nxt-rxe";
import { Op } from "@vm/wasm";
import { isNumeric, isSigned, type Kind } from "../data/scalars.js";
import type { Cells } from "./cells.js";

// The common cases of ../code/arithmetic.ts, as WebAssembly.

/** The sources of an operation. One that has a single source has no `right`. */
export interface Sources {
  left: Item;
  right: Item | undefined;
  compare: Comparison;
}

/** Pushes the result of an operation, and returns its type. */
export type Formula = (cells: Cells, sources: Sources) => Kind;

const COMPARISONS: Record<Comparison, [signed: Op, unsigned: Op, float: Op]> = {
  lt: [Op.I32LtS, Op.I32LtU, Op.F32Lt],
  gt: [Op.I32GtS, Op.I32GtU, Op.F32Gt],
  le: [Op.I32LeS, Op.I32LeU, Op.F32Le],
  ge: [Op.I32GeS, Op.I32GeU, Op.F32Ge],
  eq: [Op.I32Eq, Op.I32Eq, Op.F32Eq],
  ne: [Op.I32Ne, Op.I32Ne, Op.F32Ne],
};
/** The longest shift whose power of two is a positive `i32`. */
const MAX_SHIFT = 30;

function areSigned({ left, right = left }: Sources): boolean {
  return [left, right].every(({ kind }) => kind === "float" || isSigned(kind));
}

function pushFloats(cells: Cells, { left, right }: Sources): void {
  cells.push(left, "float");
  if (right) cells.push(right, "float");
}

/** `finish` has the sources on the stack. */
function onIntegers(finish: (cells: Cells, sources: Sources) => void): Formula {
  return (cells, sources) => {
    cells.push(sources.left);
    if (sources.right) cells.push(sources.right);
    finish(cells, sources);
    return "slong";
  };
}

const integer = (op: Op): Formula => onIntegers(({ code }) => code.op(op));

function float(op: Op): Formula {
  return (cells, sources) => {
    pushFloats(cells, sources);
    cells.code.op(op);
    return "float";
  };
}

/** WebAssembly traps on a divisor of 0, and may on one of -1. */
function division(signed: Op, unsigned: Op): Formula {
  return onIntegers((cells, sources) => {
    cells.push(sources.right as Item);
    cells.code.i32(1).op(Op.I32Add).i32(1).op(Op.I32LeU);
    cells.giveUpIf();
    cells.code.op(areSigned(sources) ? signed : unsigned);
  });
}

/** The right shift of a signed type is a division, so it rounds towards zero. */
function shift(op: Op, isArithmetic = false): Formula {
  return (cells, sources) => {
    const { code } = cells;
    const [value, count] = [sources.left, sources.right as Item];
    cells.push(count);
    code.i32(MAX_SHIFT).op(Op.I32GtU);
    cells.giveUpIf();
    const divides = isArithmetic && isSigned(value.kind);
    cells.push(value);
    if (divides) code.i32(1);
    cells.push(count);
    if (divides) code.op(Op.I32Shl).op(Op.I32DivS);
    else code.op(op);
    return "slong";
  };
}

/** Compares two sources, or one with zero. Floats are rounded first. */
function compareRounded(cells: Cells, sources: Sources, asSigned = areSigned(sources)): Kind {
  const { left, right, compare } = sources;
  const [signed, unsigned] = COMPARISONS[compare];
  cells.pushRounded(left);
  if (right) cells.pushRounded(right);
  else cells.code.i32(0);
  cells.code.op(asSigned ? signed : unsigned);
  return "ubyte";
}

const compareFloats: Formula = (cells, sources) => {
  const [, , op] = COMPARISONS[sources.compare];
  pushFloats(cells, sources);
  if (!sources.right) cells.code.i32(0).op(Op.F32ReinterpretI32);
  cells.code.op(op);
  return "ubyte";
};

const move: Formula = (cells, { left }) => {
  cells.push(left);
  return left.kind;
};

const absolute = onIntegers((cells, { left }) => {
  cells.push(left);
  cells.code.i32(-1).op(Op.I32Mul);
  cells.push(left);
  cells.code.i32(0).op(Op.I32GeS).op(Op.Select);
});

const divideFloats: Formula = (cells, sources) => {
  cells.push(sources.right as Item, "float");
  cells.code.i32(0).op(Op.F32ReinterpretI32).op(Op.F32Eq);
  cells.giveUpIf();
  return float(Op.F32Div)(cells, sources);
};

const FORMULAS: Partial<Record<string, [onIntegers: Formula | undefined, onFloats?: Formula]>> = {
  mov: [move, move],
  add: [integer(Op.I32Add), float(Op.F32Add)],
  sub: [integer(Op.I32Sub), float(Op.F32Sub)],
  mul: [integer(Op.I32Mul), float(Op.F32Mul)],
  div: [division(Op.I32DivS, Op.I32DivU), divideFloats],
  mod: [division(Op.I32RemS, Op.I32RemU)],
  and: [integer(Op.I32And)],
  or: [integer(Op.I32Or)],
  xor: [integer(Op.I32Xor)],
  not: [integer(Op.I32Eqz)],
  neg: [onIntegers(({ code }) => code.i32(-1).op(Op.I32Mul)), float(Op.F32Neg)],
  cmnt: [onIntegers(({ code }) => code.i32(-1).op(Op.I32Xor))],
  abs: [absolute, float(Op.F32Abs)],
  sqrt: [undefined, float(Op.F32Sqrt)],
  floor: [undefined, float(Op.F32Floor)],
  ceil: [undefined, float(Op.F32Ceil)],
  trunc: [undefined, float(Op.F32Trunc)],
  lsl: [shift(Op.I32Shl)],
  asl: [shift(Op.I32Shl)],
  lsr: [shift(Op.I32ShrU)],
  asr: [shift(Op.I32ShrU, true)],
  cmp: [compareRounded, compareFloats],
  tst: [compareRounded, compareFloats],
};

/** The formula for an operation on numbers, if it has one. One float makes it all floats. */
export function formulaOf(op: string, operands: Item[]): Formula | undefined {
  const formulas = FORMULAS[op];
  if (!formulas || !operands.every(isNumeric)) return undefined;
  const [integers, floats] = formulas;
  return operands.some(({ kind }) => kind === "float") ? floats : integers;
}

/** Pushes whether a branch on numbers is taken. One with a single source takes it as signed. */
export function pushCondition(cells: Cells, sources: Sources): void {
  compareRounded(cells, sources, !sources.right || areSigned(sources));
}
