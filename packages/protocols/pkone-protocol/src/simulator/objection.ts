import type { Ignored } from "@vm/link";

/** Why a command has had no effect. */
export type Objection = Omit<Ignored, "message">;

/** For a command that is answered with a failure. */
export function refuse(reason: string): Objection {
  return { reason, isRefused: true };
}

/** For a command that is answered as usual, or not at all. */
export function ignore(reason: string): Objection {
  return { reason, isRefused: false };
}
