import { BaseClockedMachine, integerOption } from "@vm/machine";
import { MAX_TIME } from "./machine/clock.js";
import type { Gesture, RabbitEvent } from "./machine/events.js";
import type { TimedGesture } from "./machine/gestures.js";
import type { MachineOptions } from "./machine/options.js";

/** The options that have newer names. */
export interface ReleasedOptions {
  /** @deprecated Use `timeLimit`. */
  time?: number;
  /** @deprecated Use `script`. */
  gestures?: readonly TimedGesture[];
  /** @deprecated Use the host's `event`. */
  onEvent?: (event: RabbitEvent) => void;
}

/** The methods that have newer names. */
export abstract class ReleasedMachine extends BaseClockedMachine<Gesture> {
  /** @deprecated Use `apply`. */
  touch(gesture: Gesture): void {
    this.apply(gesture);
  }
}

/** The options under their present names, and a callback to call beside the host's `event`. */
export function renameOptions({
  time,
  gestures,
  onEvent,
  ...options
}: MachineOptions): [MachineOptions, listener?: (event: RabbitEvent) => void] {
  const limit = time === undefined ? time : integerOption("time", time, 0, MAX_TIME);
  return [
    { ...options, timeLimit: options.timeLimit ?? limit, script: options.script ?? gestures },
    onEvent,
  ];
}
