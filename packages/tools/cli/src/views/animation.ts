import { setTimeout } from "node:timers/promises";
import type { Animation } from "@vm/catalog";
import { stdout } from "../io/streams.js";
import { Screen } from "./screen.js";

/** A run as pictures on standard output. */
export interface View {
  /** Draws a frame, and waits for the next. Anywhere but on a terminal it does neither. */
  showFrame(): Promise<void>;
  /** Draws how the run has ended. */
  showLast(): void;
}

export function watch(animation: Animation): View {
  const screen = new Screen(stdout);
  return {
    async showFrame() {
      if (!stdout.isTerminal) return;
      screen.draw(animation.draw());
      await setTimeout(animation.interval);
    },
    showLast: () => screen.draw(animation.draw()),
  };
}
