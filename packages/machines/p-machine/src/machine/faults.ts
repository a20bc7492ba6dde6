import { GuestError } from "@vm/machine";

/** The kinds of fault. */
export type FaultCode =
  | "undefined-opcode"
  | "bad-operand"
  | "division-by-zero"
  | "stack-overflow"
  | "stack-underflow"
  | "address-out-of-range"
  | "pc-out-of-range"
  | "value-out-of-range"
  | "type-mismatch"
  | "unset-value"
  | "bad-frame"
  | "bad-input";

/** Stops the instruction that is running. */
export function fail(code: FaultCode, reason: string): never {
  throw new GuestError(code, reason);
}

/** Returns a value if it is in range. `what` is such as "a character's code". */
export function checkRange(what: string, value: number, min: number, max: number): number {
  if (value >= min && value <= max) return value;
  return fail("value-out-of-range", `${what} must be from ${min} to ${max}, but is ${value}`);
}
