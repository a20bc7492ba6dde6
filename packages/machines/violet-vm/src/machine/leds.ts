import { STEP_TIME } from "./clock.js";
import type { Colour } from "./colours.js";

/** An LED, as its last fade. */
export interface Led {
  /** The levels that it started from, in 256ths. */
  readonly from: Uint16Array;
  readonly to: Uint8Array;
  /** When it started. */
  start: number;
  /** How many steps it takes, from 1. */
  steps: number;
}

export function createLed(): Led {
  return { from: new Uint16Array(3), to: new Uint8Array(3), start: 0, steps: 1 };
}

/** The firmware adds a rounded-down share at each step, so a rise may end one short of its goal. */
function levelOf({ from, to, start, steps }: Led, channel: number, time: number): number {
  const share = Math.trunc(((to[channel] << 8) - from[channel]) / steps);
  return (
    from[channel] + share * Math.max(0, Math.min(steps, Math.floor((time - start) / STEP_TIME)))
  );
}

/** The colour once all steps before a time are done. */
export function colourOf(led: Led, time: number): Colour {
  return [levelOf(led, 0, time) >> 8, levelOf(led, 1, time) >> 8, levelOf(led, 2, time) >> 8];
}

/** Starts a fade to the first three bytes of `goal`. False if that only repeats the last order. */
export function fade(led: Led, goal: Uint8Array, duration: number, time: number): boolean {
  const steps = Math.max(1, duration);
  let isNews = false;
  for (let channel = 0; channel < 3; channel++) {
    const level = levelOf(led, channel, time);
    isNews ||= goal[channel] !== led.to[channel];
    isNews ||= steps !== led.steps && goal[channel] !== level >> 8;
    led.from[channel] = level;
    led.to[channel] = goal[channel];
  }
  led.start = time;
  led.steps = steps;
  return isNews;
}
