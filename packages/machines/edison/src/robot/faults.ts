import { GuestError } from "@vm/machine";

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

/**
 * A fault's `code`: an error of the robot, another number given to `error`, or an unused opcode.
 * @useDeclaredType
 */
export type FaultCode = (typeof ERROR_NAMES)[number] | "UnknownError" | "UnknownToken";

export function raise(code: FaultCode, reason: string): never {
  throw new GuestError(code, reason);
}
