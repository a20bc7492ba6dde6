import {
  ADDRESS_MASK,
  hex,
  INSTRUCTION_SIZE,
  isFetchable,
  isUserAddress,
  LAST_INSTRUCTION,
  RETURN_ADDRESS_SIZE,
} from "../architecture.js";
import { noteWrite } from "./access.js";
import { advance, jumpAbsolute, jumpIndirect, runOffTheEnd } from "./control.js";
import { explainTarget, fault, type FaultCode, type MemoryAccess } from "./faults.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";
import { trap, Vector } from "./traps.js";

// SP is the address of the first free byte, and the stack grows downward. A return address is
// pushed lowest byte first, so it lies big-endian. Each instruction returns the next address.

type Direction = MemoryAccess["access"];

export function push(state: State): number {
  const sp = state.get(Cell.Sp);
  const refusal = check(state, sp, 1, "WRITE");
  if (refusal !== undefined) return refusal;
  state.bytes[sp] = state.get(state.fields.ra);
  noteWrite(state, sp);
  state.set(Cell.Sp, sp - 1);
  return advance(state);
}

export function pop(state: State): number {
  const sp = state.get(Cell.Sp) + 1;
  const refusal = check(state, sp, 1, "READ");
  if (refusal !== undefined) return refusal;
  state.set(Cell.Sp, sp);
  state.set(state.fields.rd, state.bytes[sp]);
  return advance(state);
}

export function callAbsolute(state: State): number {
  if (state.pc === LAST_INSTRUCTION) return runOffTheEnd(state);
  const base = blockBelow(state);
  const refusal = check(state, base, RETURN_ADDRESS_SIZE, "WRITE");
  if (refusal !== undefined) return refusal;
  const target = jumpAbsolute(state);
  pushReturnAddress(state, base);
  return target;
}

export function callIndirect(state: State): number {
  const base = blockBelow(state);
  if (base % RETURN_ADDRESS_SIZE !== 0) {
    return trap(state, Vector.Indirect, "BAD_STACK", state.get(Cell.Sp));
  }
  const refusal = check(state, base, RETURN_ADDRESS_SIZE, "WRITE");
  if (refusal !== undefined) return refusal;
  // The specification checks the target after the push, so a bad one leaves the push in place.
  pushReturnAddress(state, base);
  return jumpIndirect(state);
}

export function returnFromCall(state: State): number {
  const base = state.get(Cell.Sp) + 1;
  const refusal = check(state, base, RETURN_ADDRESS_SIZE, "READ");
  if (refusal !== undefined) return refusal;
  const { view } = state;
  const target = view.getInt32(base + 4);
  if (view.getInt32(base) !== 0 || !isFetchable(target)) {
    return fault(state, ...explainTarget("the return address", view.getBigUint64(base), "range"));
  }
  state.set(Cell.Sp, base + RETURN_ADDRESS_SIZE - 1);
  state.profile.noteTarget(state.pc, target);
  return target;
}

/** The lowest address of the return address that a call would push. */
function blockBelow(state: State): number {
  return state.get(Cell.Sp) + 1 - RETURN_ADDRESS_SIZE;
}

function pushReturnAddress(state: State, base: number): void {
  state.view.setInt32(base, 0);
  state.view.setInt32(base + 4, state.pc + INSTRUCTION_SIZE);
  noteWrite(state, base);
  state.set(Cell.Sp, base - 1);
}

/** Undefined if the access may go ahead. Otherwise it faults, or traps and gives the handler. */
function check(state: State, base: number, width: number, access: Direction): number | undefined {
  if ((base & (width - 1)) !== 0) return refuse(state, "MISALIGNED", base, width, access);
  if (isUserAddress(base)) return undefined;
  if (state.isUser) return trap(state, Vector.Protection, "PROT_MEM", base);
  // A push to address 0 would leave SP at -1.
  const isOutside = access === "WRITE" ? base <= 0 : base > ADDRESS_MASK;
  return isOutside ? refuse(state, "MEM_OOB", base, width, access) : undefined;
}

function refuse(
  state: State,
  code: FaultCode,
  address: number,
  width: number,
  access: Direction,
): never {
  const problem =
    code === "MISALIGNED"
      ? `the return address would lie at ${hex(address)}, which is not a multiple of ${width}`
      : `the stack would leave memory`;
  const reason = `SP is ${hex(state.get(Cell.Sp))}, so ${problem}`;
  return fault(state, code, reason, { address, width, access, mmio: false });
}
