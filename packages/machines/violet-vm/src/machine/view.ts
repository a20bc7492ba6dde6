import { loudnessOf, PLAYERS } from "./audio.js";
import type { Colour } from "./colours.js";
import { viewEar, type EarView } from "./ears.js";
import type { Player } from "./events.js";
import { colourOf } from "./leds.js";
import { SendState, type Rabbit } from "./rabbit.js";

/** A rabbit at one moment, as plain data. A machine's `state()` returns it. */
export interface RabbitView extends Record<string, unknown> {
  /** The virtual time, in milliseconds. */
  time: number;
  /** The id of the running frame, or 0. */
  frame: number;
  /** The id of the waiting frame, or 0. */
  waitingFrame: number;
  /** What each LED shows, part of the way through a fade too. `LED_NAMES` has their order. */
  leds: Colour[];
  /** The ears, by their motors' numbers. */
  ears: EarView[];
  /** What is playing, and for how many more milliseconds. */
  sound: { player: Player; music: number; remaining: number } | null;
  /** The product of the two volumes, from 0 to 254. */
  volume: number;
  /** Whether the button is down. */
  isPressed: boolean;
  /** The position of the three-way switch. */
  switch: number;
  /** The value in the send buffer, until a server has had it. */
  sending: number | null;
  /** What `src` reads. */
  sources: number[];
}

export function viewOf(rabbit: Rabbit): RabbitView {
  const { clock, audio, controls, network } = rabbit;
  const player = PLAYERS[audio.player];
  const remaining = Math.max(0, audio.end - clock.time);
  return {
    time: clock.time,
    frame: rabbit.running?.id ?? 0,
    waitingFrame: rabbit.waiting?.id ?? 0,
    leds: rabbit.leds.map((led) => colourOf(led, clock.nextStep)),
    ears: rabbit.ears.map((ear) => viewEar(ear, clock.time)),
    sound: player ? { player, music: audio.music, remaining } : null,
    volume: loudnessOf(audio),
    isPressed: controls.button === 1,
    switch: controls.switch,
    sending: network.send === SendState.Ready ? null : network.value,
    sources: Array.from(rabbit.sources),
  };
}
