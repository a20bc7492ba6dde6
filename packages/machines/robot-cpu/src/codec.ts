import { Reader, toBytes, Writer, type Bytes, type BytesLike, type SpanOptions } from "@vm/binary";
import {
  hasAddress,
  hasRegister,
  MEMORY_SIZE,
  opcodeOf,
  OPCODES,
  REGISTER_COUNT,
  sizeOf,
  type Mode,
} from "./opcodes.js";

/** What memory holds from address 0. */
export interface Image {
  /** Its content in order. Whatever reads as an instruction is one. */
  items: (Instruction | Data)[];
}

/** One instruction. */
export interface Instruction {
  /** Its mnemonic. */
  op: string;
  /** Its operands, as they are written. */
  operands: Operand[];
}

/** One operand. */
export interface Operand {
  /** How it is written. */
  mode: Mode;
  /** Its register, from 0 to 15, if it has one. */
  register?: number;
  /** Its address, or its immediate as a signed number, if it has one. */
  value?: number;
}

/** Bytes that are no instruction, or a run of zeros. */
export interface Data {
  /** The bytes. */
  data: Uint8Array;
}

/** Zeros would read as `rinit`, which no program has twice in a row. */
const MIN_ZEROS = 4;

/** The instruction at an address, if a whole one is there. It ignores unspecified registers. */
export function instructionAt(view: DataView, address: number): Instruction | undefined {
  const opcode = address < view.byteLength ? OPCODES.at(view.getUint8(address)) : undefined;
  if (!opcode || address + sizeOf(opcode.modes) > view.byteLength) return undefined;
  const { op, modes } = opcode;
  const registers = [view.getUint8(address + 1) >> 4, view.getUint8(address + 1) & 0xf];
  let next = address + (modes.some(hasAddress) ? 4 : 2);
  const operands = modes.map((mode) => {
    const operand: Operand = { mode };
    if (hasRegister(mode)) operand.register = registers.shift();
    if (hasAddress(mode)) operand.value = view.getUint16(address + 2, true);
    if (mode === "immediate") operand.value = view.getInt32((next += 4) - 4, true);
    return operand;
  });
  return { op, operands };
}

export const sizeOfItem = (item: Instruction | Data): number =>
  "data" in item ? item.data.length : sizeOf(item.operands.map(({ mode }) => mode));

function registerByte({ operands }: Instruction): number {
  const [first = 0, second = 0] = operands
    .filter(({ mode }) => hasRegister(mode))
    .map(({ register }) => register);
  return (first << 4) | second;
}

/** Reads a memory image. Throws a `DecodeError` if it is larger than memory. */
export function decode(input: BytesLike, { spans }: SpanOptions = {}): Image {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { spans });
  if (bytes.length > MEMORY_SIZE)
    reader.fail("limit", `memory has ${MEMORY_SIZE} bytes`, MEMORY_SIZE);
  const codeAt = (at: number): Instruction | undefined => {
    const instruction = instructionAt(reader.view, at);
    const isPadding = bytes.subarray(at, at + MIN_ZEROS).every((byte) => byte === 0) && at > 0;
    return instruction && registerByte(instruction) === bytes[at + 1] && !isPadding
      ? instruction
      : undefined;
  };
  const items: Image["items"] = [];
  reader.path.push("items");
  while (reader.remaining > 0) {
    const start = reader.offset;
    const instruction = codeAt(start);
    let end = start + (instruction ? sizeOfItem(instruction) : 1);
    while (!instruction && end < bytes.length && (bytes[end] === 0 || !codeAt(end))) end++;
    const data = reader.bytes(end - start, items.length);
    items.push(instruction ?? { data });
  }
  return { items };
}

export function writeInstruction(writer: Writer, instruction: Instruction): void {
  const { op, operands } = instruction;
  const modes = operands.map(({ mode }) => mode);
  const opcode = opcodeOf(op, modes);
  if (opcode < 0) writer.fail(`there is no instruction "${op} ${modes.join(",")}"`);
  for (const { register = NaN } of operands.filter(({ mode }) => hasRegister(mode))) {
    if (register >>> 0 !== register || register >= REGISTER_COUNT)
      writer.expected("0 to 15", register, "register");
  }
  writer.u8(opcode);
  writer.u8(registerByte(instruction));
  for (const { mode, value = NaN } of operands) if (hasAddress(mode)) writer.u16(value, "value");
  for (const { mode, value = NaN } of operands)
    if (mode === "immediate") writer.i32(value, "value");
}

/** Writes a memory image. Throws an `EncodeError`. */
export function encode({ items }: Image): Bytes {
  const write = (writer: Writer): void => {
    writer.list("items", items, (_, item) =>
      "data" in item ? writer.bytes(item.data, "data") : writeInstruction(writer, item),
    );
    if (writer.length > MEMORY_SIZE) writer.fail(`memory has ${MEMORY_SIZE} bytes`, "items");
  };
  return Writer.encode(write, { littleEndian: true });
}
