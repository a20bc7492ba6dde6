import type { GuestError } from "@vm/machine";
import { hex } from "../program.js";
import { fault } from "./faults.js";
import type { Memory } from "./memory.js";
import { FRAME_POINTER, STACK_POINTER, WINDOW_STEP } from "./resources.js";
import type { State } from "./state.js";
import { Action, CASE_SIZE, Operator, type Term } from "./step.js";

/**
 * Runs until the fuel is gone or a breakpoint is next, or until the fuel is down to `floor` and the
 * address is marked in `entries`. Returns the number of a SYSCALL that it stops in front of.
 * A fault is thrown as a `GuestError`, with the state as it was before the instruction.
 */
export function interpret(
  state: State,
  floor: number,
  entries: Uint8Array,
  breakpoints: ReadonlySet<number>,
): number | undefined {
  const { image, memory, controlStack } = state;
  const { registers, view } = memory;
  const hasBreakpoints = breakpoints.size > 0;
  let { pc, window, fuel } = state;
  try {
    for (; fuel > floor || (fuel > 0 && entries[pc] !== 1); fuel--) {
      if (hasBreakpoints && breakpoints.has(pc)) break;
      const step = image.at(pc);
      const value = evaluate(step.terms, registers, window, memory);
      const register = window + step.register;
      let { next } = step;
      switch (step.action) {
        case Action.Set:
          registers[register] = value;
          break;
        case Action.Store1:
          view.setInt8(memory.scalar(value, 1), registers[register]);
          break;
        case Action.Store2:
          view.setInt16(memory.scalar(value, 2), registers[register], true);
          break;
        case Action.Store4:
          view.setInt32(memory.scalar(value, 4), registers[register], true);
          break;
        case Action.Copy:
          memory.copy(registers[register], value, step.count);
          break;
        case Action.Branch:
          if (value !== 0) next = image.checkTarget(step.target);
          break;
        case Action.Jump:
          next = image.checkTarget(step.target);
          break;
        case Action.JumpIndirect:
          next = image.checkReference(value);
          break;
        case Action.Switch:
          next = image.checkTarget(next + CASE_SIZE * Math.min(value >>> 0, step.count));
          break;
        case Action.Call:
          next = image.checkTarget(step.target);
          pushReturn(state, step.next);
          break;
        case Action.CallIndirect:
          next = image.checkReference(value);
          pushReturn(state, step.next);
          break;
        case Action.Return:
          next = popReturn(controlStack);
          break;
        case Action.LeaveAndReturn: {
          const previous = previousWindow(window);
          next = popReturn(controlStack);
          window = previous;
          break;
        }
        case Action.Enter:
          window = nextWindow(state, window);
          registers[window + STACK_POINTER] = registers[window + FRAME_POINTER] - 4 * value;
          break;
        case Action.Leave:
          window = previousWindow(window);
          break;
        case Action.Syscall:
          return value;
        case Action.Illegal:
          throw illegal(image.code, pc);
      }
      pc = next;
    }
    return undefined;
  } finally {
    state.pc = pc;
    state.window = window;
    state.fuel = fuel;
  }
}

function evaluate(terms: Term[], registers: Int32Array, window: number, memory: Memory): number {
  let value = terms[0].isRegister ? registers[window + terms[0].operand] : terms[0].operand;
  for (let index = 1; index < terms.length; index++) {
    const { operator, isRegister, operand } = terms[index];
    value = apply(operator, value, isRegister ? registers[window + operand] : operand, memory) | 0;
  }
  return value;
}

function apply(operator: Operator, left: number, right: number, memory: Memory): number {
  switch (operator) {
    case Operator.Start:
      return right;
    case Operator.Add:
      return left + right;
    case Operator.Subtract:
      return left - right;
    case Operator.Multiply:
      return Math.imul(left, right);
    case Operator.And:
      return left & right;
    case Operator.Or:
      return left | right;
    case Operator.Xor:
      return left ^ right;
    case Operator.ShiftLeft:
      return left << distance(right);
    case Operator.ShiftRight:
      return left >> distance(right);
    case Operator.ShiftRightUnsigned:
      return left >>> distance(right);
    case Operator.Divide:
      return (left / divisor(right)) | 0;
    case Operator.DivideUnsigned:
      return ((left >>> 0) / (divisor(right) >>> 0)) | 0;
    case Operator.Remainder:
      return (left % divisor(right)) | 0;
    case Operator.RemainderUnsigned:
      return ((left >>> 0) % (divisor(right) >>> 0)) | 0;
    case Operator.Equal:
      return left === right ? 1 : 0;
    case Operator.NotEqual:
      return left !== right ? 1 : 0;
    case Operator.Less:
      return left < right ? 1 : 0;
    case Operator.LessOrEqual:
      return left <= right ? 1 : 0;
    case Operator.Greater:
      return left > right ? 1 : 0;
    case Operator.GreaterOrEqual:
      return left >= right ? 1 : 0;
    case Operator.Below:
      return left >>> 0 < right >>> 0 ? 1 : 0;
    case Operator.BelowOrEqual:
      return left >>> 0 <= right >>> 0 ? 1 : 0;
    case Operator.Above:
      return left >>> 0 > right >>> 0 ? 1 : 0;
    case Operator.AboveOrEqual:
      return left >>> 0 >= right >>> 0 ? 1 : 0;
    case Operator.LoadSigned1:
      return memory.view.getInt8(memory.scalar(left, 1));
    case Operator.LoadUnsigned1:
      return memory.view.getUint8(memory.scalar(left, 1));
    case Operator.LoadSigned2:
      return memory.view.getInt16(memory.scalar(left, 2), true);
    case Operator.LoadUnsigned2:
      return memory.view.getUint16(memory.scalar(left, 2), true);
    case Operator.Load4:
      return memory.view.getInt32(memory.scalar(left, 4), true);
  }
}

function distance(bits: number): number {
  if (bits >>> 5 === 0) return bits;
  throw fault("bad-shift", `a shift must be by 0 to 31 bits, but is by ${bits}`);
}

function divisor(value: number): number {
  if (value !== 0) return value;
  throw fault("division-by-zero", "division by zero");
}

function pushReturn({ controlStack, controlStackSize }: State, address: number): void {
  if (controlStack.length === controlStackSize) {
    throw fault("control-stack-overflow", `the control stack is full at ${controlStackSize} calls`);
  }
  controlStack.push(address);
}

function popReturn(controlStack: number[]): number {
  const address = controlStack.pop();
  if (address !== undefined) return address;
  throw fault("control-stack-underflow", "there is no call to return from");
}

function nextWindow({ lastWindow }: State, window: number): number {
  if (window < lastWindow) return window + WINDOW_STEP;
  const count = lastWindow / WINDOW_STEP + 1;
  throw fault("register-file-overflow", `the register file is full at ${count} windows`);
}

function previousWindow(window: number): number {
  if (window > 0) return window - WINDOW_STEP;
  throw fault("register-file-underflow", "there is no register window to go back to");
}

function illegal(code: Uint8Array, pc: number): GuestError {
  return pc < code.length
    ? fault("illegal-instruction", `the byte ${hex(code[pc])} starts no whole instruction`)
    : fault("end-of-code", "the code has ended without SYS_EXIT");
}
