// What a debugger or a viewer sees of a game, and may change.
import { cells, type Cell, type CodeLocation, type RegisterCell } from "@vm/machine";
import { formatInstruction, readInstruction, sizeOfItem } from "../instructions.js";
import { OPERATIONS, REGISTER_COUNT } from "../operations.js";
import type { Process } from "./contract.js";
import { IDLE, type ProcessRecord } from "./record.js";
import { ADDRESS_BITS, ADDRESS_MASK, MEMORY_SIZE } from "./rules.js";
import type { State } from "./state.js";

const REGISTER_BITS = 32;
const LONGEST_INSTRUCTION = 11;

/** A copy of a process. */
export function copyOf(record: ProcessRecord): Process {
  const registers = new Int32Array(REGISTER_COUNT);
  for (let at = 0; at < REGISTER_COUNT; at++) registers[at] = record.register(at + 1);
  const { id, player, pc, carry, lastLive } = record;
  return { id, player, pc, carry, lastLive, registers };
}

/** A process's registers. `moveTo` is given a new pc. */
export function registersOf(
  process: ProcessRecord,
  moveTo: (address: number) => void,
): RegisterCell[] {
  const numbered = Array.from({ length: REGISTER_COUNT }, (_, at) => {
    const store = (bits: bigint): void => process.setRegister(at + 1, Number(bits));
    return cells.bits(`r${at + 1}`, process.register(at + 1), REGISTER_BITS, store);
  });
  return [
    cells.counter("pc", process.pc, ADDRESS_BITS, moveTo),
    cells.flag("carry", process.carry, (isSet) => (process.carry = isSet)),
    ...numbered,
  ];
}

/** What the arena keeps of a process beside its registers. */
export function variablesOf({ playerCount, cycle }: State, process: ProcessRecord): Cell[] {
  const { player, lastLive, opcode, due } = process;
  const settable = [
    cells.range("player", player, [1, playerCount], (value) => (process.player = value)),
    cells.range("lastLive", lastLive, [0, cycle], (value) => (process.lastLive = value)),
  ];
  if (opcode === IDLE) return settable;
  const operation = OPERATIONS[opcode - 1].name;
  return [...settable, { name: "operation", value: operation }, { name: "due", value: due }];
}

/** A copy of some bytes, which may run over the end of memory, but not all the way round. */
export function bytesAt(memory: Uint8Array, address: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(length, MEMORY_SIZE));
  return bytes.map((_, index) => memory[(address + index) & ADDRESS_MASK]);
}

/** The instruction that is at an address now, or else its byte. */
export function instructionAt(memory: Uint8Array, address: number): CodeLocation {
  const bytes = bytesAt(memory, address, LONGEST_INSTRUCTION);
  const instruction = readInstruction(bytes, 0);
  const text = instruction
    ? formatInstruction(instruction)
    : `.bytes x"${bytes[0].toString(16).padStart(2, "0")}"`;
  return { text, next: (address + (instruction ? sizeOfItem(instruction) : 1)) & ADDRESS_MASK };
}
