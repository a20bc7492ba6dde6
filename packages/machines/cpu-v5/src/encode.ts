import { Writer, type Bytes } from "@vm/binary";
import { INSTRUCTION_SIZE, MEMORY_SIZE, NEWEST, USER_START, VECTOR_COUNT } from "./architecture.js";
import type { Image, Instruction, Item } from "./model.js";
import { lastSelector, OPERATIONS, REGISTER_FIELDS } from "./opcodes.js";

const ITEM_TYPES = ["instruction", "zeros", "data"];
const MNEMONICS = /* @__PURE__ */ OPERATIONS.map(({ mnemonic }) => mnemonic);

/** Writes a memory image. Throws an `EncodeError` for a model that is no legal one. */
export function encode(image: Image): Bytes {
  return Writer.encode(
    (writer) => {
      if (image.vectors) writeVectors(writer, image.vectors);
      writer.list("items", image.items, writeItem);
    },
    { littleEndian: true },
  );
}

function writeVectors(writer: Writer, vectors: number[]): void {
  if (vectors.length > VECTOR_COUNT) {
    writer.fail(`the table holds ${VECTOR_COUNT} vectors, not ${vectors.length}`, "vectors");
  }
  writer.list("vectors", vectors, (_, handler) => writer.u16(handler));
  writer.zeros(USER_START - writer.length);
}

function writeItem(writer: Writer, item: Item): void {
  writer.choice(ITEM_TYPES, item.type, "type");
  const room = MEMORY_SIZE - writer.length;
  if (item.type === "zeros") {
    writer.zeros(upTo(writer, item.length, room, "length"));
  } else if (item.type === "data") {
    writer.bytes(item.bytes, "bytes");
  } else if (writer.length % INSTRUCTION_SIZE === 0) {
    writeInstruction(writer, item);
  } else {
    writer.fail(`an instruction cannot start at ${writer.length}, which is not a multiple of 8`);
  }
  if (writer.length > MEMORY_SIZE)
    writer.fail(`this ends beyond the ${MEMORY_SIZE} bytes of memory`);
}

/** Writes one instruction's eight bytes to a little-endian writer. */
export function writeInstruction(writer: Writer, instruction: Instruction): void {
  const { opcode, mnemonic, uses } =
    OPERATIONS[writer.choice(MNEMONICS, instruction.mnemonic, "mnemonic")];
  for (const field of [...REGISTER_FIELDS, "imm32"] as const) {
    if (uses[field] === (instruction[field] !== undefined)) continue;
    writer.fail(`${mnemonic} ${uses[field] ? "needs" : "has no"} ${field}`, field);
  }
  writer.u8(opcode);
  for (const field of REGISTER_FIELDS) {
    writer.u8(upTo(writer, instruction[field] ?? 0, lastSelector(opcode, NEWEST), field));
  }
  writer.i32(instruction.imm32 ?? 0, "imm32");
}

function upTo(writer: Writer, value: number, max: number, name: string): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  return writer.expected(`an integer from 0 to ${max}`, value, name);
}
