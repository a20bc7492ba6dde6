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

const ON_DATA: Record<string, Compiler> = { ...ARITHMETIC, ...ARRAYS, ...STRINGS };
const COMPILERS: Record<string, Compiler> = { ...ON_DATA, ...CONTROL, ...PORTS, syscall };

/** A program's code, ready to run. An instruction is known by its index. */
export interface Loaded {
  code: LinkedInstruction[];
  actions: Action[];
  fast: FastPath;
  /** The instructions that are wrong, and whose actions only raise a fault. */
  faulty: ReadonlySet<number>;
}

/** Whether an operation touches nothing but its own operands. */
export function isOnDataAlone(op: string): boolean {
  return Object.hasOwn(ON_DATA, op);
}

/** Whether only the enhanced firmware has an instruction, or the system call that it makes. */
export function isEnhancedOnly({ op, args: [id] }: LinkedInstruction): boolean {
  if (op !== "syscall") return OPCODES.get(op)?.isEnhanced === true;
  return id > LAST_STANDARD_CALL && OPERAND_NAMES.syscall?.has(id) === true;
}

/** Resolves every type and address. An instruction that is wrong faults only if it is reached. */
export function load(code: LinkedInstruction[], context: Context): Loaded {
  const faulty = new Set<number>();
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
      faulty.add(index);
      return () => {
        throw error;
      };
    }
  });
  actions.push(() => {
    throw new GuestError("instruction", "the code ends here, and the clump has not finished");
  });
  fuse(rows);
  return { code, actions, fast: new FastPath(rows, context.memory), faulty };
}
