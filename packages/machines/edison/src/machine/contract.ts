import type { ClockedMachine, ClockOptions, Host } from "@vm/machine";
import type { EdisonSourceMap } from "../assembler/source-map.js";
import type { ReleasedMethods, ReleasedOptions } from "../deprecated.js";
import type { Generation } from "../model.js";
import type { RegisterWrite, Stimulus, TimedActivity } from "../robot/activity.js";
import type { RobotState } from "../robot/robot.js";

/** The robot's outside world. `write` takes the timeline, and `event` each of its lines as data. */
export interface EdisonHost extends Host<TimedActivity> {
  /** Is told of each write to a register, but for those of the index module and the processor. */
  registerWrite?(write: RegisterWrite): void;
}

/** How `createMachine` sets a robot up. */
export interface MachineOptions extends ClockOptions<Stimulus>, ReleasedOptions {
  /** The seed of the robot's random numbers. Default: 0. */
  seed?: number;
  /** How many cells the robot's stack has. Default: 256. */
  stackSize?: number;
  /** The robot's firmware. The original one fails an EdPy program with VersionMismatch. Default: edpy. */
  firmware?: Generation;
  /** Labels, lines and variables, for faults and a debugger. Default: the assembly's. */
  sourceMap?: EdisonSourceMap;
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
export interface EdisonMachine extends ClockedMachine<Stimulus>, ReleasedMethods {
  /** The variables, the devices and the time. */
  state(): EdisonState;
}
