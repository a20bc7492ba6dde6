import { Since } from "../architecture.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";

// No instruction reads N, V or C. So both engines keep the last result, one operand and the rule
// that applies to them, and the flags are worked out when the host asks.

export enum FlagRule {
  /** The operand holds C in bit 0 and V in bit 1. Bit 2 sets N whatever the result is. */
  Given,
  /** The operand is what was added. */
  Sum,
  /** The operand is what was subtracted. */
  Difference,
}

/** The flags that the CPU's version has. */
export interface Flags {
  /** Zero. */
  Z: boolean;
  /** Negative, from v3. */
  N?: boolean;
  /** Signed overflow, from v3. */
  V?: boolean;
  /** Carry, or no borrow, from v3. */
  C?: boolean;
  /** The timer may interrupt, in v5. */
  I?: boolean;
  /** Kernel mode, in v5. */
  K?: boolean;
}

const SIGN = 1n << 63n;
const CARRY = 1n;
const OVERFLOW = 2n;
/** No result is both zero and negative, but a debugger can set both flags. */
const NEGATIVE = 4n;

export function readFlags(state: State): Flags {
  const result = state.cells[Cell.FlagResult];
  const Z = result === 0n;
  if (state.version < Since.Traps) return { Z };
  const rule: FlagRule = state.get(Cell.FlagRule);
  const flags = { Z, ...applyRule(rule, result, state.cells[Cell.FlagOperand]) };
  if (state.version < Since.Protection) return flags;
  return { ...flags, I: state.get(Cell.InterruptsEnabled) === 1, K: !state.isUser };
}

/** Sets the flags. Those that the version lacks take their reset values. */
export function writeFlags(state: State, { Z, N, V, C, I = true, K = true }: Flags): void {
  state.set(Cell.FlagRule, FlagRule.Given);
  state.cells[Cell.FlagResult] = Z ? 0n : 1n;
  state.cells[Cell.FlagOperand] = (C ? CARRY : 0n) | (V ? OVERFLOW : 0n) | (N ? NEGATIVE : 0n);
  state.set(Cell.InterruptsEnabled, Number(I));
  state.set(Cell.KernelMode, Number(K));
}

function applyRule(rule: FlagRule, result: bigint, right: bigint): Pick<Flags, "N" | "V" | "C"> {
  const N = result >= SIGN;
  switch (rule) {
    case FlagRule.Given:
      return {
        N: N || (right & NEGATIVE) !== 0n,
        V: (right & OVERFLOW) !== 0n,
        C: (right & CARRY) !== 0n,
      };
    case FlagRule.Sum: {
      const left = BigInt.asUintN(64, result - right);
      return { N, V: ((left ^ result) & (right ^ result)) >= SIGN, C: result < right };
    }
    case FlagRule.Difference: {
      const left = BigInt.asUintN(64, result + right);
      return { N, V: ((left ^ right) & (left ^ result)) >= SIGN, C: left >= right };
    }
  }
}
