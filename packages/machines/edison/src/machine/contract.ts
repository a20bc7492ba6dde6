import type { SourceMap } from "@vm/asm";
import type { Machine, Stop } from "@vm/machine";
import type { Generation } from "../model.js";
import type { ScriptedInput, Stimulus, TimedActivity } from "../robot/activity.js";
import type { RobotState } from "../robot/robot.js";

/** How `createMachine` sets a robot up. */
export interface MachineOptions {
  /** The virtual milliseconds after which it stops as `waiting` for `time`. Default: no limit. */
  time?: number;
  /** What the world does to it, and when. Default: nothing. */
  inputs?: readonly ScriptedInput[];
  /** Decides its random numbers. Default: 0. */
  seed?: number;
  /** The cells of its stack. Default: 256. */
  stackSize?: number;
  /** Its firmware. The original one fails an EdPy program with VersionMismatch. Default: edpy. */
  firmware?: Generation;
  /** The labels and lines that `assemble` gives, for a debugger. */
  sourceMap?: SourceMap;
  /** Is told of each line of the timeline, as data. */
  onActivity?: (activity: TimedActivity) => void;
  /** Is told of each write to a register, but for those of the index module and the processor. */
  onWrite?: (write: RegisterWrite) => void;
}

/** One write to a module's register. */
export interface RegisterWrite {
  /** When, in milliseconds since the start. */
  time: number;
  /** The module in the high four bits, and its register in the low four. */
  register: number;
  /** What the whole register is given. */
  value: number;
}

/** A run as plain data. */
export interface EdisonState extends RobotState, Record<string, unknown> {
  /** The virtual milliseconds since the start. */
  time: number;
  /** The 16-bit variables, signed. */
  words: number[];
  /** The 8-bit variables. */
  bytes: number[];
  /** The cells in use, from the bottom up. */
  stack: number[];
}

/** A program in a simulated robot. `createMachine` returns one. */
export interface EdisonMachine extends Machine {
  /** The virtual milliseconds since the start. */
  readonly time: number;
  /** Runs until a virtual time in whole milliseconds, and then stops as `waiting` for `time`. */
  runUntil(time: number, budget?: number): Stop;
  /** Does something to the robot now. Throws an `OptionError` for a field out of range. */
  send(stimulus: Stimulus): void;
  /** The variables, the devices and the time. */
  state(): EdisonState;
}
