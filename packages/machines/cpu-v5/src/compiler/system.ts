import { Access, Op } from "@vm/wasm";
import { INSTRUCTION_SIZE, LAST_INSTRUCTION, Since, VECTOR_SIZE } from "../architecture.js";
import { Cell, COMPILED_MAP } from "../machine/layout.js";
import { CAUSES, Vector, type Cause } from "../machine/traps.js";
import { Opcode } from "../opcodes.js";
import { setConstant, type Context, type Surroundings } from "./context.js";
import type { Step } from "./plan.js";

/** What the instructions that trap or change the mode need besides. */
export interface SystemContext extends Context {
  /** The `i32` local that holds the instruction's address. */
  pc: number;
  /** Counts the instruction as done, and goes on at the address in {@link pc}. */
  dispatch(): void;
  /** The same, after working out anew how far off the timer is. */
  refuel(): void;
}

const SYSTEM: readonly Opcode[] = [
  Opcode.SYSCALL,
  Opcode.TRAP,
  Opcode.IRET,
  Opcode.SETI,
  Opcode.SETK,
];

export function isSystem({ opcode }: Step): boolean {
  return SYSTEM.includes(opcode);
}

export function emitSystem(context: SystemContext, { opcode, address, imm32 }: Step): void {
  const { code, cells, scratch, pc } = context;
  const next = address + INSTRUCTION_SIZE;
  const pushNext = (): unknown => code.i64(BigInt(next));
  switch (opcode) {
    case Opcode.SYSCALL:
      emitTrap(context, Vector.Syscall, "SYSCALL", pushNext);
      return context.dispatch();
    case Opcode.TRAP:
      emitTrap(context, imm32 & 0xff, "SWTRAP", pushNext);
      return context.dispatch();
    case Opcode.IRET:
      cells.get(Cell.Epc);
      code.tee(scratch).i64(~BigInt(LAST_INSTRUCTION)).op(Op.I64And).i64(0n).op(Op.I64Ne);
      context.giveUpIf();
      code.get(scratch).op(Op.I32WrapI64).set(pc);
      return context.dispatch();
    case Opcode.SETI:
      setConstant(context, Cell.InterruptsEnabled, imm32 & 1);
      code.i32(next).set(pc);
      return context.refuel();
    default:
      if (imm32 & 1) {
        cells.get(Cell.KernelMode);
        code.op(Op.I64Eqz);
        context.giveUpIf();
      }
      setConstant(context, Cell.KernelMode, imm32 & 1);
      return context.goTo(next);
  }
}

/** Puts the handler's address in `pc`. It gives up on one that is misaligned or zero. */
export function emitTrap(
  context: SystemContext,
  vector: number,
  cause: Cause,
  pushEpc: () => void,
): void {
  const { code, scratch, pc } = context;
  code.i32(0).access(Access.I64Load16U, VECTOR_SIZE * vector);
  code.tee(scratch).op(Op.I64Eqz);
  code
    .get(scratch)
    .op(Op.I32WrapI64)
    .i32(INSTRUCTION_SIZE - 1)
    .op(Op.I32And)
    .op(Op.I32Or);
  context.giveUpIf();
  if (vector === Vector.Timer) checkTimerHandler(context);
  emitTrapState(context, cause, pushEpc);
  code.get(scratch).op(Op.I32WrapI64).set(pc);
}

/** Sets the registers that tell a handler about its trap. */
export function emitTrapState(context: Surroundings, cause: Cause, pushEpc: () => void): void {
  context.cells.set(Cell.Epc, pushEpc);
  if (context.version < Since.Protection) return;
  setConstant(context, Cell.Cause, CAUSES.indexOf(cause));
  setConstant(context, Cell.BadAddress, 0);
  setConstant(context, Cell.KernelMode, 1);
}

/**
 * A tick and its handler's first instruction are one step, and a run must not rest between them. So
 * this gives up if the handler, whose address is in the scratch local, may stop the run: one that
 * was not compiled may be a breakpoint, and an indexed load of a byte may wait for input.
 */
function checkTimerHandler(context: SystemContext): void {
  const { code, scratch } = context;
  code.get(scratch).op(Op.I32WrapI64).i32(Math.log2(INSTRUCTION_SIZE)).op(Op.I32ShrU);
  code.access(Access.I32Load8U, COMPILED_MAP).op(Op.I32Eqz);
  code.get(scratch).op(Op.I32WrapI64).access(Access.I32Load8U, 0);
  code.i32(Opcode.LOAD8_BO).op(Op.I32Eq).op(Op.I32Or);
  context.giveUpIf();
}
