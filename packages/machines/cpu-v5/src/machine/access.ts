import { narrowInteger } from "@vm/binary";
import { ADDRESS_MASK, hex, isUserAddress, MMIO_START, Since } from "../architecture.js";
import type { Transfer } from "../opcodes.js";
import { advance } from "./control.js";
import { fault, type FaultCode, type MemoryAccess } from "./faults.js";
import { COMPILED_MAP } from "./layout.js";
import { STOPPED, type State } from "./state.js";
import { trap, Vector } from "./traps.js";

/** Runs a load or a store, and returns the next address. */
export function transferData(state: State, transfer: Transfer): number {
  const { isStore, isIndexed, width } = transfer;
  const { rd, ra, rb, imm32 } = state.fields;
  const address = isIndexed ? state.signed(ra) + imm32 : imm32 & ADDRESS_MASK;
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

/** Every write to the guest's memory reports here, since it may change compiled code. */
export function noteWrite(state: State, address: number): void {
  state.profile.noteStore(state.pc, address);
  const slot = address >> 3;
  if (state.bytes[COMPILED_MAP + slot] !== 0) state.profile.overwritten.add(slot << 3);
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
  if (transfer.isStore) {
    state.console.write(address, state.get(register));
    return advance(state);
  }
  const byte = state.console.read(address);
  if (byte === undefined) {
    state.stop = { status: "waiting", reason: "input" };
    return STOPPED;
  }
  state.set(register, byte);
  return advance(state);
}

/** The effective address in all of its 64 bits. */
function exactAddress(state: State, { isIndexed }: Transfer): bigint {
  const { ra, imm32 } = state.fields;
  if (!isIndexed) return BigInt(imm32 & ADDRESS_MASK);
  return BigInt.asIntN(64, state.cells[ra] + BigInt(imm32));
}

function refuse(state: State, transfer: Transfer, code: FaultCode, reason: string): number {
  const address = narrowInteger(exactAddress(state, transfer));
  const access: MemoryAccess = {
    address,
    width: transfer.width,
    access: transfer.isStore ? "WRITE" : "READ",
    mmio: isDevice(state, address),
  };
  return fault(state, code, `the address ${hex(address)} ${reason}`, access);
}
