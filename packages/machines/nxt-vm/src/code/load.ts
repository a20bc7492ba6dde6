import { GuestError } from "@vm/machine";
import { checkInstruction, LAST_STANDARD_CALL, OPCODES, OPERAND_NAMES } from "@vm/nxt-rxe";
import type { LinkedInstruction } from "@vm/nxt-rxe";
import { syscall } from "../calls/syscall.js";
import { ARITHMETIC } from "./arithmetic.js";
import { ARRAYS } from "./arrays.js";
import { Operands, type Action, type Compiler, type Context } from "./context.js";
import { CONTROL } from "./control.js";
import { FastPath, fuse, ROW_SIZE, rowOf } from "./fast.js";
import { PORTS } from "./ports.js";
import { STRINGS } from "./strings.js";

const COMPILERS: Record<string, Compiler> = {
  ...ARITHMETIC,
  ...ARRAYS,
  ...STRINGS,
  ...CONTROL,
  ...PORTS,
  syscall,
};

/** Whether only the enhanced firmware has an instruction, or the system call that it makes. */
export function isEnhancedOnly({ op, args: [id] }: LinkedInstruction): boolean {
  if (op !== "syscall") return OPCODES.get(op)?.isEnhanced === true;
  return id > LAST_STANDARD_CALL && OPERAND_NAMES.syscall?.has(id) === true;
}

/** Resolves every type and address. An instruction that is wrong faults only if it is reached. */
export function load(
  code: LinkedInstruction[],
  context: Context,
): { actions: Action[]; fast: FastPath } {
  const rows = new Int32Array((code.length + 1) * ROW_SIZE);
  const actions = code.map((instruction, index): Action => {
    try {
      const problem = checkInstruction(
        instruction,
        context.program,
        context.indexes,
        context.firmware,
      );
      if (problem) throw new GuestError("instruction", problem);
      const operands = new Operands(instruction, context);
      const action = COMPILERS[instruction.op](operands, context);
      rows.set(rowOf(operands, context) ?? [], index * ROW_SIZE);
      return action;
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      return () => {
        throw error;
      };
    }
  });
  actions.push(() => {
    throw new GuestError("instruction", "the code ends here, and the clump has not finished");
  });
  fuse(rows);
  return { actions, fast: new FastPath(rows, context.memory) };
}
