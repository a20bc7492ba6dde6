import { Kind, kindAt, Opcode, OPERATIONS, REGISTER_COUNT, sizeOf } from "../operations.js";
import { IDLE, type ProcessRecord } from "./record.js";
import { ADDRESS_MASK, IDX_MOD, NBR_LIVE } from "./rules.js";
import type { State } from "./state.js";

export const LIVE_SIZE = 5;
/** The size in bytes of a `zjmp` or a fork. */
export const JUMP_SIZE = 3;

interface Operand {
  kind: Kind;
  /** As it is stored: a register's number, or a signed value. */
  field: number;
  /** What it stands for. */
  value: number;
}

export function isFork(opcode: Opcode): boolean {
  return opcode === Opcode.Fork || opcode === Opcode.Lfork;
}

/** Executes the instruction that a process has waited for. */
export function execute(state: State, slot: number, opcode: Opcode): void {
  const { memory, listener } = state;
  const process = state.processes.at(slot);
  const { pc } = process;
  let size = JUMP_SIZE;
  if (opcode === Opcode.Live) {
    live(state, process);
    size = LIVE_SIZE;
  } else if (opcode === Opcode.Zjmp) {
    const offset = read(state, pc + 1, 2);
    if (listener) tell(state, process, offset, Number(process.carry));
    if (process.carry) {
      process.pc = pc + reduce(offset);
      return;
    }
  } else if (isFork(opcode)) {
    fork(state, slot, opcode);
  } else {
    size = executeCoded(state, process, opcode);
  }
  if (listener) {
    const bytes = new Uint8Array(size).map((_, index) => memory[(pc + index) & ADDRESS_MASK]);
    listener({ type: "move", process: process.id, pc, bytes });
  }
  process.pc = pc + size;
}

function live(state: State, process: ProcessRecord): void {
  const operand = read(state, process.pc + 1, 4);
  const isPlayer = operand < 0 && operand >= -state.playerCount;
  process.lastLive = state.cycle;
  if (state.lives < NBR_LIVE) state.lives++;
  if (isPlayer) state.leader = -operand;
  if (state.listener) tell(state, process, operand);
  if (isPlayer) state.listener?.({ type: "live", player: -operand });
}

function fork(state: State, slot: number, opcode: Opcode): void {
  const { processes, cycle } = state;
  const childSlot = processes.count++;
  const child = processes.at(childSlot);
  processes.copy(slot, childSlot);
  const offset = read(state, child.pc + 1, 2);
  child.id = ++state.created;
  child.opcode = IDLE;
  child.pc += opcode === Opcode.Fork ? reduce(offset) : offset;
  processes.schedule(childSlot, cycle + 1, cycle);
  if (state.listener) tell(state, processes.at(slot), offset);
}

/** Returns the instruction's size. A kind or a register that is not allowed makes it do nothing. */
function executeCoded(state: State, process: ProcessRecord, opcode: Opcode): number {
  const operation = OPERATIONS[opcode - 1];
  const { pc } = process;
  const coding = read(state, pc + 1, 1);
  const operands: Operand[] = [];
  let size = 2;
  for (let index = 0; index < operation.operands.length; index++) {
    const kind = kindAt(coding, index);
    const field = read(state, pc + size, sizeOf(kind, operation));
    size += sizeOf(kind, operation);
    if (!(operation.operands[index] & (1 << kind))) continue;
    if (kind === Kind.Direct) operands.push({ kind, field, value: field });
    else if (kind === Kind.Indirect)
      operands.push({ kind, field, value: read(state, pc + reduce(field), 4) });
    else if (field >= 1 && field <= REGISTER_COUNT)
      operands.push({ kind, field, value: process.register(field) });
  }
  if (operands.length === operation.operands.length) perform(state, process, opcode, operands);
  return size;
}

function perform(state: State, process: ProcessRecord, opcode: Opcode, operands: Operand[]): void {
  const { listener } = state;
  const { pc } = process;
  const [first, second, third] = operands;
  if (opcode === Opcode.St) {
    if (listener) tell(state, process, first.field, second.field);
    if (second.kind === Kind.Register) process.setRegister(second.field, first.value);
    else write(state, process, pc + reduce(second.field), first.value);
  } else if (opcode === Opcode.Ld || opcode === Opcode.Lld) {
    const isLong = opcode === Opcode.Lld && first.kind === Kind.Indirect;
    const value = isLong ? read(state, pc + first.field, state.lldSize) : first.value;
    process.setRegister(second.field, value);
    process.carry = value === 0;
    if (listener) tell(state, process, value, second.field);
  } else if (opcode === Opcode.Aff) {
    listener?.({ type: "aff", byte: first.value & 0xff });
  } else if (opcode === Opcode.Sti) {
    if (listener) tell(state, process, first.field, second.value, third.value);
    write(state, process, pc + reduce((second.value + third.value) | 0), first.value);
  } else {
    const value = compute(state, opcode, pc, first.value, second.value);
    process.setRegister(third.field, value);
    if (opcode !== Opcode.Ldi) process.carry = value === 0;
    const shown = opcode === Opcode.Add || opcode === Opcode.Sub ? "field" : "value";
    if (listener) tell(state, process, first[shown], second[shown], third.field);
  }
}

function compute(state: State, opcode: Opcode, pc: number, left: number, right: number): number {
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
      return read(state, pc + reduce((left + right) | 0), 4);
    default:
      return read(state, (pc + left + right) & ADDRESS_MASK, 4);
  }
}

/** The remainder by `IDX_MOD`, with its sign. `%` can give -0, which V8 has to guard against. */
function reduce(offset: number): number {
  return offset < 0 ? 0 - ((0 - offset) & (IDX_MOD - 1)) : offset & (IDX_MOD - 1);
}

/** A signed number of `size` bytes, which may run over the end of memory. */
function read({ memory }: State, address: number, size: number): number {
  let value = (memory[address & ADDRESS_MASK] << 24) >> 24;
  for (let index = 1; index < size; index++)
    value = (value << 8) | memory[(address + index) & ADDRESS_MASK];
  return value;
}

function write(state: State, { player }: ProcessRecord, address: number, value: number): void {
  for (let index = 0; index < 4; index++) {
    const at = (address + index) & ADDRESS_MASK;
    state.memory[at] = value >> (24 - 8 * index);
    state.owners[at] = player;
  }
  state.listener?.({ type: "write", player, address: address & ADDRESS_MASK });
}

function tell({ listener }: State, { id, pc, opcode }: ProcessRecord, ...values: number[]): void {
  listener?.({ type: "operation", process: id, pc, op: OPERATIONS[opcode - 1].name, values });
}
