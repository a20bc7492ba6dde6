import { crc32, Writer, type Reader } from "@vm/binary";
import type { SnapshotIdentity } from "@vm/machine";
import type { Program } from "../program.js";
import { REGISTERS_AT, type Memory } from "./memory.js";
import type { MessageHeader } from "./messages.js";
import { WINDOW_STEP, type Resources } from "./resources.js";
import type { State } from "./state.js";

const VERSION = 1;
/** Memory is stored in pages, less those that are all zero. */
const PAGE_SIZE = 256;
const PAGE_HEADER_SIZE = 4;

export function identify(
  { code, entry, data, bssSize }: Required<Program>,
  { registerFileSize, addressableDataSize, vmReservedSize, minRam }: Resources,
  header: MessageHeader,
): SnapshotIdentity {
  const numbers = [entry, bssSize, registerFileSize, addressableDataSize, vmReservedSize, minRam];
  const bytes = Writer.encode((writer) => {
    for (const number of [crc32(code), crc32(data), ...numbers]) writer.u32(number);
    writer.latin1(header.join());
  });
  return { system: "eci", version: VERSION, fingerprint: crc32(bytes) };
}

export function writeState(writer: Writer, state: State): void {
  const { memory, controlStack } = state;
  for (const number of [state.pc, state.window, memory.heapSize, memory.stackSize]) {
    writer.u32(number);
  }
  writer.u64(state.sentCount);
  writer.u64(state.receivedCount);
  writer.u32(controlStack.length);
  for (const address of controlStack) writer.u32(address);
  for (const area of areasOf(memory)) writeArea(writer, area);
}

export function readState(reader: Reader, state: State): () => void {
  const { image, memory, entry } = state;
  const checked = (name: string, isValid: (value: number) => boolean): number => {
    const value = reader.u32(name);
    if (isValid(value)) return value;
    return reader.fail("invalid", `no run has ${value} here`, reader.offset - 4, name);
  };
  const isAddress = (value: number): boolean => image.isStart(value) || value === image.code.length;

  const pc = checked("pc", (value) => isAddress(value) || value === entry);
  const window = checked(
    "window",
    (value) => value % WINDOW_STEP === 0 && value <= state.lastWindow,
  );
  const heapSize = checked("heapSize", (value) => memory.allows(value, 0));
  const stackSize = checked("stackSize", (value) => memory.allows(heapSize, value));
  const sentCount = Number(reader.u64("sentCount"));
  const receivedCount = Number(reader.u64("receivedCount"));
  const depth = checked("depth", (value) => value <= state.controlStackSize);
  const controlStack = reader.list("controlStack", depth, 4, () => checked("address", isAddress));
  const pages = [
    memory.dataAt - REGISTERS_AT,
    memory.heapStart + heapSize,
    memory.end - memory.stackBase + stackSize,
  ].map((size) =>
    reader.list("pages", reader.u32("count"), PAGE_HEADER_SIZE, () => {
      const offset = checked("offset", (value) => value < size);
      return { offset, bytes: reader.bytes(Math.min(PAGE_SIZE, size - offset), "bytes") };
    }),
  );

  return () => {
    if (!memory.resize(heapSize, stackSize)) reader.fail("limit", "the host is out of memory");
    areasOf(memory).forEach((area, index) => {
      area.fill(0);
      for (const { offset, bytes } of pages[index]) area.set(bytes, offset);
    });
    Object.assign(state, { pc, window, sentCount, receivedCount, controlStack });
  };
}

/** The register file, data and heap, and stack and reserved area. */
function areasOf(memory: Memory): Uint8Array[] {
  const registers = memory.bytes.subarray(REGISTERS_AT, memory.dataAt);
  return [registers, ...memory.areas().map(({ bytes }) => bytes)];
}

function writeArea(writer: Writer, area: Uint8Array): void {
  const words = new Int32Array(area.buffer, area.byteOffset, area.length / 4);
  const used: number[] = [];
  for (let index = 0; index < words.length; index++) {
    if (words[index] === 0) continue;
    const offset = 4 * index - ((4 * index) % PAGE_SIZE);
    used.push(offset);
    index = (offset + PAGE_SIZE) / 4 - 1;
  }
  writer.u32(used.length);
  for (const offset of used) {
    writer.u32(offset);
    writer.bytes(area.subarray(offset, offset + PAGE_SIZE));
  }
}
