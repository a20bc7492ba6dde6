import type { Machine, Stop } from "@vm/machine";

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

/** A run that is shown as it goes. */
export interface Animation {
  /** The milliseconds between two frames. */
  interval: number;
  /** Runs the machine to the next frame, but at most `budget` steps. `budget` means "go on". */
  advance(budget: number): Stop;
  /** The machine as it is now. */
  draw(): Line[];
}

/** A machine with a virtual clock. */
interface Clocked {
  readonly time: number;
  runUntil(time: number, budget?: number): Stop;
}

const FRAME_TIME = 50;

/** Plays a machine at the speed of its own clock, up to a time. */
export function animateInTime(
  machine: Clocked,
  end: number | undefined,
  draw: () => Line[],
): Animation {
  return {
    interval: FRAME_TIME,
    draw,
    advance(budget) {
      const stop = machine.runUntil(machine.time + FRAME_TIME, budget);
      return stop.status === "waiting" && machine.time < (end ?? Infinity)
        ? { status: "budget" }
        : stop;
    },
  };
}

const STEPS_PER_FRAME = 10_000;

/** Shows a frame each time that a count, such as of a robot's moves, has changed. */
export function animateChanges(
  machine: Machine,
  count: () => number,
  interval: number,
  draw: () => Line[],
): Animation {
  return {
    interval,
    draw,
    advance(budget) {
      const before = count();
      let stop = machine.run(0);
      for (
        let left = Math.min(budget, STEPS_PER_FRAME);
        left > 0 && stop.status === "budget" && count() === before;
        left--
      )
        stop = machine.run(1);
      return stop;
    },
  };
}
