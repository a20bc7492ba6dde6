import { clamp } from "@vm/binary";
import { stored } from "@vm/machine";
import type { Field, IoMap } from "./io-map.js";

export const PORT_NAMES = ["A", "B", "C"] as const;
export const OUTPUT_COUNT = 3;

export const OUTPUT = {
  flags: [18, 1],
  mode: [19, 1],
  speed: [20, 1, true],
  actualSpeed: [21, 1, true],
  tachCount: [0, 4, true],
  tachLimit: [12, 4],
  runState: [25, 1],
  turnRatio: [28, 1, true],
  regulation: [26, 1],
  overload: [27, 1],
  p: [22, 1],
  i: [23, 1],
  d: [24, 1],
  blockTachCount: [4, 4, true],
  rotationCount: [8, 4, true],
  options: [29, 1],
  maxSpeed: [30, 1, true],
  maxAcceleration: [31, 1, true],
} as const satisfies Record<string, Field>;

/** The properties of `setout` and `getout`. A property's id is its index here. */
export const OUTPUT_PROPERTIES: readonly Field[] = /* @__PURE__ */ Object.values(OUTPUT);

export enum Update {
  Mode = 0x01,
  Speed = 0x02,
  Limit = 0x04,
  ResetCount = 0x08,
  ResetBlockCount = 0x20,
  ResetRotationCount = 0x40,
}

enum Mode {
  On = 1,
  Regulated = 4,
}

enum RunState {
  Idle = 0,
  RampUp = 0x10,
  Running = 0x20,
  RampDown = 0x40,
}

/** What has been committed to a motor. Distances are in thousandths of a degree. */
export interface Motor {
  mode: number;
  speed: number;
  /** The speed that a ramp starts from. */
  startSpeed: number;
  /** The distance to go in all. Zero means no limit. */
  goal: number;
  progress: number;
  position: number;
}

export const MOTOR = stored.record<Motor>({
  mode: stored.integer(0, 0xff),
  speed: stored.integer(-100, 100),
  startSpeed: stored.integer(-100, 100),
  goal: stored.integer(),
  progress: stored.integer(),
  position: stored.number,
});

const SYNCHRONISED = 2;
/** Thousandths of a degree in a millisecond, for each percent of power: 900° a second at most. */
const RATE = 9;
const RAMP_STEPS = 64;
/** A ramp keeps this much power, so that it gets to its end. */
const CRAWL = 5;
const DEFAULT_PID = { p: 96, i: 32, d: 32 };

/** Three motors with no load and no inertia. */
export class Motors {
  motors: Motor[] = Array.from({ length: OUTPUT_COUNT }, () => {
    return { mode: 0, speed: 0, startSpeed: 0, goal: 0, progress: 0, position: 0 };
  });

  constructor(private readonly map: IoMap) {
    for (const port of this.motors.keys()) {
      for (const term of ["p", "i", "d"] as const) map.set(OUTPUT[term], DEFAULT_PID[term], port);
    }
  }

  /** The power that is applied to a motor, and the degrees that it has turned. */
  read(port: number): { power: number; degrees: number } {
    return {
      power: this.map.get(OUTPUT.actualSpeed, port),
      degrees: Math.floor(this.motors[port].position / 1000),
    };
  }

  /** The milliseconds for which the powers stay as they are, unless the map is written to. */
  steadyTime(powers = this.#powers()): number {
    return Math.min(...this.motors.map((motor, port) => timeToChange(motor, powers[port])));
  }

