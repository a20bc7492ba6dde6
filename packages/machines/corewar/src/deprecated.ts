import type { SourceMap } from "@vm/asm";
import type { ArenaEvent, Listener } from "./arena/events.js";

/** The options that newer names have replaced. */
export interface DeprecatedOptions {
  /** @deprecated Use `sourceMap`, which also takes a list. */
  sourceMaps?: readonly (SourceMap | undefined)[];
  /** @deprecated Give the host an `event` callback. */
  onEvent?(event: ArenaEvent): void;
}

/** What the options have in place of `sourceMap`. A map that has no player is passed over. */
export function sourceMapsIn(
  { sourceMaps }: DeprecatedOptions,
  playerCount: number,
): (SourceMap | undefined)[] | undefined {
  return sourceMaps?.slice(0, playerCount);
}

/** What the options have in place of the host's `event`. */
export function listenerIn(options: DeprecatedOptions): Listener | undefined {
  return options.onEvent?.bind(options);
}
