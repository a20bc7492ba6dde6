import { crc32, paddingFor, Writer, type Reader } from "@vm/binary";
import type { SnapshotIdentity } from "@vm/machine";
import { heapStartOf, type Program } from "../program.js";
import { REGISTERS_AT, type Memory } from "./memory.js";
import type { MessageHeader } from "./messages.js";
import { WINDOW_STEP, type Resources } from "./resources.js";
import type { State } from "./state.js";

const VERSION = 1;
/** Memory is stored in pages, less those that are all zero. */
const PAGE_SIZE = 256;
const PAGE_HEADER_SIZE = 4;

/**
 * Where the heap starts in a snapshot of a program, by the snapshot's fingerprint. The first entry
 * is this release's. The first release counted the padding after the initialized data twice, so its
 * heap may start a word later, and a run that is restored keeps the heap that it had.
 */
export function heapStartsOf(
  program: Required<Program>,
  { registerFileSize, addressableDataSize, vmReservedSize, minRam }: Resources,
  header: MessageHeader,
): Map<number, number> {
  const { code, entry, data } = program;
  const hashes = [crc32(code), crc32(data)];
  const sizes = [registerFileSize, addressableDataSize, vmReservedSize, minRam];
  const layouts = Array.from({ length: 1 + paddingFor(data.length, 4) }, (_, extra) => {
    const bssSize = program.bssSize + extra;
    const bytes = Writer.encode((writer) => {
      for (const number of [...hashes, entry, bssSize, ...sizes]) writer.u32(number);
      writer.latin1(header.join());
    });
    return [crc32(bytes), heapStartOf({ ...program, bssSize })] as const;
  });
  return new Map(layouts);
}

export function identify(heapStarts: Map<number, number>, { memory }: State): SnapshotIdentity {
  const aliases = [...heapStarts.keys()];
  const fingerprint = aliases.find((each) => heapStarts.get(each) === memory.heapStart);
  return { system: "eci", version: VERSION, fingerprint: fingerprint ?? aliases[0], aliases };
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

export function readState(reader: Reader, state: State, heapStart: number): () => void {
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
  const heapSize = checked("heapSize", (value) => memory.allows(value, 0, heapStart));
  const stackSize = checked("stackSize", (value) => memory.allows(heapSize, value, heapStart));
  const sentCount = Number(reader.u64("sentCount"));
  const receivedCount = Number(reader.u64("receivedCount"));
  const depth = checked("depth", (value) => value <= state.controlStackSize);
  const controlStack = reader.list("controlStack", depth, 4, () => checked("address", isAddress));
  const pages = [
    memory.dataAt - REGISTERS_AT,
    heapStart + heapSize,
    memory.end - memory.stackBase + stackSize,
  ].map((size) =>
    reader.list("pages", reader.u32("count"), PAGE_HEADER_SIZE, () => {
      const offset = checked("offset", (value) => value < size);
      return { offset, bytes: reader.bytes(Math.min(PAGE_SIZE, size - offset), "bytes") };
    }),
  );

  return () => {
    if (!memory.resize(heapSize, stackSize, heapStart))
      reader.fail("limit", "the host is out of memory");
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
