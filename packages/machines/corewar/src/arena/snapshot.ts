import type { Reader, Writer } from "@vm/binary";
import { OPERATIONS, REGISTER_COUNT } from "../operations.js";
import { carryOf, Head, headOf, IDLE, opcodeOf, pcOf } from "./head.js";
import { ADDRESS_MASK, CYCLE_TO_DIE, MEMORY_SIZE } from "./rules.js";
import { CYCLE_OVER, type State } from "./state.js";

export const SNAPSHOT_VERSION = 1;
const PROCESS_SIZE = 17 + 4 * REGISTER_COUNT;
const LARGEST = 2 ** 30;

export function writeState(writer: Writer, state: State): void {
  const { processes } = state;
  writer.bytes(state.memory);
  writer.bytes(state.owners);
  const { cycle, cursor, cycleToDie, lastCheck, checks, lives, created, leader } = state;
  for (const value of [
    processes.count,
    cycle,
    cursor,
    cycleToDie,
    lastCheck,
    checks,
    lives,
    created,
    leader,
  ])
    writer.i32(value);
  processes.recordDues(cycle);
  for (let slot = 0; slot < processes.count; slot++) {
    const head = processes.heads[slot];
    writer.i32(processes.ids[slot]);
    writer.i32(processes.lastLives[slot]);
    writer.u16(pcOf(head));
    writer.u8(carryOf(head));
    writer.u8(processes.players[slot]);
    writer.u8(opcodeOf(head));
    writer.i32(opcodeOf(head) === IDLE ? 0 : processes.dues[slot]);
    for (let index = 0; index < REGISTER_COUNT; index++)
      writer.i32(processes.registers[slot * REGISTER_COUNT + index]);
  }
}

/** Fills a new state. */
export function readState(reader: Reader, state: State): void {
  const { processes } = state;
  const within = (value: number, min: number, max: number): number =>
    value >= min && value <= max
      ? value
      : reader.fail("invalid", `expected ${min} to ${max}, found ${value}`);
  state.memory.set(reader.bytes(MEMORY_SIZE));
  state.owners.set(reader.bytes(MEMORY_SIZE));
  processes.count = reader.checkCount(within(reader.i32(), 0, state.maxProcesses), PROCESS_SIZE);
  state.cycle = within(reader.i32(), 0, LARGEST);
  state.cursor = within(reader.i32(), CYCLE_OVER, processes.count - 1);
  state.cycleToDie = within(reader.i32(), -CYCLE_TO_DIE, CYCLE_TO_DIE);
  state.lastCheck = within(reader.i32(), 0, state.cycle);
  state.checks = within(reader.i32(), 0, 9);
  state.lives = within(reader.i32(), 0, LARGEST);
  state.created = within(reader.i32(), 0, LARGEST);
  state.leader = within(reader.i32(), 1, state.playerCount);

  processes.reserve(processes.count);
  for (let slot = 0; slot < processes.count; slot++) {
    processes.ids[slot] = reader.i32();
    processes.lastLives[slot] = within(reader.i32(), 0, state.cycle);
    const pc = within(reader.u16(), 0, ADDRESS_MASK);
    const carry = within(reader.u8(), 0, 1);
    processes.players[slot] = within(reader.u8(), 1, state.playerCount);
    const opcode = within(reader.u8(), IDLE, OPERATIONS.length);
    processes.heads[slot] = headOf(pc, opcode, carry * Head.Carry);
    const due = reader.i32();
    const first = state.cycle + Number(slot > state.cursor);
    if (opcode !== IDLE)
      processes.dues[slot] = within(due, first, state.cycle + OPERATIONS[opcode - 1].cycles);
    for (let index = 0; index < REGISTER_COUNT; index++)
      processes.registers[slot * REGISTER_COUNT + index] = reader.i32();
  }
  processes.reschedule(state.cycle, state.cursor);
}
