import { cells, type Cell, type RegisterCell } from "@vm/machine";
import type { Cpu } from "./cpu.js";

const BYTE_BITS = 8;
const ADDRESS_BITS = 16;

export function registersOf(cpu: Cpu): RegisterCell[] {
  const special = (name: "w" | "cc" | "cmp1" | "cmp2", role: "general" | "flags"): RegisterCell =>
    cells.bits(name, cpu[name], BYTE_BITS, (bits) => (cpu[name] = Number(bits)), role);
  return [
    ...Array.from(cpu.r, (_, index) => byteCell(`r${index}`, cpu.r, index)),
    cells.counter("pc", cpu.pc, ADDRESS_BITS, (pc) => (cpu.pc = pc)),
    special("w", "general"),
    special("cc", "flags"),
    special("cmp1", "flags"),
    special("cmp2", "flags"),
  ];
}

export function variablesOf(
  { ram }: Cpu,
  addresses: ReadonlyMap<string, number> = new Map(),
): Cell[] {
  return Array.from(addresses, ([name, address]) => byteCell(name, ram, address));
}

function byteCell(name: string, bytes: Uint8Array, index: number): RegisterCell {
  return cells.bits(name, bytes[index], BYTE_BITS, (bits) => (bytes[index] = Number(bits)));
}
