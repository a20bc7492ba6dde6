import { getSystemErrorMap } from "node:util";

/** Thrown for an app, a repository or an order that the manager cannot use. */
export class ManagerError extends Error {
  override readonly name = "ManagerError";
}

/** Does work on a file or a folder, and names that in any error of the system or of a decoder. */
export function blame<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof Error && "code" in cause)) throw cause;
    const { errno = 0, path = name } = cause as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1];
    throw new ManagerError(reason ? `${path}: ${reason}` : `${name}: ${cause.message}`, { cause });
  }
}
