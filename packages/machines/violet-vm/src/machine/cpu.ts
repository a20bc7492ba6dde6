import { ORIGIN, RAM_SIZE } from "../model.js";
import { REGISTER_COUNT } from "../opcodes.js";

/** The processor's registers and memories. */
export interface Cpu {
  /** R0 to R15. The last is the stack pointer. */
  readonly r: Uint8Array;
  /** What `ldr` and `str` reach. */
  readonly ram: Uint8Array;
  /** The stack, which is no part of the RAM. */
  readonly stack: Uint8Array;
  /** For a debugger: beside each return address on the stack, the instruction that it is from. Else 0. */
  readonly callSites: Uint16Array;
  /** The address of each interrupt's handler, or 0. */
  readonly handlers: Uint16Array;
  /** The address of the next instruction. */
  pc: number;
  /** How many steps are left to wait. */
  w: number;
  /** The carry. `pull` can leave a whole byte in it. */
  cc: number;
  /** The last result, or the first operand of `cmp`. */
  cmp1: number;
  /** Zero, or the second operand of `cmp`. */
  cmp2: number;
  /** The state of the generator behind `rnd`. */
  random: number;
}

export enum Interrupt {
  Press = 0,
  Release = 1,
  Switch = 2,
  UnknownOpcode = 14,
  Timer = 15,
}

export const INTERRUPT_COUNT = 16;
const STACK_SIZE = 256;
const SP = 15;

export function createCpu(random: number): Cpu {
  return {
    r: new Uint8Array(REGISTER_COUNT),
    ram: new Uint8Array(RAM_SIZE),
    stack: new Uint8Array(STACK_SIZE),
    callSites: new Uint16Array(STACK_SIZE),
    handlers: new Uint16Array(INTERRUPT_COUNT),
    pc: ORIGIN,
    w: 0,
    cc: 0,
    cmp1: 0,
    cmp2: 0,
    random,
  };
}

/** The stack and the two comparison registers survive it. */
export function resetCpu(cpu: Cpu): void {
  for (const memory of [cpu.r, cpu.ram, cpu.handlers]) memory.fill(0);
  cpu.pc = ORIGIN;
  cpu.w = 0;
  cpu.cc = 0;
}

/** Leaves a result for the branches to test. */
export function test(cpu: Cpu, value: number): void {
  cpu.cmp1 = value & 0xff;
  cpu.cmp2 = 0;
}

export function load(cpu: Cpu, register: number, value: number): void {
  cpu.r[register] = value;
  test(cpu, value);
}

/** A register that is named twice gets the high byte. */
export function setPair({ r }: Cpu, high: number, low: number, value: number): void {
  r[low] = value;
  r[high] = value >> 8;
}

export function push({ r, stack, callSites }: Cpu, value: number): void {
  r[SP]--;
  stack[r[SP]] = value;
  callSites[r[SP]] = 0;
}

export function pull({ r, stack }: Cpu): number {
  return stack[r[SP]++];
}

/** `site` is the instruction that calls, or that is interrupted. */
export function pushAddress(cpu: Cpu, address: number, site: number): void {
  push(cpu, address >> 8);
  push(cpu, address);
  cpu.callSites[cpu.r[SP]] = site;
}

/** The instruction of each call or interrupt that has not returned, innermost first. */
export function openCalls({ r, callSites }: Cpu): number[] {
  return r[SP] === 0 ? [] : Array.from(callSites.subarray(r[SP])).filter((site) => site > 0);
}

export function pullAddress(cpu: Cpu): number {
  const low = pull(cpu);
  return (pull(cpu) << 8) | low;
}

/** Bits 0 to 14 of the mask are registers, and bit 15 is the carry. */
export function pushRegisters(cpu: Cpu, mask: number): void {
  for (let index = 0; index < SP; index++) if (mask & (1 << index)) push(cpu, cpu.r[index]);
  if (mask & (1 << SP)) push(cpu, cpu.cc);
}

export function pullRegisters(cpu: Cpu, mask: number): void {
  if (mask & (1 << SP)) cpu.cc = pull(cpu);
  for (let index = SP - 1; index >= 0; index--) if (mask & (1 << index)) cpu.r[index] = pull(cpu);
}

/** Saves the state for `rti`, and returns the handler's address. */
export function enterInterrupt(
  cpu: Cpu,
  number: number,
  returnAddress: number,
  site = returnAddress,
): number {
  pushAddress(cpu, returnAddress, site);
  push(cpu, cpu.cmp1);
  push(cpu, cpu.cmp2);
  push(cpu, cpu.cc + 2 * number);
  return cpu.handlers[number];
}

/** Restores that state, and returns the address that was interrupted. */
export function leaveInterrupt(cpu: Cpu): number {
  cpu.cc = pull(cpu) & 1;
  cpu.cmp2 = pull(cpu);
  cpu.cmp1 = pull(cpu);
  return pullAddress(cpu);
}

/** Enters an interrupt if it has a handler, and says whether it did. */
export function raise(cpu: Cpu, number: Interrupt): boolean {
  if (cpu.handlers[number] === 0) return false;
  cpu.pc = enterInterrupt(cpu, number, cpu.pc);
  return true;
}
