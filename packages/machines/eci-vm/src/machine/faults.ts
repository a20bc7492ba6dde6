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

/** Carries a fault out of an instruction, which must not have changed anything yet. */
export class Trap extends Error {
  constructor(
    readonly code: FaultCode,
    message: string,
  ) {
    super(message);
  }
}
