import {
  ADDRESS_MASK,
  INSTRUCTION_SIZE,
  isFetchable,
  LAST_INSTRUCTION,
  MMIO_START,
} from "../architecture.js";
import { explainTarget, fault } from "./faults.js";
import type { State } from "./state.js";
import { trap, Vector } from "./traps.js";

// Each function returns the address of the next instruction, or throws a fault.

export function advance(state: State): number {
  return state.pc === LAST_INSTRUCTION ? runOffTheEnd(state) : state.pc + INSTRUCTION_SIZE;
}

export function runOffTheEnd(state: State): never {
  return fault(state, "PC_OOB", "the next instruction would be beyond the end of memory");
}

export function jumpAbsolute(state: State): number {
  const target = state.fields.imm32 & ADDRESS_MASK;
  if (isFetchable(target)) return target;
  return fault(state, ...explainTarget("the target", target, "alignment"));
}

/** For relative jumps and IRET, which check the range before the alignment. */
export function jumpTo(state: State, target: number, what: string): number {
  return isFetchable(target) ? target : fault(state, ...explainTarget(what, target, "range"));
}

export function jumpIndirect(state: State): number {
  const target = state.get(state.fields.ra) & ADDRESS_MASK;
  if (!isFetchable(target)) return trap(state, Vector.Indirect, "BAD_TARGET", target);
  if (target >= MMIO_START && state.isUser) {
    return trap(state, Vector.Protection, "PROT_EXEC", target);
  }
  state.profile.noteTarget(state.pc, target);
  return target;
}
