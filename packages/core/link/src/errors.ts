/** Why a call over a link has failed. */
export class LinkError extends Error {
  override readonly name = "LinkError";

  constructor(
    /** `refused`: the device said no, or something senseless. `superseded`: a later call took over. */
    readonly code: "closed" | "timeout" | "refused" | "superseded" | "unavailable",
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function closedError(cause?: unknown): LinkError {
  if (cause instanceof LinkError && cause.code === "closed") return cause;
  const reason = cause instanceof Error ? `: ${cause.message}` : "";
  return new LinkError("closed", `the link is closed${reason}`, { cause });
}

/** For an error that has no caller to go to. Left uncaught, it would end a process that drives hardware. */
export function logError(error: unknown): void {
  console.error(error);
}
