import { ADDRESS_MASK } from "./architecture.js";
import { BY_OPCODE, Opcode, type Fields } from "./opcodes.js";

/** The instructions that always go somewhere other than to the one after them. */
export const NEVER_GOES_ON: readonly Opcode[] = [
  Opcode.JMP_ABS,
  Opcode.JMP_REL,
  Opcode.JMP_R,
  Opcode.CALL_ABS,
  Opcode.CALL_R,
  Opcode.RET,
  Opcode.SYSCALL,
  Opcode.TRAP,
  Opcode.IRET,
];

/** The instructions whose target is in a register or on the stack. */
export const INDIRECT: readonly Opcode[] = [
  Opcode.JMP_R,
  Opcode.JZ_R,
  Opcode.JNZ_R,
  Opcode.CALL_R,
  Opcode.RET,
];

/** Where the instruction at an address jumps to or calls, if it holds that itself. */
export function directTargetOf({ opcode, imm32 }: Fields, address: number): number | undefined {
  const operand = BY_OPCODE[opcode]?.operands[0];
  if (operand === "target") return imm32 & ADDRESS_MASK;
  return operand === "distance" ? address + imm32 : undefined;
}
