import { GuestError } from "@vm/machine";

/** What a client can do wrong. It is the `code` of a fault. */
export type FaultCode =
  | "illegal-instruction"
  | "end-of-code"
  | "bad-jump"
  | "bad-code-reference"
  | "unmapped-access"
  | "unaligned-access"
  | "overlapping-strings"
  | "division-by-zero"
  | "bad-shift"
  | "control-stack-overflow"
  | "control-stack-underflow"
  | "register-file-overflow"
  | "register-file-underflow";

/** The error that carries a fault out of an instruction, which must not have changed anything yet. */
export function fault(code: FaultCode, reason: string): GuestError {
  return new GuestError(code, reason);
}
