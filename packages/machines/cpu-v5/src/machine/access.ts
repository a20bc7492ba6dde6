import { narrowInteger } from "@vm/binary";
import {
  ADDRESS_MASK,
  hex,
  isFetchable,
  isUserAddress,
  MMIO_START,
  Since,
} from "../architecture.js";
import { operationOf, readFields, type Fields, type Transfer } from "../opcodes.js";
import { advance } from "./control.js";
import { fault, type FaultCode, type MemoryAccess } from "./faults.js";
import { COMPILED_MAP } from "./layout.js";
import { PAUSED, STOPPED, type State } from "./state.js";
import { dueTrap, trap, Vector } from "./traps.js";

/** Runs a load or a store, and returns the next address. */
export function transferData(state: State, transfer: Transfer): number {
  const { isStore, isIndexed, width } = transfer;
  const { rd, ra, rb } = state.fields;
  const address = effectiveAddress(state, state.fields, transfer);
  const register = isStore ? (isIndexed ? rb : ra) : rd;

  if (!isUserAddress(address)) {
    if (state.isUser)
      return trap(state, Vector.Protection, "PROT_MEM", exactAddress(state, transfer));
    if (address < 0 || address > ADDRESS_MASK) {
      return refuse(state, transfer, "MEM_OOB", "is outside memory");
    }
    if (isDevice(state, address)) return transferToDevice(state, transfer, address, register);
  }
  if ((address & (width - 1)) !== 0) {
    return refuse(state, transfer, "MISALIGNED", `is not a multiple of ${width}`);
  }
  if (isStore) write(state, address, width, register);
  else read(state, address, width, register);
  return advance(state);
}

/**
 * Asks for the input that the next instruction will read, if it reads any, and says whether it can
 * run. This comes before a trap is taken, so that a step which has to wait has changed nothing.
 */
export function prepareInput(state: State): boolean {
  const due = dueTrap(state);
  const pc = due?.handler ?? state.pc;
  if (!isFetchable(pc) || (state.isUser && !due)) return true;
  const fields = readFields(state.view, pc);
  const transfer = operationOf(fields, state.version)?.transfer;
  if (!transfer || transfer.isStore || transfer.width > 1) return true;
  return state.console.prepare(effectiveAddress(state, fields, transfer));
}

/** Every write of the guest's to its memory reports here. */
export function noteWrite(state: State, address: number): void {
  state.profile.noteStore(state.pc, address);
  noteChange(state, address);
}

/** Writes to memory from outside the guest. */
export function overwrite(state: State, address: number, bytes: Uint8Array): void {
  state.bytes.set(bytes, address);
  for (let at = address; at < address + bytes.length; at++) noteChange(state, at);
}

/** A change to memory may be one to compiled code. */
function noteChange(state: State, address: number): void {
  const slot = address >> 3;
  if (state.bytes[COMPILED_MAP + slot] !== 0) state.profile.overwritten.add(slot << 3);
}

function effectiveAddress(state: State, { ra, imm32 }: Fields, { isIndexed }: Transfer): number {
  return isIndexed ? state.signed(ra) + imm32 : imm32 & ADDRESS_MASK;
}

function read(state: State, address: number, width: number, register: number): void {
  const { view, words } = state;
  if (width === 1) words[2 * register] = view.getUint8(address);
  else if (width === 2) words[2 * register] = view.getUint16(address, true);
  else words[2 * register] = view.getInt32(address, true);
  words[2 * register + 1] = width === 8 ? view.getInt32(address + 4, true) : 0;
}

function write(state: State, address: number, width: number, register: number): void {
  const { view, words } = state;
  if (width === 1) view.setUint8(address, words[2 * register]);
  else if (width === 2) view.setUint16(address, words[2 * register], true);
  else view.setInt32(address, words[2 * register], true);
  if (width === 8) view.setInt32(address + 4, words[2 * register + 1], true);
  noteWrite(state, address);
}

function isDevice(state: State, address: number | bigint): boolean {
  return address >= MMIO_START && address <= ADDRESS_MASK && state.version >= Since.Traps;
}

function transferToDevice(
  state: State,
  transfer: Transfer,
  address: number,
  register: number,
): number {
  if (transfer.width > 1) {
    return refuse(state, transfer, "ILLEGAL_ENCODING", "is MMIO, which takes only single bytes");
  }
  const { console } = state;
  if (transfer.isStore) console.write(address, state.get(register));
  else if (console.prepare(address)) state.set(register, console.read(address));
  else return state.waitForInput();
  if (!console.shouldYield) return advance(state);

  state.pc = advance(state);
  state.count++;
  state.stop = PAUSED;
  return STOPPED;
}

/** The effective address in all of its 64 bits. */
function exactAddress(state: State, { isIndexed }: Transfer): bigint {
  const { ra, imm32 } = state.fields;
  if (!isIndexed) return BigInt(imm32 & ADDRESS_MASK);
  return BigInt.asIntN(64, state.cells[ra] + BigInt(imm32));
}

function refuse(state: State, transfer: Transfer, code: FaultCode, reason: string): never {
  const address = narrowInteger(exactAddress(state, transfer));
  const access: MemoryAccess = {
    address,
    width: transfer.width,
    access: transfer.isStore ? "WRITE" : "READ",
    mmio: isDevice(state, address),
  };
  return fault(state, code, `the address ${hex(address)} ${reason}`, access);
}
