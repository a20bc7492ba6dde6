import { integerOption, openProgram, OptionError, readScript } from "@vm/machine";
import type { ClockOptions, Runnable } from "@vm/machine";
import type { VioletSourceMap } from "../assembler/assemble.js";
import { decode } from "../decode.js";
import type { ReleasedOptions } from "../deprecated.js";
import { encode } from "../encode.js";
import { SOURCE_COUNT, type VioletResponse } from "../model.js";
import { SERIAL } from "../server/poll.js";
import { MAX_TIME } from "./clock.js";
import type { Gesture } from "./events.js";
import { checkGesture, type TimedGesture } from "./gestures.js";

/** A response or a frame: as bytes, as a model or as an assembly. */
export type Program = Runnable<VioletResponse>;

/** How a rabbit is set up, and what its world will do. */
export interface MachineOptions extends ClockOptions<Gesture>, ReleasedOptions {
  /** The first state of the generator behind `rnd`. Default: 0. */
  seed?: number;
  /** The first values of the first frame's sources. Default: what its response sets, or zeros. */
  sources?: Uint8Array;
  /**
   * The answers to its polls, in order; after the last they are empty. With `external` it stops at
   * each poll as `waiting` for `input`, until `receive` or `dropPoll`. Default: none.
   */
  replies?: readonly Program[] | "external";
  /** Its MAC address, as 12 hexadecimal digits. Default: `000000000001`. */
  serial?: string;
  /** The labels and lines of the first frame. Default: the assembly's, if it is given one. */
  sourceMap?: VioletSourceMap;
}

/** The options, checked and with their defaults. */
export interface Settings extends Pick<MachineOptions, "sources" | "sourceMap" | "timeLimit"> {
  seed: number;
  script: TimedGesture[];
  /** The answers to the rabbit's polls. Undefined if they come from outside. */
  replies: VioletResponse[] | undefined;
  serial: string;
}

export function settingsOf(options: MachineOptions): Settings {
  const { seed = 0, script = [], replies = [], serial = "000000000001" } = options;
  if (!SERIAL.test(serial)) {
    throw new OptionError(`serial must be 12 hexadecimal digits, but is "${serial}"`);
  }
  integerOption("the number of sources", options.sources?.length ?? 0, 0, SOURCE_COUNT);
  return {
    ...options,
    seed: integerOption("seed", seed, 0, 0xffffffff),
    script: readScript(script, MAX_TIME, checkGesture),
    replies: replies === "external" ? undefined : replies.map(responseOf),
    serial,
  };
}

/** A checked copy, which later changes to the program do not reach. */
export function responseOf(program: Program): VioletResponse {
  return decode(bytesOf(program));
}

export function bytesOf(input: Program): Uint8Array {
  const { program } = openProgram(input, "operations");
  return "operations" in program ? encode(program) : new Uint8Array(program);
}
