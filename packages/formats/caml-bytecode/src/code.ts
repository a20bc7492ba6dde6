import { Writer } from "@vm/binary";
import type { Input } from "./input.js";
import type { Instruction } from "./model.js";
import { CODES, OPCODES } from "./opcodes.js";

export const WORD_SIZE = 4;

/** Reads to the end of the reader's region. Code is little-endian in a file that is not. */
export function readCode({ reader, isLazy }: Input): Instruction[] {
  const word = (): number => reader.view.getInt32(reader.take(WORD_SIZE), true);
  const words = (count: number): number[] =>
    Array.from({ length: reader.checkCount(count, WORD_SIZE) }, word);

  function readInstruction(): Instruction {
    const code = word();
    const [op, signature] =
      (code >= 0 ? OPCODES.at(code) : undefined) ??
      reader.fail(
        "unsupported",
        `${code} is not one of the ${OPCODES.length} opcodes that OCaml 5 has`,
        reader.offset - WORD_SIZE,
      );
    if (op === "CLOSUREREC") return { op, operands: words(1 + (word() >>> 0)) };
    if (op !== "SWITCH")
      return {
        op,
        operands: signature === "" ? [] : signature.length === 1 ? [word()] : [word(), word()],
      };
    const sizes = word();
    return { op, operands: words((sizes & 0xffff) + (sizes >>> 16)), integerCases: sizes & 0xffff };
  }

  const instructions: Instruction[] = [];
  reader.field("instructions", () => {
    const last = reader.path.length;
    while (reader.remaining > 0) {
      if (isLazy) reader.path[last] = instructions.length;
      instructions.push(
        isLazy ? readInstruction() : reader.field(instructions.length, readInstruction),
      );
    }
    reader.path.length = last;
  });
  return instructions;
}

export function writeCode(outer: Writer, instructions: Instruction[]): void {
  const write = (writer: Writer): void => {
    writer.path.push(...outer.path);
    writer.list("instructions", instructions, writeInstruction);
  };
  outer.bytes(Writer.encode(write, { littleEndian: true }));
}

function writeInstruction(writer: Writer, { op, operands, integerCases = 0 }: Instruction): void {
  const code = CODES.get(op) ?? writer.expected("the name of an instruction", op, "op");
  const { length } = OPCODES[code][1];
  writer.i32(code);
  if (op === "SWITCH") {
    writer.u16(integerCases, "integerCases");
    writer.u16(operands.length - integerCases, "operands");
  } else if (op === "CLOSUREREC") {
    writer.u32(operands.length - 1, "operands");
  } else if (operands.length !== length) {
    writer.expected(`${length} for ${op}`, operands.length, "operands");
  }
  writer.list("operands", operands, (_, operand) => writer.i32(operand));
}

/** The words between an instruction's opcode and its operands: a table's count. */
export function countWords({ op }: Instruction): number {
  return op === "SWITCH" || op === "CLOSUREREC" ? 1 : 0;
}

/** Each instruction's address, and then that of the end. An address counts words of four bytes. */
export function addressesOf(code: readonly Instruction[]): Uint32Array {
  const addresses = new Uint32Array(code.length + 1);
  code.forEach((each, at) => {
    addresses[at + 1] = addresses[at] + 1 + countWords(each) + each.operands.length;
  });
  return addresses;
}
