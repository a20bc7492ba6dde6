import { isModel, type BytesLike } from "@vm/binary";
import { decode, type Instruction, type Program } from "./codec.js";

const WIDTH = 80;

const asHex = (value: bigint): string => `$${BigInt.asUintN(64, value).toString(16).toUpperCase()}`;

/** The name that has this code, or else the code as `$` and hexadecimal digits. */
export function nameOf(code: bigint): string {
  const digits = String(code);
  const codes = digits.padStart(3 * Math.ceil(digits.length / 3), "0").match(/.../g) ?? [];
  const name = String.fromCharCode(...codes.map(Number));
  return code > 0 && /^\w+$/.test(name) ? name : asHex(code);
}

export function formatInstruction({ op, operand = 0n }: Instruction): string {
  if (op === "push") return operand < 0 ? asHex(operand) : String(operand);
  return op === "~" || op === "@" ? op + nameOf(operand) : op;
}

/** A program as source, with every word inlined. {@link assemble} turns it back. */
export function disassemble(program: BytesLike | Program): string {
  const { threads } = isModel(program, "threads") ? program : decode(program);
  const texts = threads.map(({ name, code }) => {
    const lines: string[] = [];
    let [depth, isOpen] = [1, false];
    for (const instruction of code) {
      const { op } = instruction;
      const closes = op === "then" || op === "loop";
      const opens = op === "if" || op === "do";
      if (closes) depth = Math.max(1, depth - 1);
      if (!isOpen || closes || lines[lines.length - 1].length > WIDTH)
        lines.push("  ".repeat(depth) + formatInstruction(instruction));
      else lines[lines.length - 1] += ` ${formatInstruction(instruction)}`;
      if (opens) depth = Math.min(depth + 1, 8);
      isOpen = !opens && !closes;
    }
    return [`${name} [`, ...lines, "]\n"].join("\n");
  });
  return texts.join("\n");
}
