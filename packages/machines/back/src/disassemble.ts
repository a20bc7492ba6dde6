import { isModel, type BytesLike, type PlaceOptions } from "@vm/binary";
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
export function disassemble(program: BytesLike | Program, { places }: PlaceOptions = {}): string {
  const { threads } = isModel(program, "threads") ? program : decode(program);
  let text = "";
  const add = (space: string, word: string, path: string): void => {
    text += space + word;
    places?.push({ start: text.length - word.length, end: text.length, path });
  };
  threads.forEach(({ name, code }, id) => {
    add(id > 0 ? "\n" : "", name, `threads[${id}].name`);
    text += " [";
    let [depth, isOpen, lineStart] = [1, false, 0];
    for (const [index, instruction] of code.entries()) {
      const { op } = instruction;
      const closes = op === "then" || op === "loop";
      const opens = op === "if" || op === "do";
      if (closes) depth = Math.max(1, depth - 1);
      const startsLine = !isOpen || closes || text.length - lineStart > WIDTH;
      if (startsLine) lineStart = text.length + 1;
      const space = startsLine ? `\n${"  ".repeat(depth)}` : " ";
      add(space, formatInstruction(instruction), `threads[${id}].code[${index}]`);
      if (opens) depth = Math.min(depth + 1, 8);
      isOpen = !opens && !closes;
    }
    text += "\n]\n";
  });
  return text;
}
