import type { Machine, Stop } from "@vm/machine";
import type { Pace } from "../picture.js";

/** A machine with a virtual clock. */
interface Clocked {
  readonly time: number;
  runUntil(time: number, budget?: number): Stop;
}

const FRAME_TIME = 50;
const STEPS_PER_FRAME = 10_000;

/** The speed of a machine's own clock, up to a time. */
export function paceByClock(machine: Clocked, end = Infinity): Pace {
  return {
    interval: FRAME_TIME,
    elapsed: () => machine.time,
    advance(budget) {
      const stop = machine.runUntil(Math.floor(machine.time) + FRAME_TIME, budget);
      return stop.status === "waiting" && machine.time < end ? { status: "budget" } : stop;
    },
  };
}

/** A frame each time that a count, such as of a robot's moves, has gone up by one. */
export function paceByChanges(machine: Machine, count: () => number, interval: number): Pace {
  return {
    interval,
    elapsed: () => count() * interval,
    advance(budget) {
      const before = count();
      let stop = machine.run(0);
      for (let left = Math.min(budget, STEPS_PER_FRAME); left > 0; left--) {
        if (stop.status !== "budget" || count() !== before) break;
        stop = machine.run(1);
      }
      return stop;
    },
  };
}
