import type { Sieve } from "@vm/link/recording";

/**
 * Tells a replay what to compare. A `switch` comes from a ball or a player, and not from the host.
 * The watchdog runs out in its own time, so its message may pass an answer on the wire.
 */
export function createSieve(): Sieve {
  return ({ type }) => {
    if (type === "switch") return [{ kind: "outside" }];
    return [{ kind: type === "watchdog-timeout" ? "notice" : "answer" }];
  };
}
