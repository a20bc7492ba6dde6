import { signExtend, type Writer } from "@vm/binary";
import type { Comparison, Instruction } from "./model.js";
import { COMPARISONS, OPCODES, SHORT_OPS, takesCount, type Opcode } from "./opcodes.js";

/** An instruction whose arguments are the numbers that the file holds. */
export interface RawInstruction extends Instruction {
  /** The instruction's arguments, each of 16 bits. */
  args: number[];
}

/** The operation that stands for code words which are no instruction. */
export const WORDS = "words";

const SHORT_FLAG = 0x800;
const VARIABLE_SIZE = 14;
const BY_CODE = /* @__PURE__ */ (() =>
  new Map(Array.from(OPCODES.values(), (opcode) => [opcode.code, opcode])))();

/** How many code words an instruction takes. */
export function sizeOf({ op, short, args }: Instruction): number {
  if (op === WORDS || short) return args.length;
  return args.length + (OPCODES.get(op)?.repeated.length ? 2 : 1);
}

/** The instruction at a position. Words that the firmware could not run are kept as they are. */
export function readInstruction(words: Uint16Array, at: number): RawInstruction {
  const first = words[at];
  const nibble = first >> 12;
  const byteSize = nibble === VARIABLE_SIZE ? (words.at(at + 1) ?? 0) : nibble;
  const size = byteSize / 2;
  const isWhole = Number.isInteger(size) && size > 0 && at + size <= words.length;
  const args = isWhole ? Array.from(words.subarray(at + 1, at + size)) : [];
  const read = first & SHORT_FLAG ? readShort : readLong;
  return (isWhole ? read(first, args) : undefined) ?? { op: WORDS, args: [first, ...args] };
}

function readShort(first: number, rest: number[]): RawInstruction | undefined {
  const opcode = OPCODES.get(SHORT_OPS[(first >> 8) & 7]);
  if (opcode?.operands.length !== rest.length + 1 || first >> 12 === VARIABLE_SIZE)
    return undefined;
  const args = [((rest.at(0) ?? 0) + signExtend(first, 8)) & 0xffff, ...rest];
  return { op: opcode.name, short: true, args };
}

function readLong(first: number, rest: number[]): RawInstruction | undefined {
  const opcode = BY_CODE.get(first & 0xff);
  const isVariable = first >> 12 === VARIABLE_SIZE;
  if (!opcode || isVariable !== opcode.repeated.length > 0) return undefined;
  const args = isVariable ? rest.slice(1) : rest;
  const code = (first >> 8) & 7;
  if (!takesCount(opcode, args.length)) return undefined;
  if (!opcode.compares) return code === 0 ? { op: opcode.name, args } : undefined;
  const compare = COMPARISONS.at(code);
  return compare && { op: opcode.name, compare, args };
}

export function opcodeOf(writer: Writer, { op, args }: Instruction): Opcode {
  const opcode = OPCODES.get(op) ?? writer.expected("an operation", op, "op");
  if (takesCount(opcode, args.length)) return opcode;
  const { operands, repeated } = opcode;
  const more = repeated.length > 0 ? `, then groups of ${repeated.length}` : "";
  return writer.fail(`${op} takes ${operands.length} arguments${more}, not ${args.length}`);
}

export function writeInstruction(writer: Writer, instruction: RawInstruction): void {
  const { op, short, compare, args } = instruction;
  const size = 2 * sizeOf(instruction);
  if (op !== WORDS) {
    const { code, compares, repeated } = opcodeOf(writer, instruction);
    if (short) {
      const distance = signExtend(args[0] - (args.at(1) ?? 0), 16);
      if (distance !== signExtend(distance, 8)) writer.fail("the short form cannot reach so far");
      writer.i8(distance);
      writer.u8((size << 4) | (SHORT_FLAG >> 8) | writer.choice(SHORT_OPS, op, "op"));
    } else {
      const flags = compares ? writer.choice(COMPARISONS, compare as Comparison, "compare") : 0;
      writer.u8(code);
      writer.u8(((repeated.length > 0 ? VARIABLE_SIZE : size) << 4) | flags);
      if (repeated.length > 0) writer.u16(size, "args");
    }
  }
  for (const word of short ? args.slice(1) : args) writer.u16(word, "args");
}
