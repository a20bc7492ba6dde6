import { SOURCE_COUNT } from "../model.js";
import { createAudio, silence, type Audio } from "./audio.js";
import {
  createClock,
  MAX_STEP_INSTRUCTIONS,
  STEP_TIME,
  TIMER_PERIOD,
  type Clock,
} from "./clock.js";
import { createCpu, Interrupt, raise, resetCpu, type Cpu } from "./cpu.js";
import { createEar, turnByHand, type Ear } from "./ears.js";
import { LED_NAMES, type Emit, type Gesture } from "./events.js";
import type { StoredFrame } from "./frames.js";
import { createLed, type Led } from "./leds.js";

/** What `sendready` reads. */
export enum SendState {
  Sending = 0,
  Ready = 1,
  Full = 2,
}

/** The network's side of the rabbit. */
export interface Network {
  send: SendState;
  /** The value given to `send`, and the frame that it concerns. */
  value: number;
  subject: number;
  /** 1 while a poll awaits its answer. */
  isPolling: number;
  /** 1 once a server has answered. */
  hasAnswer: number;
  lastAnswer: number;
  interval: number;
  nextPoll: number;
}

/** Where the button and the switch are, and where the firmware last saw them. */
export interface Controls {
  button: number;
  switch: number;
  seenButton: number;
  seenSwitch: number;
}

/** All that a snapshot holds. */
export interface Rabbit {
  readonly cpu: Cpu;
  readonly clock: Clock;
  readonly leds: Led[];
  readonly ears: Ear[];
  readonly audio: Audio;
  readonly controls: Controls;
  readonly network: Network;
  /** How many of the options' gestures and replies have been used. */
  readonly script: { gestures: number; replies: number };
  readonly sources: Uint8Array;
  readonly waitingSources: Uint8Array;
  running: StoredFrame | undefined;
  waiting: StoredFrame | undefined;
}

/** The milliseconds of one unit of a delay, and between polls until a server sets one. */
export const DELAY_UNIT = 10_000;

export function createRabbit(seed: number): Rabbit {
  return {
    cpu: createCpu(seed),
    clock: createClock(),
    leds: LED_NAMES.map(createLed),
    ears: [createEar(), createEar()],
    audio: createAudio(),
    controls: { button: 0, switch: 0, seenButton: 0, seenSwitch: 0 },
    network: {
      send: SendState.Ready,
      value: 0,
      subject: 0,
      isPolling: 0,
      hasAnswer: 0,
      lastAnswer: 0,
      interval: DELAY_UNIT,
      nextPoll: 0,
    },
    script: { gestures: 0, replies: 0 },
    sources: new Uint8Array(SOURCE_COUNT),
    waitingSources: new Uint8Array(SOURCE_COUNT),
    running: undefined,
    waiting: undefined,
  };
}

/** Ends the step, and has the next one start the program afresh. */
export function restart({ cpu, clock }: Rabbit): void {
  resetCpu(cpu);
  clock.timer = TIMER_PERIOD;
  clock.allowance = 0;
}

/** The two frames change places. The LEDs and the motors go on as they were. */
export function swapFrames(rabbit: Rabbit, emit: Emit): void {
  const { running, waiting, network } = rabbit;
  rabbit.running = waiting;
  rabbit.waiting = running;
  rabbit.sources.set(rabbit.waitingSources);
  rabbit.waitingSources.fill(0);
  network.send = SendState.Ready;
  network.subject = waiting?.id ?? 0;
  restart(rabbit);
  silence(rabbit.audio, rabbit.clock.time, emit);
  if (waiting) emit({ type: "frame", id: waiting.id });
}

export function feel({ controls, ears, clock }: Rabbit, gesture: Gesture, emit: Emit): void {
  if (gesture.type === "button") controls.button = Number(gesture.isPressed);
  else if (gesture.type === "switch") controls.switch = gesture.position;
  else turnByHand(ears[gesture.ear], gesture.holes, clock.time);
  emit(gesture);
}

/** Does what the firmware does before a step's instructions, and allows them unless it must wait. */
export function beginStep(rabbit: Rabbit, emit: Emit): void {
  const { cpu, clock, controls, audio } = rabbit;
  if (clock.time >= audio.end) silence(audio, clock.time, emit);
  if (!rabbit.running && rabbit.waiting) swapFrames(rabbit, emit);
  clock.nextStep = clock.time + STEP_TIME;
  if (!rabbit.running) return;

  // One control is noticed in a step; the other waits for the next.
  if (controls.seenButton !== controls.button) {
    controls.seenButton = controls.button;
    raise(cpu, controls.button ? Interrupt.Press : Interrupt.Release);
  } else if (controls.seenSwitch !== controls.switch) {
    controls.seenSwitch = controls.switch;
    raise(cpu, Interrupt.Switch);
  }
  if (--clock.timer <= 0) {
    clock.timer = TIMER_PERIOD;
    raise(cpu, Interrupt.Timer);
  }
  // An interrupt does not cut a wait short: its handler runs when the wait is over.
  if (cpu.w > 0) cpu.w--;
  if (cpu.w === 0) clock.allowance = MAX_STEP_INSTRUCTIONS;
}
