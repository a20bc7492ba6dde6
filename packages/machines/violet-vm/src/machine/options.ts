import type { SourceMap } from "@vm/asm";
import { integerOption, OptionError } from "@vm/machine";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import { SOURCE_COUNT, type VioletResponse } from "../model.js";
import { SERIAL } from "../server/poll.js";
import { MAX_TIME } from "./clock.js";
import type { Gesture, RabbitEvent } from "./events.js";

/** A response or a frame, as bytes or as a model. */
export type Program = Uint8Array | VioletResponse;

/** A gesture, at a virtual time in milliseconds. The first step from then on notices it. */
export type TimedGesture = Gesture & { time: number };

/** How a rabbit is set up, and what its world will do. */
export interface MachineOptions {
  /** The virtual millisecond at which it stops as `waiting` for `time`. Default: never. */
  time?: number;
  /** The first state of the generator behind `rnd`. Default: 0. */
  seed?: number;
  /** The first values of the first frame's sources. Default: what its response sets, or zeros. */
  sources?: Uint8Array;
  /** What a person will do. Default: nothing. */
  gestures?: readonly TimedGesture[];
  /**
   * The answers to its polls, in order; after the last they are empty. With `external` it stops at
   * each poll as `waiting` for `input`, until `receive` or `dropPoll`. Default: none.
   */
  replies?: readonly Program[] | "external";
  /** Its MAC address, as 12 hexadecimal digits. Default: `000000000001`. */
  serial?: string;
  /** The labels and lines of the first frame, from `assemble`. Default: none. */
  sourceMap?: SourceMap;
  /** Is told of each event. The host's `write` gets the same as lines of text. Default: none. */
  onEvent?: (event: RabbitEvent) => void;
}

/** The options, checked and with their defaults. */
export interface Settings extends Pick<MachineOptions, "sources" | "sourceMap" | "onEvent"> {
  time: number;
  seed: number;
  gestures: TimedGesture[];
  /** Undefined if they come from outside. */
  replies: VioletResponse[] | undefined;
  serial: string;
}

export function settingsOf(options: MachineOptions): Settings {
  const {
    time = MAX_TIME,
    seed = 0,
    gestures = [],
    replies = [],
    serial = "000000000001",
  } = options;
  if (!SERIAL.test(serial)) {
    throw new OptionError(`serial must be 12 hexadecimal digits, but is "${serial}"`);
  }
  integerOption("the number of sources", options.sources?.length ?? 0, 0, SOURCE_COUNT);
  for (const gesture of gestures) {
    integerOption("a gesture's time", gesture.time, 0, MAX_TIME);
    checkGesture(gesture);
  }
  return {
    ...options,
    time: integerOption("time", time, 0, MAX_TIME),
    seed: integerOption("seed", seed, 0, 0xffffffff),
    gestures: gestures.toSorted((a, b) => a.time - b.time),
    replies: replies === "external" ? undefined : replies.map(responseOf),
    serial,
  };
}

export function checkGesture(gesture: Gesture): void {
  if (gesture.type === "switch") integerOption("the switch's position", gesture.position, 0, 2);
  if (gesture.type === "turn") {
    integerOption("the ear", gesture.ear, 0, 1);
    integerOption("the holes to turn", gesture.holes, 1, 0xff);
  }
}

/** A checked copy, which later changes to the program do not reach. */
export function responseOf(program: Program): VioletResponse {
  return decode("operations" in program ? encode(program) : program);
}
