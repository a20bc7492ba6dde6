import type { Scalar, Stop } from "@vm/machine";
import type { Breakpoint } from "./breakpoints.js";
import type { Watch } from "./watches.js";

/** Why a session has come to rest. */
export type Pause =
  /** It has gone as far as it was asked to. */
  | { reason: "step" }
  | {
      reason: "breakpoint";
      breakpoint: Breakpoint;
      /** Why its condition could not be worked out, if so. */
      problem?: string;
    }
  /** Forwards it is just after the instruction that made the change, and backwards just before it. */
  | { reason: "watch"; watch: Watch; before: Scalar | undefined; after: Scalar | undefined }
  /** The guest has halted or faulted, or waits. */
  | { reason: "stopped"; stop: Exclude<Stop, { status: "budget" | "breakpoint" }> }
  /** It has reached the session's `maxSteps`. */
  | { reason: "limit" }
  /** It can go no further back. With `isCut`, there were earlier steps, which the history has dropped. */
  | { reason: "start"; isCut: boolean }
  /** `interrupt` was called, or another move was begun. */
  | { reason: "interrupted" };

/** A move in slices. Between two, it yields how many milliseconds it would like to rest. */
export type Move = Generator<number, Pause>;

export const ARRIVED: Pause = { reason: "step" };
