import { Op } from "@vm/wasm";
import { Opcode, type Step } from "../machine/image.js";
import { NAN_BITS } from "../machine/values.js";
import type { StepContext } from "./context.js";
import { FLOAT, LONG, WORD, type Part } from "./transfer.js";

/** The steps that are one WebAssembly instruction on the same part of each argument. */
export const PLAIN_OPERATORS: Partial<Record<Opcode, [Part, Op]>> = {
  [Opcode.Add]: [LONG, Op.I64Add],
  [Opcode.Sub]: [LONG, Op.I64Sub],
  [Opcode.Mul]: [LONG, Op.I64Mul],
  [Opcode.Eq]: [LONG, Op.I64Eq],
  [Opcode.Lt]: [LONG, Op.I64LtS],
  [Opcode.Gt]: [LONG, Op.I64GtS],
  [Opcode.Le]: [LONG, Op.I64LeS],
  [Opcode.Ge]: [LONG, Op.I64GeS],
  [Opcode.Not]: [WORD, Op.I32Eqz],
  [Opcode.And]: [WORD, Op.I32And],
  [Opcode.Or]: [WORD, Op.I32Or],
  [Opcode.FloatAdd]: [FLOAT, Op.F64Add],
  [Opcode.FloatSub]: [FLOAT, Op.F64Sub],
  [Opcode.FloatMul]: [FLOAT, Op.F64Mul],
  [Opcode.FloatDiv]: [FLOAT, Op.F64Div],
  [Opcode.FloatEq]: [FLOAT, Op.F64Eq],
  [Opcode.FloatLt]: [FLOAT, Op.F64Lt],
  [Opcode.FloatGt]: [FLOAT, Op.F64Gt],
  [Opcode.FloatLe]: [FLOAT, Op.F64Le],
  [Opcode.FloatGe]: [FLOAT, Op.F64Ge],
  [Opcode.BitsToFloat]: [LONG, Op.F64ReinterpretI64],
  [Opcode.CharEq]: [WORD, Op.I32Eq],
  [Opcode.CharLt]: [WORD, Op.I32LtU],
  [Opcode.CharGt]: [WORD, Op.I32GtU],
  [Opcode.CharLe]: [WORD, Op.I32LeU],
  [Opcode.CharGe]: [WORD, Op.I32GeU],
  [Opcode.CharToInt]: [WORD, Op.I64ExtendI32U],
};

export function emitDivide({ code, variables, exit }: StepContext, step: Step): void {
  const [dividend, divisor] = step.args;
  variables.push(divisor, LONG).op(Op.I64Eqz).brIf(exit());
  // WebAssembly traps on the least int divided by -1, where Bril wraps.
  const negate = (): void => {
    code.i64(0n);
    variables.push(dividend, LONG).op(Op.I64Sub);
    variables.popValue(step.dest, step.result);
  };
  const divide = (): void => {
    variables.push(dividend, LONG);
    variables.push(divisor, LONG).op(Op.I64DivS);
    variables.popValue(step.dest, step.result);
  };
  variables.push(divisor, LONG).i64(-1n).op(Op.I64Ne).if(divide, negate);
}

export function emitFloatToBits({ variables }: StepContext, step: Step): void {
  const [value] = step.args;
  variables.push(value, FLOAT).op(Op.I64ReinterpretF64).i64(NAN_BITS);
  variables.push(value, FLOAT);
  variables.push(value, FLOAT).op(Op.F64Eq).op(Op.Select);
  variables.popValue(step.dest, step.result);
}

export function emitIntToChar({ variables, exit }: StepContext, step: Step): void {
  const [value] = step.args;
  variables.push(value, LONG).i64(0x10ffffn).op(Op.I64GtU).brIf(exit());
  // The surrogates are U+D800 to U+DFFF.
  variables.push(value, LONG).i64(0xd800n).op(Op.I64Sub).i64(0x800n).op(Op.I64LtU).brIf(exit());
  variables.push(value, LONG).op(Op.I32WrapI64);
  variables.popValue(step.dest, step.result);
}
