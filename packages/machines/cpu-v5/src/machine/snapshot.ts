import { crc32, narrowInteger, type Reader, type Writer } from "@vm/binary";
import type { SnapshotIdentity } from "@vm/machine";
import {
  ADDRESS_MASK,
  FP,
  GENERAL_REGISTER_COUNT,
  INSTRUCTION_SIZE,
  MEMORY_SIZE,
  Since,
  SP,
} from "../architecture.js";
import { readFields } from "../opcodes.js";
import type { FaultDetail } from "./faults.js";
import { readFlags, writeFlags } from "./flags.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";
import { CAUSES } from "./traps.js";
import { inferDerailment, type Derailment, type UnhandledTrap } from "./unhandled.js";

/** Version 1 does not hold the derailment. */
const VERSION = 2;
/** The flags in the order of their bits in a snapshot, from bit 0 up. */
const FLAG_BITS = ["Z", "N", "V", "C", "I", "K"] as const;
const MAX_COUNT = 2 ** 52;

export function identify(image: Uint8Array, { version, timerPeriod }: State): SnapshotIdentity {
  const summary = new TextEncoder().encode(`${crc32(image)} ${version} ${timerPeriod}`);
  return { system: "cpu-v5", version: VERSION, fingerprint: crc32(summary) };
}

export function writeState(writer: Writer, state: State): void {
  const flags = readFlags(state);
  for (const value of state.cells.subarray(0, GENERAL_REGISTER_COUNT)) writer.u64(value);
  writer.u16(state.pc);
  writer.u16(state.get(SP));
  writer.u16(state.get(FP));
  writer.u32(state.get(Cell.Epc));
  writer.u8(FLAG_BITS.reduce((bits, name, bit) => bits | (Number(flags[name] ?? 0) << bit), 0));
  writer.u8(state.get(Cell.Cause));
  writer.u64(state.cells[Cell.BadAddress]);
  writer.u64(state.count);
  writer.u8(Number(state.nextTick === state.count));
  writer.bytes(state.ram);

  writer.u8(Number(state.console.hasInputEnded));
  writer.sized32(() => writer.bytes(state.console.unread));
  writeOptional(writer, state.unhandledTrap, ({ vector, icount }) => {
    writer.u8(vector);
    writer.u64(icount);
  });
  writeOptional(writer, state.faultDetail, (detail) => writeFaultDetail(writer, detail));
  writeOptional(writer, state.derailment, ({ vector, icount, cause, pc }) => {
    writer.u8(vector);
    writer.u64(icount);
    writer.u8(CAUSES.indexOf(cause));
    writer.u16(pc);
  });
}

/** Reads and checks a snapshot's state. The function that it returns puts that into `state`. */
export function readState(reader: Reader, version: number, state: State): () => void {
  const general = reader.list("registers", GENERAL_REGISTER_COUNT, 8, () => reader.u64());
  const [pc, sp, fp] = ["pc", "sp", "fp"].map((name) => reader.u16(name));
  // A trap from the last instruction in memory returns to the address after it.
  const epc = atMost(reader, reader.u32("epc"), ADDRESS_MASK + 1, "epc");
  const bits = reader.u8("flags");
  const [Z, N, V, C, I, K] = FLAG_BITS.map((_, bit) => (bits & (1 << bit)) !== 0);
  const cause = readCause(reader);
  const badAddress = reader.u64("badAddress");
  const count = readCount(reader, "icount");
  const isTickDue = reader.u8("isTickDue") !== 0;
  const ram = reader.bytes(MEMORY_SIZE, "memory");

  const hasInputEnded = reader.u8("hasInputEnded") !== 0;
  const unread = reader.bytes(reader.u32(), "input");
  const unhandledTrap = readOptional(reader, () => readUnhandledTrap(reader));
  const faultDetail = readOptional(reader, () => readFaultDetail(reader));
  const derailment = version > 1 ? readOptional(reader, () => readDerailment(reader)) : undefined;

  return () => {
    state.cells.set(general);
    state.set(SP, sp);
    state.set(FP, fp);
    state.set(Cell.Epc, epc);
    writeFlags(state, state.version >= Since.Protection ? { Z, N, V, C, I, K } : { Z, N, V, C });
    state.set(Cell.Cause, cause);
    state.cells[Cell.BadAddress] = badAddress;
    state.bytes.set(ram);
    state.console.hasInputEnded = hasInputEnded;
    state.console.unread = unread;
    state.setCount(count, isTickDue);
    Object.assign(state, { pc, unhandledTrap, faultDetail });
    state.derailment = version > 1 ? derailment : inferDerailment(state);
  };
}

function readCause(reader: Reader): number {
  return atMost(reader, reader.u8("cause"), CAUSES.length - 1, "cause");
}

function readUnhandledTrap(reader: Reader): UnhandledTrap {
  return { vector: reader.u8("vector"), icount: readCount(reader, "icount") };
}

function readDerailment(reader: Reader): Derailment {
  return { ...readUnhandledTrap(reader), cause: CAUSES[readCause(reader)], pc: reader.u16("pc") };
}

function writeFaultDetail(writer: Writer, { fields, access }: FaultDetail): void {
  for (const byte of [fields.opcode, fields.rd, fields.ra, fields.rb]) writer.u8(byte);
  writer.i32(fields.imm32);
  writeOptional(writer, access, (place) => {
    writer.i64(place.address);
    writer.u8(place.width);
    writer.u8(Number(place.access === "WRITE"));
    writer.u8(Number(place.mmio));
  });
}

function readFaultDetail(reader: Reader): FaultDetail {
  return {
    fields: readFields(reader.view, reader.take(INSTRUCTION_SIZE, "instruction")),
    access: readOptional(reader, () => ({
      address: narrowInteger(reader.i64("address")),
      width: reader.u8("width"),
      access: reader.u8("access") === 0 ? "READ" : "WRITE",
      mmio: reader.u8("mmio") !== 0,
    })),
  };
}

function writeOptional<T>(writer: Writer, value: T | undefined, write: (value: T) => void): void {
  writer.u8(Number(value !== undefined));
  if (value !== undefined) write(value);
}

function readOptional<T>(reader: Reader, read: () => T): T | undefined {
  return reader.u8() === 0 ? undefined : read();
}

function readCount(reader: Reader, name: string): number {
  return atMost(reader, Number(reader.u64(name)), MAX_COUNT, name);
}

function atMost(reader: Reader, value: number, max: number, name: string): number {
  if (value <= max) return value;
  return reader.fail("invalid", `expected at most ${max}, found ${value}`, reader.offset, name);
}
