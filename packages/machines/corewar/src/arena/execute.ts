import { Kind, kindAt, Opcode, OPERATIONS, REGISTER_COUNT, sizeOf } from "../operations.js";
import { carryOf, opcodeOf, pcOf } from "./head.js";
import { ADDRESS_MASK, IDX_MOD } from "./rules.js";
import type { State } from "./state.js";

export const LIVE_SIZE = 5;
const INVALID = 0x80;

/** By opcode and coding byte: the instruction's size, plus `INVALID` if a kind is not allowed. */
const SIZES = /* @__PURE__ */ Uint8Array.from(
  { length: 256 * (OPERATIONS.length + 1) },
  (_, index) => {
    const operation = OPERATIONS[Math.max(0, (index >> 8) - 1)];
    return operation.operands.reduce((size, allowed, at) => {
      const kind = kindAt(index & 0xff, at);
      return (size + sizeOf(kind, operation)) | (allowed & (1 << kind) ? 0 : INVALID);
    }, 2);
  },
);
const DIRECT_SIZES = /* @__PURE__ */ Uint8Array.from(
  [{ directSize: 0 }, ...OPERATIONS],
  ({ directSize }) => directSize,
);
const OPERAND_COUNTS = /* @__PURE__ */ Uint8Array.from(
  OPERATIONS,
  ({ operands }) => operands.length,
);

export function read16(view: DataView, at: number): number {
  const address = at & ADDRESS_MASK;
  return address < ADDRESS_MASK ? view.getInt16(address) : readAround(view, address) >> 16;
}

export function read32(view: DataView, at: number): number {
  const address = at & ADDRESS_MASK;
  return address < ADDRESS_MASK - 2 ? view.getInt32(address) : readAround(view, address);
}

/** Four bytes that run over the end of memory. */
function readAround(view: DataView, address: number): number {
  let value = 0;
  for (let index = 0; index < 4; index++)
    value = (value << 8) | view.getUint8((address + index) & ADDRESS_MASK);
  return value;
}

/** The remainder by `IDX_MOD`, with its sign. `%` can give -0, which V8 has to guard against. */
export function reduce(offset: number): number {
  return offset < 0 ? 0 - ((0 - offset) & (IDX_MOD - 1)) : offset & (IDX_MOD - 1);
}

/** Returns whether the operand names a player. */
export function countLive(state: State, operand: number): boolean {
  const isPlayer = operand < 0 && operand >= -state.playerCount;
  state.lives++;
  if (isPlayer) state.leader = -operand;
  return isPlayer;
}

/** Executes the instruction that a process has waited for. False if it forks past the limit. */
export function execute(state: State, slot: number, opcode: Opcode): boolean {
  const { memory, view, processes, listener } = state;
  const pc = pcOf(processes.heads[slot]);
  let size = 3;
  if (opcode === Opcode.Live) {
    const operand = read32(view, pc + 1);
    const isPlayer = countLive(state, operand);
    processes.lastLives[slot] = state.cycle;
    if (listener) tell(state, slot, operand);
    if (isPlayer) listener?.({ type: "live", player: -operand });
    size = LIVE_SIZE;
  } else if (opcode === Opcode.Zjmp) {
    const offset = read16(view, pc + 1);
    const carry = carryOf(processes.heads[slot]);
    if (listener) tell(state, slot, offset, carry);
    if (carry === 1) {
      processes.moveTo(slot, pc + reduce(offset));
      return true;
    }
  } else if (opcode === Opcode.Fork || opcode === Opcode.Lfork) {
    if (processes.count === state.maxProcesses) return false;
    fork(state, slot, opcode);
  } else {
    const coding = memory[(pc + 1) & ADDRESS_MASK];
    size = SIZES[(opcode << 8) | coding];
    if (size < INVALID) executeCoded(state, slot, opcode, coding);
    size &= ~INVALID;
  }
  if (listener) tellMove(state, slot, size);
  processes.moveTo(slot, pc + size);
  return true;
}

function fork(state: State, slot: number, opcode: Opcode): void {
  const { processes, cycle } = state;
  const pc = pcOf(processes.heads[slot]);
  const offset = read16(state.view, pc + 1);
  const child = processes.count++;
  processes.copy(slot, child);
  processes.ids[child] = ++state.created;
  processes.moveTo(child, pc + (opcode === Opcode.Fork ? reduce(offset) : offset));
  processes.schedule(child, cycle + 1, cycle);
  if (state.listener) tell(state, slot, offset);
}

/** An operand as it is stored: a register's number, or a signed value. */
function fieldAt(view: DataView, at: number, kind: Kind, directSize: number): number {
  if (kind === Kind.Register) return view.getUint8(at & ADDRESS_MASK);
  return kind === Kind.Direct && directSize === 4 ? read32(view, at) : read16(view, at);
}

function isBadRegister(kind: Kind, field: number): boolean {
  return kind === Kind.Register && (field < 1 || field > REGISTER_COUNT);
}

