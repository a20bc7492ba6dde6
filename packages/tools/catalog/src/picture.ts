import type { Pace } from "@vm/machine";

export type { Pace };

/** A line of a drawing in characters: plain, or in stretches that each have a look. */
export type Line = string | Stretch[];

/** Characters that look alike. */
export interface Stretch {
  /** The characters. */
  text: string;
  /** The text's colour. Without one, it has that of plain text. */
  colour?: "red" | "green" | "yellow" | "blue" | "magenta" | "cyan" | "grey";
  /** Whether the colour is behind the characters. */
  isInverse?: boolean;
}

/** A run that is shown in characters as it goes. */
export interface Animation extends Pace {
  /** The machine as it is now. */
  draw(): Line[];
}
