import { NONE, type Item } from "@vm/nxt-rxe";
import type { Memory } from "../data/memory.js";
import { isInteger, isSigned, Order, WIDTHS } from "../data/scalars.js";
import { outcomesOf } from "./arithmetic.js";
import { constantOf } from "./arrays.js";
import type { Context, Operands } from "./context.js";
import { jumpTarget } from "./control.js";

// Instructions on integers alone run from a table of numbers. Everything else is an `Action`.

enum Op {
  Other,
  Mov,
  /** A move that needs no cutting. */
  Copy,
  Set,
  Add,
  Sub,
  Mul,
  Div,
  DivUnsigned,
  Mod,
  ModUnsigned,
  And,
  Or,
  Xor,
  Compare,
  Branch,
  BranchIfZero,
  Jump,
  Index,
  Replace,
  /** `Compare`, `Copy` of its result and `BranchIfZero` on it: how nbc ends every condition. */
  Condition,
  /** `Set` and `Condition`: a variable compared with a constant, which is a test for a range. */
  InRange,
  /** `Copy` and `InRange`. */
  CopyInRange,
}

/** The words of an instruction's row. */
enum Column {
  Op,
  /** The destination's cell, or the row to jump to. */
  Target,
  Left,
  Right,
  Shift,
  Mask,
  /** The outcomes for which a comparison holds. */
  Outcomes,
  /** Flips the top bit of both sides of an unsigned comparison. */
  Bias,
  Count,
}

/** An `InRange` keeps its range, which may wrap around, in words that its `Set` does not use. */
enum Range {
  First = 3,
  Span,
}

export const ROW_SIZE: number = Column.Count;

/** Unlike a constant, an enum is inlined. */
enum Limit {
  Row = 0xffffff,
}

const SIGN_BIT = 1 << 31;
const PLAIN: Partial<Record<string, [signed: Op, unsigned?: Op]>> = {
  mov: [Op.Mov],
  add: [Op.Add],
  sub: [Op.Sub],
  mul: [Op.Mul],
  div: [Op.Div, Op.DivUnsigned],
  mod: [Op.Mod, Op.ModUnsigned],
  and: [Op.And],
  or: [Op.Or],
  xor: [Op.Xor],
  cmp: [Op.Compare],
  tst: [Op.Compare],
  brcmp: [Op.Branch],
  brtst: [Op.Branch],
};

/** An instruction's row, if it has one. Its types have been checked. */
export function rowOf(operands: Operands, context: Context): number[] | undefined {
  const { args, instruction } = operands;
  const { op } = instruction;
  const { all } = context.program;
  const zero = all.length;
  const cell = (at: number): number => (args[at] === NONE ? zero : (args.at(at) ?? zero));
  const isWhole = (at: number): boolean => args[at] === NONE || isInteger(all[args[at]]);
  const width = ({ kind }: Item): number[] => WIDTHS[kind] ?? [];

  if (op === "jmp") return [Op.Jump, ROW_SIZE * jumpTarget(operands, context)];
  if (op === "set" && isWhole(0)) {
    return [Op.Set, args[0], constantOf(args[1], all[args[0]].kind, context.firmware)];
  }
  if (op === "index" && isWhole(0) && isWhole(2) && isInteger(all[args[1] + 1])) {
    return [Op.Index, args[0], args[1], cell(2), ...width(all[args[0]])];
  }
  if (op === "replace" && args[0] === args[1] && isWhole(2) && isWhole(3)) {
    const element = all[args[0] + 1];
    const isNarrow = isInteger(element) && element.kind !== "ulong";
    return isNarrow ? [Op.Replace, args[0], args[3], cell(2), ...width(element)] : undefined;
  }

  const forms = PLAIN[op];
  const isBranch = op.startsWith("br");
  if (!forms || !args.every((_, at) => (isBranch && at === 0) || isWhole(at))) return undefined;
  const isCopy = op === "mov" && [all[args[1]].kind, "slong", "ulong"].includes(all[args[0]].kind);
  if (isCopy) return [Op.Copy, args[0], args[1]];
  if (op === "brtst" && instruction.compare === "eq") {
    return [Op.BranchIfZero, ROW_SIZE * jumpTarget(operands, context), args[1]];
  }
  const areSigned = op === "brtst" || args.slice(1).every((id) => isSigned(all[id].kind));
  return [
    areSigned ? forms[0] : (forms[1] ?? forms[0]),
    isBranch ? ROW_SIZE * jumpTarget(operands, context) : args[0],
    cell(1),
    cell(2),
    ...(isBranch ? [0, 0] : width(all[args[0]])),
    outcomesOf(operands),
    areSigned ? 0 : SIGN_BIT,
  ];
}

