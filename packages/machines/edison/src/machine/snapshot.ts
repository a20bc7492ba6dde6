import type { Reader, Writer } from "@vm/binary";
import { SLOTS_PER_MS, SLOTS_PER_TICK } from "../robot/board.js";
import { MAX_TIME } from "../robot/stimulus.js";
import { storedCalls } from "./calls.js";
import { Flag, type Cpu } from "./cpu.js";

export const SNAPSHOT_VERSION = 2;
/** Leaves room for a transmission that ends after the last moment. */
const MAX_SLOTS = 2 * MAX_TIME * SLOTS_PER_MS;

export function writeCpu(writer: Writer, cpu: Cpu): void {
  const { board, robot } = cpu;
  writer.u64(board.now);
  writer.u64(board.busyUntil);
  writer.i16(cpu.acc);
  writer.u8(cpu.allFlags);
  writer.u8(cpu.counter);
  writer.u16(cpu.pc);
  writer.u16(cpu.sp);
  for (const cells of [board.words, board.stack, cpu.savedFrame]) {
    for (const cell of cells) writer.i16(cell);
  }
  for (const bytes of [board.bytes, board.registers, cpu.savedIndex]) writer.bytes(bytes);
  for (const { hidden } of robot.modules) {
    for (const value of Object.values(hidden)) writer.i64(value);
  }
  const calls = storedCalls(board.stack.length);
  writer.u16(cpu.handlerEntry);
  calls.write(writer, cpu.calls);
  calls.write(writer, cpu.savedCalls);
}

/** Nothing changes until the function that it returns is called. */
export function readCpu(reader: Reader, cpu: Cpu, version: number): () => void {
  const { board, robot } = cpu;
  const now = bounded(reader, "now", 0, MAX_SLOTS);
  const busyUntil = bounded(reader, "busyUntil", 0, MAX_SLOTS);
  const [acc, flags, counter] = [reader.i16("acc"), reader.u8("flags"), reader.u8("counter")];
  const [pc, sp] = [reader.u16("pc"), reader.u16("sp")];
  if (sp > board.stack.length)
    reader.fail("invalid", "it is above the stack", reader.offset - 2, "sp");
  const memories = [
    board.words,
    board.stack,
    cpu.savedFrame,
    board.bytes,
    board.registers,
    cpu.savedIndex,
  ];
  const contents = memories.map((memory) =>
    Array.from(memory, () => (memory instanceof Int16Array ? reader.i16() : reader.u8())),
  );
  const hidden = robot.modules.map((module) =>
    Object.keys(module.hidden).map((name) => {
      const min = name === "travelled" ? -MAX_SLOTS : 0;
      return [name, bounded(reader, name, min, MAX_SLOTS)] as const;
    }),
  );
  const frames = readFrames(reader, board.stack.length, version);
  return () => {
    Object.assign(cpu, frames);
    const isInHandler = (flags & Flag.Handler) !== 0;
    Object.assign(board, { now, busyUntil, isInHandler, tick: Math.floor(now / SLOTS_PER_TICK) });
    Object.assign(cpu, { flags: flags & ~Flag.Handler, counter, pc, sp, mayInterrupt: true });
    cpu.setAcc(acc, cpu.size);
    for (const [index, memory] of memories.entries()) memory.set(contents[index]);
    for (const [index, module] of robot.modules.entries()) {
      Object.assign(module.hidden, Object.fromEntries(hidden[index]));
    }
  };
}

/** Version 1 has no record of the open calls. They still return, but a debugger does not see them. */
function readFrames(
  reader: Reader,
  stackSize: number,
  version: number,
): Pick<Cpu, "handlerEntry" | "calls" | "savedCalls"> {
  if (version === 1) return { handlerEntry: 0, calls: undefined, savedCalls: undefined };
  const calls = storedCalls(stackSize);
  return {
    handlerEntry: reader.u16("handlerEntry"),
    calls: reader.field("calls", () => calls.read(reader)),
    savedCalls: reader.field("savedCalls", () => calls.read(reader)),
  };
}

/** Reads a 64-bit integer that must be in a range. */
export function bounded(reader: Reader, name: string, min: number, max: number): number {
  const value = Number(reader.i64(name));
  if (value >= min && value <= max) return value;
  return reader.fail(
    "invalid",
    `expected ${min} to ${max}, found ${value}`,
    reader.offset - 8,
    name,
  );
}
