import { Op } from "../opcodes.js";
import type { Shared } from "./shared.js";
import type { Thread } from "./thread.js";

/** Beyond this a double is no longer exact. An enum is inlined into the loop, and a constant is not. */
enum Exact {
  Max = 9007199254740991,
}

/**
 * Runs instructions for as long as they need only doubles and the stack's present room, and
 * returns how much of the budget is left. Every test here fails for NaN, which marks a large cell.
 */
export function runQuickly(thread: Thread, shared: Shared, budget: number): number {
  const { ops, operands } = shared.code;
  const variables = shared.variables.values;
  const { stack } = thread;
  const { values } = stack;
  let { rounds } = thread;
  // Without `| 0` V8 keeps these as doubles, and converts them for every instruction.
  const end = thread.end | 0;
  const beforeLoop = (thread.loopStart - 1) | 0;
  const last = (values.length - 1) | 0;
  let pc = thread.pc | 0;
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
      case Op.Send:
        if (top < 1 || Number.isNaN(values[top])) break loop;
        if (!shared.post.trySend(values[top - 1], values[top])) break loop;
        top -= 2;
        continue;
      case Op.Receive:
        if (thread.mailbox.size === 0 || top >= last) break loop;
        stack.set(++top, shared.post.receive(thread));
        continue;
      case Op.ReceiveMany:
        if (top < 0) break loop;
        result = values[top];
        if (!(result <= thread.mailbox.size) || top + result - 1 > last) break loop;
        for (top--; result > 0; result--) stack.set(++top, shared.post.receive(thread));
        continue;
      case Op.Read: {
        const cell = top < 0 ? undefined : shared.heap.read(values[top]);
        if (cell === undefined) break loop;
        stack.set(top, cell);
        continue;
      }
      case Op.Write:
        if (top < 1 || !shared.heap.write(values[top], stack.get(top - 1))) break loop;
        top -= 2;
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
  thread.pc = pc;
  thread.rounds = rounds;
  stack.depth = top + 1;
  return left;
}

/** Adding zero turns -0 into 0. A zero divisor gives NaN. */
function calculate(op: Op, a: number, b: number): number {
  if (op === Op.Subtract) return a - b;
  if (op === Op.Multiply) return a * b + 0;
  return op === Op.Remainder ? (a % b) + 0 : (a - (a % b)) / b + 0;
}
