import type { DecodeError } from "@vm/binary";
import { blame, oneLine } from "./errors.js";
import { stderr } from "./io/streams.js";

/** Reports damage that does not stop the command. */
export function warn(name: string, damage: Error): void {
  stderr.line(oneLine(`${name}: warning: ${damage.message}`));
}

/** Reads a file with a list for its damaged parts, and reports each. Other errors name the file. */
export function salvaging<Result>(name: string, read: (warnings: DecodeError[]) => Result): Result {
  const warnings: DecodeError[] = [];
  try {
    return blame(name, () => read(warnings));
  } finally {
    for (const warning of warnings) warn(name, warning);
  }
}
