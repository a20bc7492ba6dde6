// Where the kernel finds a game. All but the processes is copied in and out at each call, so that a
// viewer's `memory` and `owners` stay the same arrays when WebAssembly's memory grows.
import { EPOCH, EPOCH_BITS, FAR_SETS, RECORDS } from "../processes.js";
import { Field, RECORD_SIZE } from "../record.js";
import { SCALARS } from "../state.js";
import { add, and, choose, i32, less, multiply, or, shiftLeft, shiftRight } from "./language.js";
import { subtract, u16, u8 } from "./language.js";
import type { Fragment, Place, Value } from "./language.js";

export enum Region {
  Memory = 0,
  /** The first four bytes of memory again, so that no read has to wrap. */
  Mirror = 0x1000,
  Owners = 0x1004,
  /** A table of 16 bits for each value of a byte, with that byte's `waitOf`. */
  Waits = 0x2004,
  /** By opcode, four bytes: the kinds that each of three operands may be, and the direct size. */
  Operations = 0x2204,
  /** For each operand of the instruction under way: its kind, its field and its value. */
  Operands = 0x2280,
  Scalars = 0x2300,
  /** A table of one byte for each address, which says whether it has a breakpoint. */
  Breakpoints = 0x2400,
}

const OTHERS = [
  "playerCount",
  "lldSize",
  "count",
  "capacity",
  "sets",
  "setSize",
  "budget",
  "end",
  "isValid",
] as const;

export type Scalar = (typeof SCALARS | typeof OTHERS)[number];

const NAMES: readonly Scalar[] = [...SCALARS, ...OTHERS];

export function addressOf(name: Scalar): number {
  return Region.Scalars + 4 * NAMES.indexOf(name);
}

/** One of a game's numbers. */
export function game(name: Scalar): Place {
  return i32(0, addressOf(name));
}

export function recordAt(slot: Value): Fragment {
  return add(multiply(slot, RECORD_SIZE), RECORDS);
}

export function fieldsOf(
  record: Value,
): Record<"pc" | "opcode" | "carry" | "due" | "lastLive" | "id" | "player", Place> {
  return {
    pc: u16(record, Field.Pc),
    opcode: u8(record, Field.Opcode),
    carry: u8(record, Field.Carry),
    due: i32(record, Field.Due),
    lastLive: i32(record, Field.LastLive),
    id: i32(record, Field.Id),
    player: u8(record, Field.Player),
  };
}

/** The first 32 bits of a record. */
export function headOf(pc: Value, opcode: Value, carry: Value): Fragment {
  return or(pc, or(shiftLeft(opcode, 8 * Field.Opcode), shiftLeft(carry, 8 * Field.Carry)));
}

/** Registers are numbered from 1. */
export function registerOf(record: Value, number: Value): Place {
  return i32(add(record, shiftLeft(number, 2)), Field.Registers - 4);
}

/** The address of a set. */
export function setAt(index: Value): Fragment {
  return add(game("sets"), multiply(index, game("setSize")));
}

export function nearSetOf(cycle: Value): Fragment {
  return and(cycle, EPOCH - 1);
}

export function farSetOf(cycle: Value): Fragment {
  return add(and(shiftRight(cycle, EPOCH_BITS), FAR_SETS - 1), EPOCH);
}

/** The address of the set in which a process waits for a cycle. */
export function setFor(due: Value): Fragment {
  return setAt(choose(less(subtract(due, game("cycle")), EPOCH), nearSetOf(due), farSetOf(due)));
}

/** The offset in a set of the word that has a slot's bit. */
export function wordOf(slot: Value): Fragment {
  return shiftLeft(shiftRight(slot, 5), 2);
}
