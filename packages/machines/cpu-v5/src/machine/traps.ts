import {
  INSTRUCTION_SIZE,
  isFetchable,
  isUserAddress,
  Since,
  USER_START,
  VECTOR_SIZE,
} from "../architecture.js";
import { explainTarget, fault, faultBeforeFetch } from "./faults.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";

/** The values of CAUSE. The specification names them; snapshots store their positions here. */
export const CAUSES = [
  "NONE",
  "SYSCALL",
  "TIMER",
  "SWTRAP",
  "BAD_TARGET",
  "BAD_STACK",
  "PROT_MEM",
  "PROT_EXEC",
  "PROT_PRIV",
] as const;

/**
 * Why a trap was taken.
 * @useDeclaredType
 */
export type Cause = (typeof CAUSES)[number];

export enum Vector {
  Syscall,
  Timer,
  Indirect,
  Protection,
}

/** A transfer to a handler. */
export interface Trap {
  /** The number of the vector. */
  vector: number;
  /** The address that the vector holds. */
  handler: number;
  /** The reason. */
  cause: Cause;
  /** Where IRET will go. */
  epc: number;
  /** The address to blame, or 0. */
  badAddress: bigint;
}

/** Traps from the instruction that is running, and returns the handler's address. */
export function trap(
  state: State,
  vector: number,
  cause: Cause,
  badAddress: number | bigint = 0,
): number {
  return take(
    state,
    describe(state, vector, cause, state.pc + INSTRUCTION_SIZE, badAddress),
    fault,
  );
}

/** The trap that the next step will take before its fetch, if any. Nothing is changed. */
export function dueTrap(state: State): Trap | undefined {
  const { pc } = state;
  if (state.count === state.nextTick && state.get(Cell.InterruptsEnabled) === 1) {
    return describe(state, Vector.Timer, "TIMER", pc, 0);
  }
  if (isUserAddress(pc) || !state.isUser) return undefined;
  return describe(state, Vector.Protection, "PROT_EXEC", pc, pc);
}

/** The trap that is due, if the next step will run its handler's first instruction. */
export function enteringTrap(state: State): Trap | undefined {
  const due = dueTrap(state);
  return due && isFetchable(due.handler) ? due : undefined;
}

/** The instruction that a trap came from, worked out from what the trap left in the registers. */
export function originOf(cause: Cause, epc: number, badAddress: bigint): number {
  // A forbidden fetch blames its own address, and a forbidden jump its target.
  const isBeforeFetch = cause === "TIMER" || (cause === "PROT_EXEC" && badAddress === BigInt(epc));
  return isBeforeFetch ? epc : epc - INSTRUCTION_SIZE;
}

/** The address that a vector holds. */
export function handlerOf(state: State, vector: number): number {
  return state.view.getUint16(VECTOR_SIZE * vector, true);
}

/** Takes the trap that is due, if any, and returns the address to fetch from. */
export function beginStep(state: State): number {
  const { pc } = state;
  const due = dueTrap(state);
  if (state.count === state.nextTick) state.nextTick += state.timerPeriod;
  if (due) return take(state, due, faultBeforeFetch);
  return isFetchable(pc) ? pc : faultBeforeFetch(state, ...explainTarget("PC", pc, "range"));
}

function describe(
  state: State,
  vector: number,
  cause: Cause,
  epc: number,
  badAddress: number | bigint,
): Trap {
  const handler = handlerOf(state, vector);
  return { vector, handler, cause, epc, badAddress: BigInt.asUintN(64, BigInt(badAddress)) };
}

function take(state: State, taken: Trap, refuse: typeof faultBeforeFetch): number {
  const { vector, handler } = taken;
  state.set(Cell.Epc, taken.epc);
  if (state.version >= Since.Protection) {
    state.set(Cell.Cause, CAUSES.indexOf(taken.cause));
    state.cells[Cell.BadAddress] = taken.badAddress;
    state.set(Cell.KernelMode, 1);
  }
  if (!isFetchable(handler)) {
    return refuse(state, ...explainTarget(`vector ${vector}'s handler`, handler, "alignment"));
  }
  if (handler === 0) noteUnhandled(state, taken);
  state.trapLog?.push(taken);
  return handler;
}

function noteUnhandled(state: State, { vector, cause }: Trap): void {
  const { pc, count: icount, derailment } = state;
  state.unhandledTrap ??= { vector, icount };
  // A tick may strike the program while it is already running the vector table.
  if (!derailment || pc >= USER_START) state.derailment = { vector, icount, cause, pc };
}
