import { STRAY_BYTE, type Instruction } from "../code.js";
import { OPCODE_BY_NAME } from "../opcodes.js";
import { hex } from "../program.js";
import { SYSTEM_CALLS } from "../system-numbers.js";

/** Beyond this, a number is more likely a mask or an address than a count. */
const LARGEST_DECIMAL = 0xffff;

/** An instruction as source text. `next` is the address of its end. */
export function formatInstruction(
  { op, operands }: Instruction,
  next: number,
  nameOf: (address: number) => string,
): string {
  const opcode = OPCODE_BY_NAME.get(op);
  if (!opcode) return `${STRAY_BYTE} ${hex(operands[0])}`;
  const texts = opcode.operands.map(({ kind }, index) => {
    const value = operands[index];
    if (kind === "register") return `r${value}`;
    if (kind === "code") return nameOf(value);
    if (kind === "offset") return next + value < 0 ? String(next + value) : nameOf(next + value);
    if (op === "SYSCALL") return nameOfSystemCall(value);
    return Math.abs(value) > LARGEST_DECIMAL ? hex(value) : String(value);
  });
  return `${op} ${texts.join(", ")}`.trimEnd();
}

function nameOfSystemCall(number: number): string {
  return Object.entries(SYSTEM_CALLS).find(([, value]) => value === number)?.[0] ?? hex(number);
}
