import type { Reader, Writer } from "@vm/binary";
import { OPERATIONS, REGISTER_COUNT, waitOf } from "../operations.js";
import { nextTurnOf } from "./processes.js";
import { IDLE } from "./record.js";
import { ADDRESS_MASK, CYCLE_TO_DIE, MEMORY_SIZE } from "./rules.js";
import { CYCLE_OVER, SCALARS, type State } from "./state.js";

export const SNAPSHOT_VERSION = 1;
const PROCESS_SIZE = 17 + 4 * REGISTER_COUNT;
const LARGEST = 2 ** 30;

/** How many bytes {@link writeState} writes. */
export function sizeOfState({ processes }: State): number {
  return 2 * MEMORY_SIZE + 4 * (1 + SCALARS.length) + processes.count * PROCESS_SIZE;
}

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
  for (let slot = 0; slot < processes.count; slot++) {
    const process = processes.at(slot);
    writer.i32(process.id);
    writer.i32(process.lastLive);
    writer.u16(process.pc);
    writer.u8(Number(process.carry));
    writer.u8(process.player);
    writer.u8(process.opcode);
    writer.i32(process.opcode === IDLE ? 0 : process.due);
    for (let number = 1; number <= REGISTER_COUNT; number++) writer.i32(process.register(number));
  }
}

/** Fills a new state, but does not schedule its processes. */
export function readState(reader: Reader, state: State): void {
  const { processes } = state;
  const within = (value: number, min: number, max: number): number =>
    value >= min && value <= max
      ? value
      : reader.fail("invalid", `expected ${min} to ${max}, found ${value}`);
  state.memory.set(reader.bytes(MEMORY_SIZE));
  state.owners.set(reader.bytes(MEMORY_SIZE));
  processes.count = reader.checkCount(within(reader.i32(), 0, processes.limit), PROCESS_SIZE);
  state.cycle = within(reader.i32(), 0, LARGEST);
  state.cursor = within(reader.i32(), CYCLE_OVER, processes.count - 1);
  state.cycleToDie = within(reader.i32(), -CYCLE_TO_DIE, CYCLE_TO_DIE);
  state.lastCheck = within(reader.i32(), 0, state.cycle);
  state.checks = within(reader.i32(), 0, 9);
  state.lives = within(reader.i32(), 0, LARGEST);
  state.created = within(reader.i32(), 0, LARGEST);
  state.leader = within(reader.i32(), 1, state.playerCount);

  processes.reserve(processes.count);
  let lastId = 0;
  for (let slot = 0; slot < processes.count; slot++) {
    const process = processes.at(slot);
    process.id = lastId = within(reader.i32(), lastId + 1, state.created);
    process.lastLive = within(reader.i32(), 0, state.cycle);
    process.pc = within(reader.u16(), 0, ADDRESS_MASK);
    process.carry = within(reader.u8(), 0, 1) === 1;
    process.player = within(reader.u8(), 1, state.playerCount);
    const opcode = within(reader.u8(), IDLE, OPERATIONS.length);
    const due = reader.i32();
    if (opcode !== IDLE) {
      const nextTurn = nextTurnOf(slot, state.cycle, state.cursor);
      process.due = within(due, nextTurn, nextTurn + waitOf(opcode));
      // An opcode that is stored ahead of the turn that reads it may yet be overwritten.
      if (due < nextTurn + waitOf(opcode)) process.opcode = opcode;
    }
    for (let number = 1; number <= REGISTER_COUNT; number++)
      process.setRegister(number, reader.i32());
  }
}
