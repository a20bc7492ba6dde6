import { Op } from "@vm/wasm";
import { FlagRule } from "../machine/flags.js";
import { CANONICAL_NAN, Cell } from "../machine/layout.js";
import { Opcode } from "../opcodes.js";
import { setConstant, type Context } from "./context.js";
import type { Step } from "./plan.js";

export function emitInteger(context: Context, step: Step, op: Op): void {
  const { code, cells, scratch } = context;
  cells.get(step.ra);
  cells.get(step.rb);
  code.op(op).set(scratch);

  const rule =
    op === Op.I64Add ? FlagRule.Sum : op === Op.I64Sub ? FlagRule.Difference : FlagRule.Given;
  setConstant(context, Cell.FlagRule, rule);
  cells.set(Cell.FlagOperand, () => {
    if (rule === FlagRule.Given) pushCarry(context, step);
    else cells.get(step.rb);
  });
  cells.set(Cell.FlagResult, () => code.get(scratch));
  if (step.operation.uses.rd) cells.set(step.rd, () => code.get(scratch));
}

/** The last bit to be shifted out. Shifting back by one first makes it 0 for a distance of 0. */
function pushCarry({ code, cells }: Context, { opcode, ra, rb }: Step): void {
  if (opcode === Opcode.SHL) {
    cells.get(ra);
    code.i64(1n).op(Op.I64ShrU);
    cells.get(rb);
    code.op(Op.I64Shl).i64(63n).op(Op.I64ShrU);
  } else if (opcode === Opcode.SHR) {
    cells.get(ra);
    code.i64(1n).op(Op.I64Shl);
    cells.get(rb);
    code.op(Op.I64ShrU).i64(1n).op(Op.I64And);
  } else {
    code.i64(0n);
  }
}

export function emitFloat({ code, cells, scratch }: Context, { rd, ra, rb }: Step, op: Op): void {
  cells.get(ra);
  code.op(Op.F64ReinterpretI64);
  cells.get(rb);
  code.op(Op.F64ReinterpretI64).op(op).op(Op.I64ReinterpretF64).tee(scratch);
  code.op(Op.F64ReinterpretI64).get(scratch).op(Op.F64ReinterpretI64).op(Op.F64Ne);
  code.if(() => code.i64(CANONICAL_NAN).set(scratch));
  cells.set(rd, () => code.get(scratch));
}
