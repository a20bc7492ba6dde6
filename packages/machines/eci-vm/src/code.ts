import { bitField, signExtend, toBytes, Writer, type Bytes, type BytesLike } from "@vm/binary";
import { describeRange, fits, OPCODE_BY_NAME, OPCODES_BY_BYTE, type Opcode } from "./opcodes.js";

/** One instruction of Annex B. */
export interface Instruction {
  /** The mnemonic in upper case, or `.byte` for a byte that starts no whole instruction. */
  op: string;
  /** In the order of source text. A branch's offset counts bytes from the instruction's end. */
  operands: number[];
}

export const STRAY_BYTE = ".byte";

/** Splits code into instructions, from its first byte on. Any bytes are accepted. */
export function decodeCode(input: BytesLike): Instruction[] {
  const code = toBytes(input);
  const instructions: Instruction[] = [];
  sweep(code, (address) => instructions.push(instructionAt(code, address)));
  return instructions;
}

/** The inverse of {@link decodeCode}. Throws an `EncodeError` for an operand out of range. */
export function encodeCode(instructions: readonly Instruction[]): Bytes {
  return Writer.encode((writer) => writer.list("code", instructions, writeInstruction));
}

/** Visits each instruction, and each stray byte. Only these addresses can be jumped to. */
export function sweep(code: Uint8Array, visit: (address: number, opcode?: Opcode) => void): void {
  for (let address = 0; address < code.length;) {
    const opcode = opcodeAt(code, address);
    visit(address, opcode);
    address += opcode?.size ?? 1;
  }
}

/** Undefined if the bytes are no instruction, or one that the end of the code cuts short. */
export function opcodeAt(code: Uint8Array, address: number): Opcode | undefined {
  if (address >= code.length) return undefined;
  const word = wordAt(code, address);
  const opcode = OPCODES_BY_BYTE[word >>> 24].find((each) => (word & each.mask) === each.pattern);
  return opcode && address + opcode.size <= code.length ? opcode : undefined;
}

export function instructionAt(code: Uint8Array, address: number): Instruction {
  const opcode = opcodeAt(code, address);
  return opcode
    ? { op: opcode.name, operands: readOperands(code, address, opcode) }
    : { op: STRAY_BYTE, operands: [code[address]] };
}

export function readOperands(code: Uint8Array, address: number, opcode: Opcode): number[] {
  return opcode.operands.map(({ position, width, scale, min }) => {
    // No field spans more than four bytes.
    const word = wordAt(code, address + (position >> 3));
    const bits = bitField(word, 32 - (position & 7) - width, width);
    return min < 0 ? signExtend(bits, width) : bits * scale;
  });
}

/** The bytes of an instruction whose operands are known to fit. */
export function packInstruction(opcode: Opcode, values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(opcode.size);
  mergeWord(bytes, 0, opcode.pattern);
  opcode.operands.forEach(({ position, width, scale }, index) => {
    const topAligned = (values[index] / scale) << (32 - width);
    mergeWord(bytes, position >> 3, topAligned >>> (position & 7));
  });
  return bytes;
}

export function writeInstruction(writer: Writer, { op, operands }: Instruction): void {
  const opcode = OPCODE_BY_NAME.get(op);
  if (!opcode && op !== STRAY_BYTE) writer.expected("the name of an instruction", op, "op");
  const count = opcode?.operands.length ?? 1;
  if (operands.length !== count) {
    writer.fail(`${op} has ${count} of them, not ${operands.length}`, "operands");
  }
  if (!opcode) return writer.u8(operands[0], "operands");
  writer.field("operands", () =>
    opcode.operands.forEach((operand, index) => {
      const value = operands[index];
      if (!fits(operand, value)) writer.expected(describeRange(operand), value, index);
    }),
  );
  writer.bytes(packInstruction(opcode, operands));
}

/** Four bytes, big-endian. Those past the end read as zero. */
function wordAt(code: Uint8Array, at: number): number {
  return (code[at] << 24) | (code[at + 1] << 16) | (code[at + 2] << 8) | code[at + 3];
}

function mergeWord(bytes: Uint8Array, at: number, word: number): void {
  for (let index = 0; index < 4 && at + index < bytes.length; index++) {
    bytes[at + index] |= word >>> (24 - 8 * index);
  }
}
