import { getSystemErrorMap } from "node:util";
import { escapeControls, SourceError } from "@vm/asm";
import { DecodeError, EncodeError } from "@vm/binary";
import { BlamedInput, InputError } from "@vm/catalog";
import { showPath } from "./io/paths.js";
import { Status } from "./status.js";

/** An end with a message for the user. */
export class Failure extends Error {
  constructor(
    readonly status: Status,
    /** Whole lines, safe to show on a terminal. */
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Thrown when nobody reads an output that is all that the command has left to make. */
export class ClosedPipe extends Error {}

const TOO_LARGE = /^Invalid (string|(typed )?array) length|allocation failed|longer than/;

export function usageFailure(reason: string): Failure {
  return new Failure(Status.BadUsage, `error: ${escapeControls(reason)}`);
}

export function inputFailure(name: string, reason: string, cause?: unknown): Failure {
  return new Failure(Status.BadInput, `${oneLine(name)}: ${escapeControls(reason)}`, { cause });
}

/** A text from outside, such as a file's name, made safe to show as part of a line. */
export function oneLine(text: string): string {
  return escapeControls(showPath(text)).replaceAll("\n", "\\n");
}

/** Does work on a file, and turns whatever goes wrong into a {@link Failure} that names the file. */
export function blame<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw toFailure(error, name);
  }
}

export function toFailure(error: unknown, name: string): Failure {
  if (error instanceof ClosedPipe) throw error;
  if (error instanceof Failure) return error;
  if (error instanceof BlamedInput) return toFailure(error.cause, error.input);
  // It is known by name, so that only the commands which run a machine load what machines share.
  if (error instanceof Error && error.name === "OptionError") return usageFailure(error.message);
  if (error instanceof SourceError) {
    const isPlaced = error.diagnostics.at(0)?.location !== undefined;
    return new Failure(Status.BadInput, `${isPlaced ? "" : `${oneLine(name)}: `}${error.message}`);
  }
  const reason = reasonOf(error);
  if (reason !== undefined) return inputFailure(name, reason, error);
  const { message } = inputFailure(name, `internal error: ${String(error)}`);
  return new Failure(Status.InternalError, message);
}

/** Why an input is bad. Undefined if the error is not the input's fault. */
function reasonOf(error: unknown): string | undefined {
  if (error instanceof DecodeError || error instanceof EncodeError || error instanceof InputError) {
    return error.message;
  }
  if (!(error instanceof Error)) return undefined;
  // It is known by name, so that only the commands which use a link load one.
  if (error.name === "LinkError") return error.message;
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno !== undefined) return getSystemErrorMap().get(errno)?.[1] ?? error.message;
  const isTooLarge = code === "ERR_FS_FILE_TOO_LARGE" || TOO_LARGE.test(error.message);
  return isTooLarge ? "too large to hold in memory" : undefined;
}