  /**
   * Lets time pass. The result does not depend on how it is divided up. `check` is called wherever
   * a power may have changed, with the milliseconds so far.
   */
  advance(milliseconds: number, check: (elapsed: number) => void): void {
    const { map, motors } = this;
    motors.forEach((motor, port) => this.#commit(motor, port));
    for (let left = milliseconds; ;) {
      const powers = this.#powers();
      powers.forEach((power, port) => map.set(OUTPUT.actualSpeed, power, port));
      check(milliseconds - left);
      if (left === 0) return;
      const step = Math.min(left, this.steadyTime(powers));
      motors.forEach((motor, port) => this.#turn(motor, port, powers[port] * RATE * step));
      for (const [port, { goal, progress }] of motors.entries()) {
        if (goal > 0 && progress >= goal) this.#arrive(port);
      }
      left -= step;
    }
  }

  #commit(motor: Motor, port: number): void {
    const { map } = this;
    const flags = map.get(OUTPUT.flags, port);
    if (flags === 0) return;
    map.set(OUTPUT.flags, 0, port);
    if (flags & (Update.ResetCount | Update.Limit)) {
      map.set(OUTPUT.tachCount, 0, port);
      motor.goal = flags & Update.Limit ? 1000 * map.get(OUTPUT.tachLimit, port) : 0;
      motor.progress = 0;
    }
    if (flags & Update.ResetBlockCount) map.set(OUTPUT.blockTachCount, 0, port);
    if (flags & Update.ResetRotationCount) map.set(OUTPUT.rotationCount, 0, port);
    if (flags & Update.Mode) motor.mode = map.get(OUTPUT.mode, port);
    if (flags & Update.Speed) {
      motor.startSpeed = motor.speed;
      motor.speed = clamp(map.get(OUTPUT.speed, port), -100, 100);
    }
  }

  #powers(): number[] {
    const powers = this.motors.map((motor, port) =>
      powerOf(motor, this.map.get(OUTPUT.runState, port)),
    );
    const pair = this.#synchronised();
    if (pair.length === 2) {
      const turn = clamp(this.map.get(OUTPUT.turnRatio, pair[0]), -100, 100);
      const slower = pair[turn > 0 ? 0 : 1];
      powers[slower] = Math.trunc((powers[slower] * (50 - Math.abs(turn))) / 50) | 0;
    }
    return powers;
  }

  #synchronised(): number[] {
    const isSynchronised = (port: number): boolean =>
      (this.motors[port].mode & Mode.Regulated) > 0 &&
      this.map.get(OUTPUT.regulation, port) === SYNCHRONISED;
    return [...this.motors.keys()].filter(isSynchronised).slice(0, 2);
  }

  #turn(motor: Motor, port: number, wanted: number): void {
    const room = motor.goal > 0 ? Math.max(0, motor.goal - motor.progress) : Infinity;
    const distance = Math.min(Math.abs(wanted), room);
    const before = Math.floor(motor.position / 1000);
    motor.position += Math.sign(wanted) * distance;
    if (motor.goal > 0) motor.progress += distance;
    const degrees = Math.floor(motor.position / 1000) - before;
    for (const counter of [OUTPUT.tachCount, OUTPUT.blockTachCount, OUTPUT.rotationCount]) {
      this.map.add(counter, degrees, port);
    }
  }

  /** A motor that has arrived stops its partner too. */
  #arrive(port: number): void {
    const pair = this.#synchronised();
    for (const each of pair.includes(port) ? pair : [port]) {
      this.motors[each].goal = 0;
      this.map.set(OUTPUT.runState, RunState.Idle, each);
    }
  }
}

function rampStep({ goal, progress }: Motor): number {
  return Math.floor((progress * RAMP_STEPS) / goal);
}

function powerOf(motor: Motor, state: RunState): number {
  const { mode, speed, startSpeed, goal } = motor;
  if (!(mode & Mode.On) || state === RunState.Idle) return 0;
  if (goal === 0 || (state !== RunState.RampUp && state !== RunState.RampDown)) return speed;
  const power = Math.round(startSpeed + ((speed - startSpeed) * rampStep(motor)) / RAMP_STEPS);
  return Math.abs(power) >= CRAWL ? power : CRAWL * Math.sign(speed || startSpeed);
}

function timeToChange(motor: Motor, power: number): number {
  if (motor.goal === 0 || power === 0) return Infinity;
  const next = Math.ceil(((rampStep(motor) + 1) * motor.goal) / RAMP_STEPS);
  return Math.max(1, Math.ceil((next - motor.progress) / (Math.abs(power) * RATE)));
}
