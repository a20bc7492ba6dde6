/** Carries a guest's fault from where it is found to the run loop, which makes a `Stop` of it. */
export class GuestError extends Error {
  override readonly name = "GuestError";

  constructor(
    /** The kind of fault, in the system's own terms. */
    readonly code: string,
    reason: string,
  ) {
    super(reason);
  }
}
