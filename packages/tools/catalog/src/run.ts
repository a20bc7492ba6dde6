import type { Diagnostic } from "@vm/asm";
import type { Engine, Machine, Stop } from "@vm/machine";
import type { NamedBytes, Options } from "./adapter.js";
import type { Animation } from "./picture.js";
import type { Live } from "./scene.js";

/** How a machine is to run. */
export interface RunSettings {
  /** The guest's arguments. */
  args: string[];
  /** The engine, where the user chose one. */
  engine?: Engine;
  /** The values of the system's own options, by name. */
  options: Options;
}

/** A loaded program. */
export interface Run {
  /** The machine, before its first step. */
  machine: Machine;
  /** Present if the user has asked to watch the run. */
  animation?: Animation;
  /** The machine's device, if it has one to look at. */
  live?: Live;
  /** What its source allows but probably does not mean. */
  warnings?: Diagnostic[];
  /** The files that the guest has made or changed, as `finish` would save them after this stop. */
  written?(stop: Stop): NamedBytes[];
  /** Ends the run once the machine has stopped: writes its results, and returns remarks for the user. */
  finish?(stop: Stop): string[];
}
