import { REGISTER_COUNT, type Opcode } from "../operations.js";
import { ADDRESS_MASK } from "./rules.js";

// Both engines work on the same records, which lie in blocks of 32 processes. Nearly every turn
// touches only a process's head and one of its two cycles. So a block starts with a column of each
// of these, which keeps them in the processor's cache, and then has the rest of each process.

/** Where the blocks start. What lies below is the compiled engine's. */
export const RECORDS = 0x3400;
export const BLOCK_BITS = 5;
export const BLOCK_LENGTH = 1 << BLOCK_BITS;

/** Where each field lies, from a process's place in the first column. */
export enum Column {
  Pc = 0,
  Opcode = 2,
  Carry = 3,
  Due = 128,
  LastLive = 256,
  End = 384,
}

/** The three numbers of 32 bits that a process has in the columns. */
export const COLUMNS = [Column.Pc, Column.Due, Column.LastLive];

/** Where each field lies in the rest of a process. */
export enum Rest {
  Id = 0,
  Player = 4,
  Registers = 8,
}

export const REST_SIZE = Rest.Registers + 4 * REGISTER_COUNT;
export const BLOCK_SIZE = Column.End + BLOCK_LENGTH * REST_SIZE;

export function headAt(slot: number): number {
  return RECORDS + (slot >> BLOCK_BITS) * BLOCK_SIZE + 4 * (slot & (BLOCK_LENGTH - 1));
}

export function restAt(slot: number): number {
  const block = RECORDS + (slot >> BLOCK_BITS) * BLOCK_SIZE;
  return block + Column.End + REST_SIZE * (slot & (BLOCK_LENGTH - 1));
}

/** The opcode of a process that has yet to read one. */
export const IDLE = 0;

/** One process, seen through its record. It is valid until the table grows. */
export class ProcessRecord {
  private readonly head: number;

  constructor(
    private readonly view: DataView,
    private readonly slot: number,
  ) {
    this.head = headAt(slot);
  }

  get pc(): number {
    return this.view.getUint16(this.head + Column.Pc, true);
  }

  set pc(address: number) {
    this.view.setUint16(this.head + Column.Pc, address & ADDRESS_MASK, true);
  }

  /** What it waits to execute. */
  get opcode(): Opcode | typeof IDLE {
    return this.view.getUint8(this.head + Column.Opcode);
  }

  set opcode(opcode: number) {
    this.view.setUint8(this.head + Column.Opcode, opcode);
  }

  get carry(): boolean {
    return this.view.getUint8(this.head + Column.Carry) === 1;
  }

  set carry(carry: boolean) {
    this.view.setUint8(this.head + Column.Carry, carry ? 1 : 0);
  }

  /** The cycle in which it executes. It means nothing while the process is idle. */
  get due(): number {
    return this.view.getInt32(this.head + Column.Due, true);
  }

  set due(cycle: number) {
    this.view.setInt32(this.head + Column.Due, cycle, true);
  }

  get lastLive(): number {
    return this.view.getInt32(this.head + Column.LastLive, true);
  }

  set lastLive(cycle: number) {
    this.view.setInt32(this.head + Column.LastLive, cycle, true);
  }

  get id(): number {
    return this.view.getInt32(restAt(this.slot) + Rest.Id, true);
  }

  set id(id: number) {
    this.view.setInt32(restAt(this.slot) + Rest.Id, id, true);
  }

  get player(): number {
    return this.view.getUint8(restAt(this.slot) + Rest.Player);
  }

  set player(player: number) {
    this.view.setUint8(restAt(this.slot) + Rest.Player, player);
  }

  /** Registers are numbered from 1. */
  register(number: number): number {
    return this.view.getInt32(restAt(this.slot) + Rest.Registers + 4 * (number - 1), true);
  }

  setRegister(number: number, value: number): void {
    this.view.setInt32(restAt(this.slot) + Rest.Registers + 4 * (number - 1), value, true);
  }
}
