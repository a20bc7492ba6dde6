import { Op } from "@vm/wasm";
import { Opcode, type Step } from "../machine/image.js";
import { emitDivide, emitFloatToBits, emitIntToChar, PLAIN_OPERATORS } from "./arithmetic.js";
import type { StepContext } from "./context.js";
import { MAX_SLOTS } from "./limits.js";
import { emitAlloc, emitFree, emitLoad, emitPointerAdd, emitStore } from "./memory.js";
import { LONG, ROOT } from "./transfer.js";
import { pushLiteral } from "./variables.js";

/** Emits a step that does not transfer control. Its arguments' kinds have been checked. */
export function emitStep(context: StepContext, step: Step): void {
  const { code, variables } = context;
  const plain = PLAIN_OPERATORS[step.op];
  if (plain) {
    for (const slot of step.args) variables.push(slot, plain[0]);
    code.op(plain[1]);
    return variables.popValue(step.dest, step.result);
  }
  switch (step.op) {
    case Opcode.Mark:
    case Opcode.ConstInt:
    case Opcode.ConstFloat:
    case Opcode.ConstWord:
    case Opcode.Undef:
      if (step.value !== undefined) pushLiteral(code, step.value);
      return variables.popValue(step.dest, step.result);
    case Opcode.Copy:
    case Opcode.Remember:
      return variables.copy(step.dest, step.args[0]);
    case Opcode.Phi:
      return emitPhi(context, step);
    case Opcode.Div:
      return emitDivide(context, step);
    case Opcode.FloatToBits:
      return emitFloatToBits(context, step);
    case Opcode.IntToChar:
      return emitIntToChar(context, step);
    case Opcode.Alloc:
      return emitAlloc(context, step);
    case Opcode.Free:
      return emitFree(context, step);
    case Opcode.PointerAdd:
      return emitPointerAdd(context, step);
    case Opcode.Load:
      return emitLoad(context, step);
    case Opcode.Store:
      return emitStore(context, step);
    case Opcode.Print:
      return emitPrint(context, step);
    case Opcode.Nop:
      return;
    default:
      code.br(context.exit());
  }
}

function emitPhi({ variables }: StepContext, { dest, args, marks }: Step): void {
  marks.forEach((mark, index) => {
    if (args[index] === dest) return;
    const code = variables.push(args[marks.length], LONG).i64(BigInt(mark)).op(Op.I64Eq);
    code.if(() => variables.copy(dest, args[index]));
  });
}

function emitPrint({ code, variables, imports, exit }: StepContext, { args }: Step): void {
  if (args.length > MAX_SLOTS) {
    code.br(exit());
    return;
  }
  args.forEach((slot, index) => variables.store(slot, () => code.i32(ROOT), index));
  code.i32(args.length).call(imports.print).op(Op.I32Eqz).brIf(exit());
}
