/** A side of the robot, as it faces forward. */
export type Side = "left" | "right";

/** What a motor does. */
export type Motion = "forward" | "backward" | "brake" | "coast";

/** A sound that the beeper makes. */
export interface Sound {
  /** Whether the program asked for a beep, a tone or a tune. */
  source: "beep" | "tone" | "tune";
  /** The sound's pitch in hertz. A rest has 0. */
  frequency: number;
  /** The sound's length in milliseconds. */
  duration: number;
}

/** Something that the world does to the robot. */
export type Stimulus =
  | { type: "clap" }
  | { type: "button"; button: "triangle" | "round" }
  | { type: "line"; isOver: boolean }
  | { type: "light"; sensor: Side | "tracker"; level: number }
  | { type: "obstacle"; where: Side | "ahead" | "none" }
  | { type: "ir"; character: number }
  | { type: "remote"; code: number }
  | { type: "strain"; side: Side };

/** Something that the robot does, or that is done to it. */
export type Activity =
  | { type: "led"; led: Side | "tracker"; isOn: boolean }
  | { type: "motor"; side: Side; motion: Motion; speed: number; distance?: number }
  | ({ type: "sound" } & Sound)
  | { type: "silence"; source: Sound["source"]; isError: boolean }
  | { type: "beam"; isOn: boolean }
  | { type: "transmit"; character: number }
  | { type: "output"; space: "bytes" | "words"; address: number; value: number }
  | { type: "input"; stimulus: Stimulus }
  | { type: "end"; fault?: string };

/** One line of the timeline. Its `time` is in milliseconds since the start. */
export type TimedActivity = Activity & { time: number };

/** One input of a script. Its `time` is in whole milliseconds since the start. */
export type TimedStimulus = Stimulus & { time: number };

/** One write to a module's register. */
export interface RegisterWrite {
  /** When, in milliseconds since the start. */
  time: number;
  /** The module in the high four bits, and its register in the low four. */
  register: number;
  /** What the whole register is given. */
  value: number;
}
