import { ERROR_NAMES, raise } from "../robot/faults.js";
import { Action, Condition, Kind, type Size } from "../tokens.js";
import { Flag, type Cpu } from "./cpu.js";
import type { Instruction } from "./instructions.js";

const CONDITION_MASK = 7;
const TIME_SIZE = 4;

/** Runs one token. True if it is the `stop` of main. */
export function executeToken(cpu: Cpu, token: Instruction): boolean {
  const { size, firstKind, first } = token;
  const { board } = cpu;
  cpu.pc = token.next;
  switch (token.action) {
    case Action.Move: {
      const value = cpu.load(firstKind, first, size);
      cpu.store(token.secondKind, token.second, size, value);
      cpu.setEqual(value === 0);
      break;
    }
    case Action.Store:
      cpu.store(token.secondKind, token.second, size, size === 2 ? cpu.sizedAcc(size) : cpu.acc);
      break;
    case Action.MoveLow:
      cpu.store(Kind.Register, token.second, 1, cpu.load(firstKind, first, 2));
      break;
    case Action.ClearBit:
    case Action.SetBit:
      cpu.changeBit(token.second, first, token.action === Action.SetBit);
      break;
    case Action.Copy:
      copy(cpu, token);
      break;
    case Action.MoveTime:
      moveTime(cpu, token);
      break;
    case Action.CompareTime:
      // The stored time stands where the accumulator would: EdWare waits with `brle`.
      compare(cpu, timeAt(cpu, first).getUint32(0), cpu.robot.systemTime());
      break;
    case Action.Compare:
      compare(cpu, cpu.sizedAcc(size), cpu.load(firstKind, first, size));
      break;
    case Action.Convert:
      if (cpu.size === 1) setResult(cpu, cpu.acc, 2);
      else setResult(cpu, size === 2 ? cpu.acc >> 8 : cpu.acc, 1);
      break;
    case Action.Not:
    case Action.Increment:
    case Action.Decrement: {
      const value =
        firstKind === Kind.Accumulator ? cpu.sizedAcc(size) : cpu.load(firstKind, first, size);
      const step = token.action === Action.Increment ? 1 : -1;
      setResult(cpu, token.action === Action.Not ? ~value : value + step, size);
      cpu.store(firstKind, first, size, cpu.acc);
      break;
    }
    case Action.ShiftLeft:
    case Action.ShiftRight:
    case Action.ShiftRightSigned:
      shift(cpu, token);
      break;
    case Action.Add:
    case Action.Subtract:
    case Action.Multiply:
    case Action.Divide:
    case Action.Modulus:
    case Action.Or:
    case Action.And:
    case Action.Xor:
      setResult(
        cpu,
        combine(token.action, cpu.sizedAcc(size), cpu.load(firstKind, first, size)),
        size,
      );
      break;
    case Action.Disable:
      cpu.flags &= ~Flag.Events;
      break;
    case Action.Enable:
      cpu.flags |= Flag.Events;
      cpu.mayInterrupt = true;
      break;
    case Action.Branch:
    case Action.Call: {
      if (!holds(cpu, token.opcode & CONDITION_MASK)) break;
      const target = (token.next + first) & 0xffff;
      if (token.action === Action.Call) cpu.call(target);
      else cpu.pc = target;
      break;
    }
    case Action.Return:
      cpu.returnFromCall();
      break;
    case Action.Push: {
      const value = firstKind === Kind.Accumulator ? cpu.acc : cpu.load(firstKind, first, size);
      cpu.moveSp(1);
      board.stack[cpu.sp - 1] = value;
      break;
    }
    case Action.Pop:
      cpu.moveSp(-1);
      if (firstKind === Kind.Accumulator) setResult(cpu, board.stack[cpu.sp], size);
      else cpu.store(firstKind, first, size, board.stack[cpu.sp]);
      break;
    case Action.ReadStack:
      setResult(cpu, board.stack[cpu.stackIndex(first)], size);
      break;
    case Action.WriteStack:
      board.stack[cpu.stackIndex(first)] = cpu.sizedAcc(size);
      break;
    case Action.GrowStack:
      cpu.moveSp(first);
      break;
    case Action.ShrinkStack:
      cpu.moveSp(-first);
      break;
    case Action.Output: {
      const space = size === 1 ? "bytes" : "words";
      board.emit({
        type: "output",
        space,
        address: first,
        value: cpu.load(firstKind, first, size),
      });
      break;
    }
    case Action.Raise:
      return raise(
        ERROR_NAMES.find((_, at) => at + 1 === first) ?? "UnknownError",
        `the program raised error ${first}`,
      );
    case Action.Mismatch:
      return raise("SizeMismatch", "the destination is not of the source's size");
    case Action.Stop:
      if (!board.isInHandler) return true;
      cpu.leaveHandler();
  }
  return false;
}

