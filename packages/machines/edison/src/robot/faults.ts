/** The errors of section 8, from number 1 on. */
export const ERROR_NAMES = [
  "StackBlown",
  "DivideByZero",
  "SizeMismatch",
  "OutOfRange",
  "VersionMismatch",
  "WriteToReadOnly",
  "OpOverflow",
] as const;

/** A fault's `code`: an error of the robot, another number given to `error`, or an unused opcode. */
export type FaultCode = (typeof ERROR_NAMES)[number] | "UnknownError" | "UnknownToken";

/** Carries a guest's error out of a token. The machine turns it into a value. */
export class GuestError extends Error {
  constructor(
    readonly code: FaultCode,
    reason: string,
  ) {
    super(reason);
  }
}

export function raise(code: FaultCode, reason: string): never {
  throw new GuestError(code, reason);
}