/**
 * Marks the first row of each sequence that can run in one dispatch. The rows after it stay as
 * they are, so a jump may land among them and a budget may end there.
 */
export function fuse(rows: Int32Array): void {
  for (let at = rows.length - 3 * Column.Count; at >= 0; at -= Column.Count) {
    const word = (row: number, column: Column): number => rows[at + row * Column.Count + column];
    const startsWith = (...ops: Op[]): boolean =>
      ops.every((op, row) => (word(row, Column.Op) as Op) === op);
    const readsResult = (row: number): boolean => word(row, Column.Left) === word(0, Column.Target);
    if (startsWith(Op.Compare, Op.Copy, Op.BranchIfZero) && readsResult(1) && readsResult(2))
      rows[at] = Op.Condition;
    else if (startsWith(Op.Copy, Op.InRange)) rows[at] = Op.CopyInRange;
    else if (startsWith(Op.Set, Op.Condition)) {
      // The constant need not be stored if only the comparison sees it before it is overwritten.
      const cell = word(0, Column.Target);
      const isPassing = word(1, Column.Right) === cell && word(2, Column.Target) === cell;
      const range = rangeOf(word(0, Column.Left), word(1, Column.Outcomes), word(1, Column.Bias));
      if (!isPassing || word(1, Column.Left) === cell || !range) continue;
      rows[at] = Op.InRange;
      [rows[at + Range.First], rows[at + Range.Span]] = range;
    }
  }
}

/** The first value for which a comparison with a constant holds, and how many more follow. */
function rangeOf(constant: number, outcomes: number, bias: number): [number, number] | undefined {
  const has = (order: Order): number => Number((outcomes & order) !== 0);
  const least = SIGN_BIT ^ bias;
  const below = (constant - least) >>> 0;
  const count = has(Order.Less) * below + has(Order.Equal) + has(Order.Greater) * (~below >>> 0);
  const start = has(Order.Greater) ? constant + 1 - has(Order.Equal) : constant;
  const first = has(Order.Less) && !has(Order.Greater) ? least : start;
  return count > 0 ? [first, count - 1] : undefined;
}

/** Runs the rows of integer instructions. */
export class FastPath {
  /** The index of the instruction that {@link run} stopped before. */
  index = 0;

  constructor(
    private readonly rows: Int32Array,
    private readonly memory: Memory,
  ) {}

