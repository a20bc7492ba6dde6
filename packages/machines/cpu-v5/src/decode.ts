import { DecodeError, Reader, toBytes, type BytesLike, type SpanOptions } from "@vm/binary";
import {
  INSTRUCTION_SIZE,
  isFetchable,
  MEMORY_SIZE,
  Since,
  USER_START,
  VECTOR_COUNT,
  VECTOR_SIZE,
  versionOf,
  type CpuOptions,
  type Version,
} from "./architecture.js";
import type { Image, Instruction, Item } from "./model.js";
import { Opcode, operationOf, readFields, REGISTER_FIELDS, type Operation } from "./opcodes.js";

/** How {@link decode} reads. */
export interface DecodeOptions extends CpuOptions, SpanOptions {}

/**
 * Reads a memory image. Nothing in one tells code from data, so any eight aligned bytes that the
 * CPU would accept are an instruction. Only an image over 64 KiB gets a `DecodeError`.
 */
export function decode(input: BytesLike, options: DecodeOptions = {}): Image {
  const bytes = toBytes(input);
  const version = versionOf(options);
  checkImageSize(bytes);
  const reader = new Reader(bytes, { littleEndian: true, spans: options.spans });
  const vectors = version >= Since.Traps && hasVectorTable(reader) && readVectors(reader);
  const items: Item[] = [];
  reader.path.push("items");
  while (reader.remaining > 0) {
    items.push(reader.field(items.length, () => readItem(reader, version, items.at(-1))));
  }
  return { ...(options.cpu !== undefined && { cpu: version }), ...(vectors && { vectors }), items };
}

export function checkImageSize({ length }: Uint8Array): void {
  if (length <= MEMORY_SIZE) return;
  const reason = `the image has ${length} bytes, but memory has ${MEMORY_SIZE}`;
  throw new DecodeError("invalid", MEMORY_SIZE, "", reason);
}

/** An image for v1 or v2 has code in the table's place, which does not pass for handlers. */
function hasVectorTable({ view, remaining }: Reader): boolean {
  if (remaining < USER_START) return false;
  return Array.from({ length: VECTOR_COUNT }, (_, vector) =>
    view.getUint16(VECTOR_SIZE * vector, true),
  ).every((handler) => handler === 0 || (handler >= USER_START && isFetchable(handler)));
}

function readVectors(reader: Reader): number[] {
  const table = reader.source.subarray(0, USER_START);
  const count = Math.ceil((table.findLastIndex((byte) => byte !== 0) + 1) / VECTOR_SIZE);
  const vectors = reader.list("vectors", count, VECTOR_SIZE, () => reader.u16());
  reader.take(USER_START - reader.offset, "unused vectors");
  return vectors;
}

function readItem(reader: Reader, version: Version, previous: Item | undefined): Item {
  const operationAt = (offset: number): Operation | undefined =>
    offset + INSTRUCTION_SIZE <= reader.end
      ? operationOf(readFields(reader.view, offset), version)
      : undefined;
  const measure = (goesOn: (operation: Operation | undefined) => boolean): number => {
    let end = reader.offset;
    while (end < reader.end && goesOn(operationAt(end))) end += INSTRUCTION_SIZE;
    return Math.min(end, reader.end) - reader.offset;
  };

  const operation = operationAt(reader.offset);
  if (!operation) return { type: "data", bytes: reader.bytes(measure((found) => !found)) };
  // HALT is all zeros. One is taken as meant if it stands alone or ends some code.
  const length = measure((found) => found?.opcode === Opcode.HALT);
  const endsCode = previous?.type === "instruction" && previous.mnemonic !== "HALT";
  if (length <= INSTRUCTION_SIZE || endsCode) return readInstruction(reader, operation);
  reader.take(length);
  return { type: "zeros", length };
}

function readInstruction(reader: Reader, { mnemonic, uses }: Operation): Instruction {
  const instruction: Instruction = { type: "instruction", mnemonic };
  reader.u8("opcode");
  for (const field of REGISTER_FIELDS) {
    const selector = reader.u8(field);
    if (uses[field]) instruction[field] = selector;
  }
  const imm32 = reader.i32("imm32");
  return uses.imm32 ? { ...instruction, imm32 } : instruction;
}