/** An operation whose coding byte is valid. A register that does not exist makes it do nothing. */
function executeCoded(state: State, slot: number, opcode: Opcode, coding: number): void {
  const { view, processes, listener } = state;
  const { registers } = processes;
  const pc = pcOf(processes.heads[slot]);
  /** Where register 0 would be. */
  const base = slot * REGISTER_COUNT - 1;
  const directSize = DIRECT_SIZES[opcode];
  const count = OPERAND_COUNTS[opcode - 1];
  const firstKind: Kind = coding >> 6;
  const secondKind: Kind = count > 1 ? (coding >> 4) & 3 : Kind.None;
  const thirdKind: Kind = count > 2 ? (coding >> 2) & 3 : Kind.None;
  // The size of a register is its kind, 1, and that of an indirect operand is one less, 2.
  const secondAt = pc + 2 + (firstKind === Kind.Direct ? directSize : (firstKind + 1) >> 1);
  const thirdAt = secondAt + (secondKind === Kind.Direct ? directSize : (secondKind + 1) >> 1);
  const first = fieldAt(view, pc + 2, firstKind, directSize);
  const second = fieldAt(view, secondAt, secondKind, directSize);
  const third = fieldAt(view, thirdAt, thirdKind, directSize);
  if (
    isBadRegister(firstKind, first) ||
    isBadRegister(secondKind, second) ||
    isBadRegister(thirdKind, third)
  )
    return;

  const left = valueOf(state, pc, base, firstKind, first);
  if (opcode === Opcode.St) {
    if (listener) tell(state, slot, first, second);
    if (secondKind === Kind.Register) registers[base + second] = left;
    else write(state, slot, pc + reduce(second), left);
  } else if (opcode === Opcode.Ld || opcode === Opcode.Lld) {
    const isLong = opcode === Opcode.Lld && firstKind === Kind.Indirect;
    const value = isLong ? (state.lldSize === 2 ? read16 : read32)(view, pc + first) : left;
    registers[base + second] = value;
    processes.setCarry(slot, value === 0);
    if (listener) tell(state, slot, value, second);
  } else if (opcode === Opcode.Aff) {
    listener?.({ type: "aff", byte: left & 0xff });
  } else if (opcode === Opcode.Sti) {
    const index = valueOf(state, pc, base, secondKind, second);
    const offset = valueOf(state, pc, base, thirdKind, third);
    if (listener) tell(state, slot, first, index, offset);
    write(state, slot, pc + reduce((index + offset) | 0), left);
  } else {
    const right = valueOf(state, pc, base, secondKind, second);
    const value = compute(view, opcode, pc, left, right);
    registers[base + third] = value;
    if (opcode !== Opcode.Ldi) processes.setCarry(slot, value === 0);
    const showsRegisters = opcode === Opcode.Add || opcode === Opcode.Sub;
    if (listener)
      tell(state, slot, showsRegisters ? first : left, showsRegisters ? second : right, third);
  }
}

function valueOf(state: State, pc: number, base: number, kind: Kind, field: number): number {
  if (kind === Kind.Register) return state.processes.registers[base + field];
  return kind === Kind.Direct ? field : read32(state.view, pc + reduce(field));
}

function compute(view: DataView, opcode: Opcode, pc: number, left: number, right: number): number {
  switch (opcode) {
    case Opcode.Add:
      return (left + right) | 0;
    case Opcode.Sub:
      return (left - right) | 0;
    case Opcode.And:
      return left & right;
    case Opcode.Or:
      return left | right;
    case Opcode.Xor:
      return left ^ right;
    case Opcode.Ldi:
      return read32(view, pc + reduce((left + right) | 0));
    default:
      return read32(view, (pc + left + right) & ADDRESS_MASK);
  }
}

function write(state: State, slot: number, address: number, value: number): void {
  const { memory, owners, processes, cycle, listener } = state;
  const player = processes.players[slot];
  for (let index = 0; index < 4; index++) {
    const at = (address + index) & ADDRESS_MASK;
    const byte = (value >> (24 - 8 * index)) & 0xff;
    if (processes.readAhead[at] >= cycle && memory[at] !== byte)
      processes.recall(at, memory[at], cycle, slot);
    memory[at] = byte;
    owners[at] = player;
  }
  listener?.({ type: "write", player, address: address & ADDRESS_MASK });
}

function tell({ processes, listener }: State, slot: number, ...values: number[]): void {
  const op = OPERATIONS[opcodeOf(processes.heads[slot]) - 1].name;
  listener?.({
    type: "operation",
    process: processes.ids[slot],
    pc: pcOf(processes.heads[slot]),
    op,
    values,
  });
}

function tellMove({ memory, processes, listener }: State, slot: number, size: number): void {
  const pc = pcOf(processes.heads[slot]);
  const bytes = new Uint8Array(size).map((_, index) => memory[(pc + index) & ADDRESS_MASK]);
  listener?.({ type: "move", process: processes.ids[slot], pc, bytes });
}
