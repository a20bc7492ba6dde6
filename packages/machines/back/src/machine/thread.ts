import { Op } from "../opcodes.js";
import { Stack, type Cell } from "./cells.js";
import type { Code } from "./code.js";

/** Beyond this a double is no longer exact. An enum is inlined into the loop, and a constant is not. */
enum Exact {
  Max = 9007199254740991,
}

/** A running thread. */
export class Thread {
  pc: number;
  readonly stack: Stack;
  /** Its messages, of which those before {@link unread} have been taken. */
  mailbox: Cell[] = [];
  unread = 0;
  loopStart = 0;
  /** The rounds that its loop has left. */
  rounds = 0;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly start: number,
    readonly end: number,
    stackLimit: number,
  ) {
    this.pc = start;
    this.stack = new Stack(stackLimit);
  }

  get messageCount(): number {
    return this.mailbox.length - this.unread;
  }

  receive(): Cell {
    const message = this.mailbox[this.unread++];
    if (2 * this.unread >= this.mailbox.length)
      [this.mailbox, this.unread] = [this.mailbox.slice(this.unread), 0];
    return message;
  }

  /**
   * Runs instructions for as long as they need only doubles that are on the stack already, and
   * returns how much of the budget is left. Every test here fails for NaN, which marks a large cell.
   */
  runQuickly({ ops, operands }: Code, variables: Float64Array, budget: number): number {
    const { stack } = this;
    const { values } = stack;
    let { rounds } = this;
    // Without `| 0` V8 keeps these as doubles, and converts them for every instruction.
    const end = this.end | 0;
    const beforeLoop = (this.loopStart - 1) | 0;
    const last = (values.length - 1) | 0;
    let pc = this.pc | 0;
    let top = (stack.depth - 1) | 0;
    let left = budget | 0;
    loop: for (; left > 0 && pc < end; left--, pc++) {
      const op: Op = ops[pc];
      let result: number;
      switch (op) {
        case Op.Push:
          result = operands[pc];
          // Adding a constant takes one dispatch, unless anything could stop between the two.
          if (left > 1 && pc + 1 < end && (ops[pc + 1] as Op) === Op.Add && top >= 0) {
            const sum = values[top] + result;
            if (!(Math.abs(sum) <= Exact.Max) || top >= last) break;
            values[top] = sum;
            left--;
            pc++;
            continue;
          }
          break;
        case Op.Fetch:
          result = variables[operands[pc] | 0];
          break;
        case Op.Dup:
        case Op.Over: {
          const from = op === Op.Dup ? top : top - 1;
          if (from < 0) break loop;
          result = values[from];
          // Storing the copy takes no dispatch of its own, unless anything could stop between the two.
          if (left > 1 && pc + 1 < end && (ops[pc + 1] as Op) === Op.Bind) {
            if (Number.isNaN(result) || top >= last) break;
            variables[operands[++pc] | 0] = result;
            left--;
            continue;
          }
          break;
        }
        case Op.Add:
          if (top < 1) break loop;
          result = values[top - 1] + values[top];
          if (!(Math.abs(result) <= Exact.Max)) break loop;
          values[--top] = result;
          continue;
        case Op.Subtract:
        case Op.Multiply:
        case Op.Divide:
        case Op.Remainder:
          if (top < 1) break loop;
          result = calculate(op, values[top - 1], values[top]);
          if (!(Math.abs(result) <= Exact.Max)) break loop;
          values[--top] = result;
          continue;
        case Op.Loop:
          if (rounds > 1) pc = beforeLoop;
          if (rounds > 0) rounds--;
          continue;
        case Op.If:
          if (top < 0) break loop;
          if (values[top--] === 0) pc = (operands[pc] | 0) - 1;
          continue;
        case Op.Bind:
          if (top < 0 || Number.isNaN(values[top])) break loop;
          variables[operands[pc] | 0] = values[top--];
          continue;
        case Op.Drop:
          if (top < 0) break loop;
          top--;
          continue;
        case Op.Swap:
          if (top < 1 || Number.isNaN(values[top] + values[top - 1])) break loop;
          result = values[top];
          values[top] = values[top - 1];
          values[top - 1] = result;
          continue;
        case Op.Rot:
          if (top < 2 || Number.isNaN(values[top] + values[top - 1] + values[top - 2])) break loop;
          result = values[top - 2];
          values[top - 2] = values[top - 1];
          values[top - 1] = values[top];
          values[top] = result;
          continue;
        case Op.Nop:
        case Op.Then:
          continue;
        default:
          break loop;
      }
      if (!(Math.abs(result) <= Exact.Max) || top >= last) break;
      values[++top] = result;
    }
    this.pc = pc;
    this.rounds = rounds;
    stack.depth = top + 1;
    return left;
  }
}

/** Adding zero turns -0 into 0. A zero divisor gives NaN. */
function calculate(op: Op, a: number, b: number): number {
  if (op === Op.Subtract) return a - b;
  if (op === Op.Multiply) return a * b + 0;
  return op === Op.Remainder ? (a % b) + 0 : (a - (a % b)) / b + 0;
}
