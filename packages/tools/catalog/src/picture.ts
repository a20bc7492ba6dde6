import type { Stop } from "@vm/machine";

/** A line of a drawing in characters: plain, or in stretches that each have a look. */
export type Line = string | Stretch[];

/** Characters that look alike. */
export interface Stretch {
  /** The characters. */
  text: string;
  /** Default: that of plain text. */
  colour?: "red" | "green" | "yellow" | "blue" | "magenta" | "cyan" | "grey";
  /** Whether the colour is behind the characters. */
  isInverse?: boolean;
}

/** Runs a machine at a speed that a person can follow. */
export interface Pace {
  /** The milliseconds between two frames. */
  interval: number;
  /** Runs the machine to the next frame, but at most `budget` steps. `budget` means "go on". */
  advance(budget: number): Stop;
}

/** A run that is shown in characters as it goes. */
export interface Animation extends Pace {
  /** The machine as it is now. */
  draw(): Line[];
}
