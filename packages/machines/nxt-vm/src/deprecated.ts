import type { BrickEvent, SoundEvent } from "./contract.js";

/** The callbacks that the host's `event` has replaced. */
export interface ReleasedHost {
  /** @deprecated Use `event`, whose types `tone`, `file` and `stop` are the same. */
  sound?(event: SoundEvent): void;
  /** @deprecated Use `event`, and its type `datalog`. */
  datalog?(message: Uint8Array): void;
}

/** The call that tells one of those callbacks of an event, if the host has one for it. */
export function releasedNotice(host: ReleasedHost, event: BrickEvent): (() => void) | undefined {
  switch (event.type) {
    case "tone":
    case "file":
    case "stop":
      return host.sound && (() => host.sound?.(event));
    case "datalog":
      return host.datalog && (() => host.datalog?.(event.message));
    default:
      return undefined;
  }
}