function setResult(cpu: Cpu, value: number, size: Size): void {
  cpu.setAcc(value, size);
  cpu.setEqual(cpu.acc === 0);
}

/** G and L say how the operand stands to the accumulator, which is the reverse of the usual. */
function compare(cpu: Cpu, acc: number, operand: number): void {
  const order = operand > acc ? Flag.Greater : Flag.Less;
  cpu.flags &= ~(Flag.Equal | Flag.Greater | Flag.Less);
  cpu.flags |= operand === acc ? Flag.Equal : order;
}

function holds(cpu: Cpu, condition: Condition): boolean {
  switch (condition) {
    case Condition.Always:
      return true;
    case Condition.Equal:
      return (cpu.flags & Flag.Equal) !== 0;
    case Condition.NotEqual:
      return (cpu.flags & Flag.Equal) === 0;
    case Condition.Greater:
      return (cpu.flags & Flag.Greater) !== 0;
    case Condition.GreaterOrEqual:
      return (cpu.flags & (Flag.Greater | Flag.Equal)) !== 0;
    case Condition.Less:
      return (cpu.flags & Flag.Less) !== 0;
    case Condition.LessOrEqual:
      return (cpu.flags & (Flag.Less | Flag.Equal)) !== 0;
    case Condition.Counter:
      cpu.counter = (cpu.counter - 1) & 0xff;
      cpu.setEqual(cpu.counter === 0);
      return cpu.counter !== 0;
  }
}

function combine(action: Action, acc: number, operand: number): number {
  switch (action) {
    case Action.Add:
      return acc + operand;
    case Action.Subtract:
      return acc - operand;
    case Action.Multiply:
      return Math.imul(acc, operand);
    case Action.Or:
      return acc | operand;
    case Action.And:
      return acc & operand;
    case Action.Xor:
      return acc ^ operand;
    default:
      if (operand === 0) raise("DivideByZero", `${acc} cannot be divided by 0`);
      return (action === Action.Divide ? acc / operand : acc % operand) | 0;
  }
}

function shift(cpu: Cpu, { action, size, firstKind, first }: Instruction): void {
  // With a variable, the token's size is only that of the variable.
  const acc = firstKind === Kind.Constant ? cpu.sizedAcc(size) : cpu.acc;
  const count = cpu.load(firstKind, first, size);
  const bits = 8 * cpu.size;
  if (count < 0 || count >= bits) raise("OutOfRange", `${bits} bits cannot be shifted by ${count}`);
  if (action === Action.ShiftLeft) setResult(cpu, acc << count, cpu.size);
  else setResult(cpu, (action === Action.ShiftRight ? acc & 0xffff : acc) >> count, cpu.size);
}

function copy({ board }: Cpu, { size, values }: Instruction): void {
  const [start, ...data] = values;
  const space = size === 1 ? board.bytes : board.words;
  if (data.length > 0) {
    const last = start + data.length - 1;
    if (size === 1) board.byteAt(last);
    else board.wordAt(last);
    space.set(data, start);
  } else if (board.generation === "original") {
    space.fill(0);
  }
}

function moveTime(cpu: Cpu, { firstKind, first, second }: Instruction): void {
  const time = (cpu.robot.systemTime() + cpu.load(firstKind, first, 2)) >>> 0;
  timeAt(cpu, second).setUint32(0, time);
  cpu.setEqual(time === 0);
}

function timeAt({ board }: Cpu, address: number): DataView {
  board.byteAt(address + TIME_SIZE - 1);
  return new DataView(board.bytes.buffer, board.bytes.byteOffset + address, TIME_SIZE);
}
