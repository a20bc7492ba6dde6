// A process's head is what every turn reads, in one integer: its pc, its carry, and the opcode that
// it waits to execute.
import type { Opcode } from "../operations.js";

/** An enum is built into its uses, which keeps these functions small enough for V8 to inline. */
export enum Head {
  PcMask = 0xfff,
  Carry = 0x1000,
  OpcodeShift = 13,
}

/** The opcode of a process that has yet to read one. */
export const IDLE = 0;

/** `pc` wraps around, and `carry` is 0 or `Head.Carry`. */
export function headOf(pc: number, opcode: number, carry: number): number {
  return (pc & Head.PcMask) | carry | (opcode << Head.OpcodeShift);
}

export function pcOf(head: number): number {
  return head & Head.PcMask;
}

export function opcodeOf(head: number): Opcode | typeof IDLE {
  return head >> Head.OpcodeShift;
}

export function carryOf(head: number): number {
  return (head & Head.Carry) === 0 ? 0 : 1;
}
