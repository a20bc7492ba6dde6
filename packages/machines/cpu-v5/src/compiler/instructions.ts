import { Op } from "@vm/wasm";
import {
  ADDRESS_MASK,
  GENERAL_REGISTER_COUNT,
  INSTRUCTION_SIZE,
  isUserAddress,
  RETURN_ADDRESS_SIZE,
} from "../architecture.js";
import { Cell } from "../machine/layout.js";
import { Opcode, REGISTER_FIELDS } from "../opcodes.js";
import { emitFloat, emitInteger } from "./arithmetic.js";
import { setConstant, type Context } from "./context.js";
import { checkIndexed, emitTransfer } from "./memory.js";
import type { Step } from "./plan.js";

const INTEGER_OPS: Partial<Record<Opcode, Op>> = {
  [Opcode.ADD]: Op.I64Add,
  [Opcode.SUB]: Op.I64Sub,
  [Opcode.CMP]: Op.I64Sub,
  [Opcode.AND]: Op.I64And,
  [Opcode.OR]: Op.I64Or,
  [Opcode.XOR]: Op.I64Xor,
  [Opcode.SHL]: Op.I64Shl,
  [Opcode.SHR]: Op.I64ShrU,
};

const FLOAT_OPS: Partial<Record<Opcode, Op>> = {
  [Opcode.FADD]: Op.F64Add,
  [Opcode.FSUB]: Op.F64Sub,
  [Opcode.FMUL]: Op.F64Mul,
};

/** A value to look for, and the address to go to when it is found. */
type Case = [key: bigint, target: number];

const STACK_USERS = [Opcode.PUSH8, Opcode.POP8, Opcode.CALL_ABS, Opcode.CALL_R, Opcode.RET];

export function setsFlags({ opcode }: Step): boolean {
  return opcode in INTEGER_OPS;
}

/** The registers that an instruction reads or writes. */
export function cellsUsedBy(step: Step): number[] {
  const named = REGISTER_FIELDS.filter((field) => step.operation.uses[field]).map(
    (field) => step[field],
  );
  return STACK_USERS.includes(step.opcode) ? [...named, Cell.Sp] : named;
}

/** Emits any instruction but those of system.ts. Every path ends in a jump. */
export function emitInstruction(context: Context, step: Step): void {
  const { opcode, operation, next } = step;
  const integerOp = INTEGER_OPS[opcode];
  const floatOp = FLOAT_OPS[opcode];
  if (integerOp) emitInteger(context, step, integerOp);
  else if (floatOp) emitFloat(context, step, floatOp);
  else if (operation.transfer) emitTransfer(context, step, operation.transfer);
  else emitOther(context, step);
  if (next !== undefined) context.goTo(next);
}

function emitOther(context: Context, step: Step): void {
  const { code, cells, scratch } = context;
  const { opcode, rd, ra, imm32, targets } = step;
  switch (opcode) {
    case Opcode.MOV_RI:
      return setConstant(context, rd, imm32);
    case Opcode.MOV_RR:
      if (rd >= GENERAL_REGISTER_COUNT) {
        cells.get(ra);
        code.i64(BigInt(ADDRESS_MASK)).op(Op.I64GtU);
        context.giveUpIf();
      }
      return cells.set(rd, () => cells.get(ra));

    case Opcode.JMP_ABS:
    case Opcode.JMP_REL:
      return context.goTo(targets[0]);
    case Opcode.JZ_ABS:
    case Opcode.JZ_REL:
      return emitIfZero(context, Op.I64Eq, () => context.goTo(targets[0]));
    case Opcode.JMP_R:
      return emitIndirect(context, step);
    case Opcode.JZ_R:
      return emitIfZero(context, Op.I64Eq, () => emitIndirect(context, step));
    case Opcode.JNZ_R:
      return emitIfZero(context, Op.I64Ne, () => emitIndirect(context, step));

    case Opcode.PUSH8:
      checkIndexed(context, step, Cell.Sp, 0, 1, true).store(() => cells.get(ra));
      return moveSp(context, -1);
    case Opcode.POP8: {
      const top = checkIndexed(context, step, Cell.Sp, 1, 1, false);
      cells.set(rd, () => top.load());
      return moveSp(context, 1);
    }
    case Opcode.CALL_ABS:
      return emitCall(context, step, targets[0]);
    case Opcode.CALL_R:
      return emitIndirect(context, step, (target) => emitCall(context, step, target));
    case Opcode.RET: {
      checkIndexed(context, step, Cell.Sp, 1, RETURN_ADDRESS_SIZE, false).load();
      code.set(scratch);
      const cases = targets.map((target): Case => [asPushed(target), target]);
      return emitSearch(context, cases, (target) => {
        moveSp(context, RETURN_ADDRESS_SIZE);
        context.goTo(target);
      });
    }
    default:
      throw new TypeError(`${step.operation.mnemonic} is not compiled here`);
  }
}

function emitIfZero({ code, cells }: Context, comparison: Op, then: () => void): void {
  cells.get(Cell.FlagResult);
  code.i64(0n).op(comparison).if(then);
}

function moveSp({ code, cells }: Context, distance: number): void {
  cells.set(Cell.Sp, () => {
    cells.get(Cell.Sp);
    code.i64(BigInt(distance)).op(Op.I64Add);
  });
}

/** What a little-endian load gives of a return address, which lies big-endian. */
function asPushed(address: number): bigint {
  return (BigInt(address & 0xff) << 56n) | (BigInt(address >> 8) << 48n);
}

function emitCall(context: Context, step: Step, target: number): void {
  const size = RETURN_ADDRESS_SIZE;
  const block = checkIndexed(context, step, Cell.Sp, 1 - size, size, true);
  block.store(() => context.code.i64(asPushed(step.address + INSTRUCTION_SIZE)));
  moveSp(context, -size);
  context.goTo(target);
}

function emitIndirect(
  context: Context,
  { ra, targets }: Step,
  arrive = (target: number): void => context.goTo(target),
): void {
  const { code, cells, scratch } = context;
  cells.get(ra);
  code.i64(BigInt(ADDRESS_MASK)).op(Op.I64And).set(scratch);
  // Whether another target is allowed depends on the mode.
  const cases = targets.filter(isUserAddress).map((target): Case => [BigInt(target), target]);
  emitSearch(context, cases, arrive);
}

/** Looks for the scratch value among the keys, and gives up if it is none of them. */
function emitSearch(context: Context, cases: Case[], arrive: (target: number) => void): void {
  const { code, scratch } = context;
  const sorted = cases.toSorted(([a], [b]) => (a < b ? -1 : 1));
  if (sorted.length > 3) {
    const upper = sorted.splice(sorted.length >> 1);
    code.get(scratch).i64(upper[0][0]).op(Op.I64LtU);
    code.if(() => emitSearch(context, sorted, arrive));
    return emitSearch(context, upper, arrive);
  }
  for (const [key, target] of sorted) {
    code.get(scratch).i64(key).op(Op.I64Eq);
    code.if(() => arrive(target));
  }
  context.giveUp();
}
