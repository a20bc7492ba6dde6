import { DecodeError } from "@vm/binary";
import type { Invocation } from "./commands/command.js";
import { blame, oneLine } from "./errors.js";
import { stderr } from "./io/streams.js";
import { Status } from "./status.js";

/** Reads a file. Without a list for damaged parts, it refuses what the file's own system refuses. */
type Read<Result> = (warnings?: DecodeError[]) => Result;

/** Reports damage that does not stop the command. */
export function warn(name: string, damage: Error): void {
  stderr.line(oneLine(`${name}: warning: ${damage.message}`));
}

/**
 * Reads as much of a file as can be read, and reports each damaged part. If the file cannot be used
 * with that damage, the command goes on but ends with the status of bad input.
 */
export function salvaging<Result>(
  name: string,
  invocation: Invocation,
  read: Read<Result>,
): Result {
  const warnings: DecodeError[] = [];
  try {
    const result = blame(name, () => read(warnings));
    if (warnings.length > 0 && isRefused(read)) invocation.status = Status.BadInput;
    return result;
  } finally {
    for (const warning of warnings) warn(name, warning);
  }
}

/** Reads a file that can be used as it is, and reports the damage that does not prevent that. */
export function tolerating<Result>(name: string, read: Read<Result>): Result {
  const warnings: DecodeError[] = [];
  const result = read(warnings);
  if (warnings.length > 0) read();
  for (const warning of warnings) warn(name, warning);
  return result;
}

function isRefused(read: Read<unknown>): boolean {
  try {
    read();
    return false;
  } catch (error) {
    if (error instanceof DecodeError) return true;
    throw error;
  }
}
