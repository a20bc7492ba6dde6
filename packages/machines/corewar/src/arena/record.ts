import { REGISTER_COUNT, type Opcode } from "../operations.js";
import { ADDRESS_MASK } from "./rules.js";

/** Where each field of a process lies in its record, which both engines work on. */
export enum Field {
  Pc = 0,
  Opcode = 2,
  Carry = 3,
  Due = 4,
  LastLive = 8,
  Id = 12,
  Player = 16,
  Registers = 20,
}

export const RECORD_SIZE = Field.Registers + 4 * REGISTER_COUNT;

/** The opcode of a process that has yet to read one. */
export const IDLE = 0;

/** One process, seen through its record. It is valid until the table grows. */
export class ProcessRecord {
  constructor(
    private readonly view: DataView,
    private readonly start: number,
  ) {}

  get pc(): number {
    return this.view.getUint16(this.start + Field.Pc, true);
  }

  set pc(address: number) {
    this.view.setUint16(this.start + Field.Pc, address & ADDRESS_MASK, true);
  }

  /** What it waits to execute. */
  get opcode(): Opcode | typeof IDLE {
    return this.view.getUint8(this.start + Field.Opcode);
  }

  set opcode(opcode: number) {
    this.view.setUint8(this.start + Field.Opcode, opcode);
  }

  get carry(): boolean {
    return this.view.getUint8(this.start + Field.Carry) === 1;
  }

  set carry(carry: boolean) {
    this.view.setUint8(this.start + Field.Carry, carry ? 1 : 0);
  }

  /** The cycle in which it executes. It means nothing while the process is idle. */
  get due(): number {
    return this.view.getInt32(this.start + Field.Due, true);
  }

  set due(cycle: number) {
    this.view.setInt32(this.start + Field.Due, cycle, true);
  }

  get lastLive(): number {
    return this.view.getInt32(this.start + Field.LastLive, true);
  }

  set lastLive(cycle: number) {
    this.view.setInt32(this.start + Field.LastLive, cycle, true);
  }

  get id(): number {
    return this.view.getInt32(this.start + Field.Id, true);
  }

  set id(id: number) {
    this.view.setInt32(this.start + Field.Id, id, true);
  }

  get player(): number {
    return this.view.getUint8(this.start + Field.Player);
  }

  set player(player: number) {
    this.view.setUint8(this.start + Field.Player, player);
  }

  /** Registers are numbered from 1. */
  register(number: number): number {
    return this.view.getInt32(this.start + Field.Registers + 4 * (number - 1), true);
  }

  setRegister(number: number, value: number): void {
    this.view.setInt32(this.start + Field.Registers + 4 * (number - 1), value, true);
  }
}