  /** Runs up to `budget` instructions from an index on, and returns how many it left unrun. */
  run(index: number, budget: number): number {
    const { rows } = this;
    const cells = this.memory.integers;
    const arrays = this.memory.arrays as number[][];
    let at = index * Column.Count;
    let left = budget | 0;
    loop: for (; left > 0; left--) {
      // With this range known, V8 drops the overflow check from each sum below.
      at &= Limit.Row;
      const target = rows[at + Column.Target];
      let value: number;
      switch (rows[at] as Op) {
        case Op.Mov:
          value = cells[rows[at + Column.Left]];
          break;
        case Op.Copy:
          cells[target] = cells[rows[at + Column.Left]];
          at += Column.Count;
          continue;
        case Op.Set:
          cells[target] = rows[at + Column.Left];
          at += Column.Count;
          continue;
        case Op.Add:
          value = cells[rows[at + Column.Left]] + cells[rows[at + Column.Right]];
          break;
        case Op.Sub:
          value = cells[rows[at + Column.Left]] - cells[rows[at + Column.Right]];
          break;
        case Op.Mul:
          value = Math.imul(cells[rows[at + Column.Left]], cells[rows[at + Column.Right]]);
          break;
        case Op.Div:
          value = (cells[rows[at + Column.Left]] / cells[rows[at + Column.Right]]) | 0;
          break;
        case Op.DivUnsigned:
          value =
            ((cells[rows[at + Column.Left]] >>> 0) / (cells[rows[at + Column.Right]] >>> 0)) | 0;
          break;
        case Op.Mod: {
          const divisor = cells[rows[at + Column.Right]];
          value = cells[rows[at + Column.Left]];
          if (divisor !== 0) value = (value % divisor) | 0;
          break;
        }
        case Op.ModUnsigned: {
          const divisor = cells[rows[at + Column.Right]] >>> 0;
          value = cells[rows[at + Column.Left]];
          if (divisor !== 0) value = ((value >>> 0) % divisor) | 0;
          break;
        }
        case Op.And:
          value = cells[rows[at + Column.Left]] & cells[rows[at + Column.Right]];
          break;
        case Op.Or:
          value = cells[rows[at + Column.Left]] | cells[rows[at + Column.Right]];
          break;
        case Op.Xor:
          value = cells[rows[at + Column.Left]] ^ cells[rows[at + Column.Right]];
          break;
        case Op.Compare:
          cells[target] = holds(rows, cells, at) ? 1 : 0;
          at += Column.Count;
          continue;
        case Op.CopyInRange:
          cells[target] = cells[rows[at + Column.Left]];
          at += Column.Count;
          if (left < 5) continue;
          at = branchOnRange(rows, cells, at);
          left -= 4;
          continue;
        case Op.InRange:
          if (left < 4) {
            cells[target] = rows[at + Column.Left];
            at += Column.Count;
            continue;
          }
          at = branchOnRange(rows, cells, at);
          left -= 3;
          continue;
        case Op.Condition:
          if (left < 3) {
            cells[target] = holds(rows, cells, at) ? 1 : 0;
            at += Column.Count;
            continue;
          }
          at = branchOnCondition(rows, cells, at);
          left -= 2;
          continue;
        case Op.Branch:
          at = holds(rows, cells, at) ? target : at + Column.Count;
          continue;
        case Op.BranchIfZero:
          at = cells[rows[at + Column.Left]] === 0 ? target : at + Column.Count;
          continue;
        case Op.Jump:
          at = target;
          continue;
        case Op.Index: {
          const elements = arrays[rows[at + Column.Left]];
          const position = cells[rows[at + Column.Right]];
          if (position < 0 || position >= elements.length) break loop;
          value = elements[position] | 0;
          break;
        }
        case Op.Replace: {
          const elements = arrays[target];
          const position = cells[rows[at + Column.Right]];
          if (position < 0 || position >= elements.length) break loop;
          const shift = rows[at + Column.Shift];
          elements[position] =
            ((cells[rows[at + Column.Left]] << shift) >> shift) & rows[at + Column.Mask];
          at += Column.Count;
          continue;
        }
        default:
          break loop;
      }
      const shift = rows[at + Column.Shift];
      cells[target] = ((value << shift) >> shift) & rows[at + Column.Mask];
      at += Column.Count;
      // The body of a loop or a branch mostly ends so.
      if ((rows[at] as Op) === Op.Jump && left > 1) {
        at = rows[at + Column.Target];
        left--;
      }
    }
    this.index = (at / Column.Count) | 0;
    return left;
  }
}

/** Runs the three rows of a `Condition`, and returns the row to go on from. */
function branchOnCondition(rows: Int32Array, cells: Int32Array, at: number): number {
  const result = holds(rows, cells, at) ? 1 : 0;
  cells[rows[at + Column.Target]] = result;
  cells[rows[at + Column.Count + Column.Target]] = result;
  return result === 0 ? rows[at + 2 * Column.Count + Column.Target] : at + 3 * Column.Count;
}

/** Runs the four rows of an `InRange`, and returns the row to go on from. */
function branchOnRange(rows: Int32Array, cells: Int32Array, at: number): number {
  const distance = cells[rows[at + Column.Count + Column.Left]] - rows[at + Range.First];
  const result = Number(distance >>> 0 <= rows[at + Range.Span] >>> 0);
  cells[rows[at + Column.Count + Column.Target]] = result;
  cells[rows[at + Column.Target]] = result;
  return result === 0 ? rows[at + 3 * Column.Count + Column.Target] : at + 4 * Column.Count;
}

function holds(rows: Int32Array, cells: Int32Array, at: number): boolean {
  const left = cells[rows[at + Column.Left]] ^ rows[at + Column.Bias];
  const right = cells[rows[at + Column.Right]] ^ rows[at + Column.Bias];
  const order = Number(left >= right) + Number(left > right);
  return (rows[at + Column.Outcomes] & (Order.Less << order)) !== 0;
}
