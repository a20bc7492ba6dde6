import { FP, REGISTER_NAMES, Since, SP } from "../architecture.js";
import { readFlags, type Flags } from "./flags.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";
import { CAUSES, type Cause } from "./traps.js";
import type { UnhandledTrap } from "./unhandled.js";

/** `R0` to `R15` as unsigned `bigint`s, and `PC`, `SP` and `FP` as numbers. */
export type Registers = Record<`R${number}`, bigint> & Record<"PC" | "SP" | "FP", number>;

/** The CPU's state besides its registers and memory. What its version lacks is absent. */
export interface CpuState extends Record<string, unknown> {
  /** The version. */
  cpu: number;
  /** The flags. */
  flags: Flags;
  /** The exception program counter. */
  epc?: number;
  /** How many instructions have been completed. One that faults is not. */
  icount?: number;
  /** The instructions between timer interrupts, or 0 if there are none. */
  timerPeriod?: number;
  /** Why the last trap was taken. */
  cause?: Cause;
  /** BADADDR: the address that the last trap was about. */
  badAddress?: bigint;
  /** The first trap that found its vector zero, if any did. */
  unhandledTrap?: UnhandledTrap;
}

export function listRegisters(state: State): Registers {
  const general = REGISTER_NAMES.slice(0, SP).map((name, index) => [name, state.cells[index]]);
  return {
    ...(Object.fromEntries(general) as Record<string, bigint>),
    PC: state.pc,
    SP: state.get(SP),
    FP: state.get(FP),
  };
}

export function describeState(state: State): CpuState {
  const { version, count, timerPeriod, unhandledTrap } = state;
  return {
    cpu: version,
    flags: readFlags(state),
    ...(version >= Since.Traps && { epc: state.get(Cell.Epc), icount: count, timerPeriod }),
    ...(version >= Since.Protection && {
      cause: CAUSES[state.get(Cell.Cause)],
      badAddress: state.cells[Cell.BadAddress],
    }),
    ...(unhandledTrap && { unhandledTrap: { ...unhandledTrap } }),
  };
}
