import { integerOption, OptionError } from "@vm/machine";
import type { EdisonHost, MachineOptions } from "./machine/contract.js";
import type { RegisterWrite, Stimulus, TimedActivity, TimedStimulus } from "./robot/activity.js";
import { checkStimulus, MAX_TIME } from "./robot/stimulus.js";

/** The key of an input's time that has a newer name. */
export interface ReleasedTime {
  /** @deprecated Use `time`. */
  at: number;
}

/**
 * A stimulus, `at` so many milliseconds after the start.
 * @deprecated Use `TimedStimulus`, which has `time`.
 */
export type ScriptedInput = Stimulus & ReleasedTime;

/** The options that have newer names. Where a caller gives both names, the older one counts. */
export interface ReleasedOptions {
  /** @deprecated Use `timeLimit`. */
  time?: number;
  /** @deprecated Use `script`, whose inputs have `time` in place of `at`. */
  inputs?: readonly ScriptedInput[];
  /** @deprecated Use the host's `event`. */
  onActivity?: (activity: TimedActivity) => void;
  /** @deprecated Use the host's `registerWrite`. */
  onWrite?: (write: RegisterWrite) => void;
}

/** The methods of a machine that have newer names. */
export interface ReleasedMethods {
  /** @deprecated Use `apply`. */
  send(stimulus: Stimulus): void;
}

export function releasedTime(time: number): ReleasedTime {
  return { at: time };
}

export function releasedMethods(machine: { apply(stimulus: Stimulus): void }): ReleasedMethods {
  return { send: (stimulus) => machine.apply(stimulus) };
}

/** The options under their present names, without the callbacks. An error uses the older name. */
export function currentOptions(given: MachineOptions): MachineOptions {
  const { time, inputs, ...options } = given;
  delete options.onActivity;
  delete options.onWrite;
  if (time !== undefined) options.timeLimit = integerOption("time", time, 0, MAX_TIME);
  if (inputs !== undefined) options.script = inputs.map(currentInput);
  return options;
}

function currentInput(input: ScriptedInput): TimedStimulus {
  return { time: integerOption("at", input.at, 0, MAX_TIME), ...checkStimulus(input) };
}

/** The host, with the callbacks that were given as options. */
export function currentHost(host: EdisonHost, { onActivity, onWrite }: MachineOptions): EdisonHost {
  if (!onActivity && !onWrite) return host;
  if (onActivity && host.event) {
    throw new OptionError("give either the host's event or the option onActivity");
  }
  if (onWrite && host.registerWrite) {
    throw new OptionError("give either the host's registerWrite or the option onWrite");
  }
  return {
    write: host.write?.bind(host),
    trace: host.trace?.bind(host),
    event: onActivity ?? host.event?.bind(host),
    registerWrite: onWrite ?? host.registerWrite?.bind(host),
  };
}
