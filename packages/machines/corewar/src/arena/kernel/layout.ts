// Where the kernel finds a game. All but the processes is copied in and out at each call, so that a
// viewer's `memory` and `owners` stay the same arrays when WebAssembly's memory grows.
import { EPOCH, EPOCH_BITS, FAR_SETS } from "../processes.js";
import {
  BLOCK_BITS,
  BLOCK_LENGTH,
  BLOCK_SIZE,
  Column,
  RECORDS,
  Rest,
  REST_SIZE,
} from "../record.js";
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
  "isAlone",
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

export function blockOf(slot: Value): Fragment {
  return add(multiply(shiftRight(slot, BLOCK_BITS), BLOCK_SIZE), RECORDS);
}

export function headAt(slot: Value): Fragment {
  return add(blockOf(slot), shiftLeft(and(slot, BLOCK_LENGTH - 1), 2));
}

export function restAt(slot: Value): Fragment {
  return add(add(blockOf(slot), Column.End), multiply(and(slot, BLOCK_LENGTH - 1), REST_SIZE));
}

/** The fields of the process that has its head at an address. */
export function columnsOf(
  head: Value,
): Record<"pc" | "opcode" | "carry" | "due" | "lastLive", Place> {
  return {
    pc: u16(head, Column.Pc),
    opcode: u8(head, Column.Opcode),
    carry: u8(head, Column.Carry),
    due: i32(head, Column.Due),
    lastLive: i32(head, Column.LastLive),
  };
}

/** The fields of the process that has its rest at an address. */
export function fieldsOf(rest: Value): Record<"id" | "player", Place> {
  return { id: i32(rest, Rest.Id), player: u8(rest, Rest.Player) };
}

/** The first 32 bits of a record. */
export function headOf(pc: Value, opcode: Value, carry: Value): Fragment {
  return or(pc, or(shiftLeft(opcode, 8 * Column.Opcode), shiftLeft(carry, 8 * Column.Carry)));
}

/** Registers are numbered from 1. */
export function registerOf(rest: Value, number: Value): Place {
  return i32(add(rest, shiftLeft(number, 2)), Rest.Registers - 4);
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
