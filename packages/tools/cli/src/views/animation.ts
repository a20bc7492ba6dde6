import { setTimeout } from "node:timers/promises";
import type { Animation } from "@vm/catalog";
import type { Machine, Stop } from "@vm/machine";
import { stdout } from "../io/streams.js";
import { Screen } from "./screen.js";

/** Runs a machine frame by frame. Anywhere but on a terminal it does not wait, and draws the last. */
export async function animate(
  machine: Machine,
  animation: Animation,
  maxSteps = Infinity,
): Promise<Stop> {
  const screen = new Screen(stdout);
  let stop: Stop;
  do {
    if (stdout.isTerminal) {
      screen.draw(animation.draw());
      await setTimeout(animation.interval);
    }
    stop = animation.advance(maxSteps - machine.steps);
  } while (stop.status === "budget" && machine.steps < maxSteps);
  screen.draw(animation.draw());
  return stop;
}
