/**
 * What a device is to say to one message, for a tool that sends messages as they are given. Each
 * protocol's `expectationOf(message)` returns one.
 */
export interface Expectation<In> {
  /** Whether silence is a failure. */
  needsReply: boolean;
  /** A `job` goes on after its reply, until it ends or an `interrupt` ends it. */
  role?: "job" | "interrupt";
  /**
   * Takes each message that follows. It gives `reply` for the answer, `progress` while a job goes
   * on, and undefined for any other. It throws a `LinkError` for a refusal or a failed job.
   */
  judge(message: In): "reply" | "progress" | undefined;
}
