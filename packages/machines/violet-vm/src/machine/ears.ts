import type { Motion } from "./events.js";

/** An ear as it was at a moment. Its wheel has 20 even places, of which 17 in a row are holes. */
export interface Ear {
  /** An index of {@link MOTIONS}. */
  motion: number;
  /** The moment. */
  since: number;
  /** How far the wheel is past the first hole after the gap, in milliseconds of turning. */
  angle: number;
  /** The holes that have passed the sensor in either direction, modulo 256. */
  counter: number;
}

/** An ear, for a viewer. */
export interface EarView {
  /** What its motor does. */
  motion: Motion;
  /** The last hole that it has reached, from 0 for upright to 16, as Violet's programs count. */
  position: number;
  /** How far forward of upright it is. */
  degrees: number;
  /** What `motorget` reads. */
  counter: number;
}

/** What an ear does for each operand of `motor`. Any other number stops it too. */
export const MOTIONS: readonly Motion[] = ["stopped", "forward", "backward"];
export const HOLES = 17;
const HOLE_TIME = 430;
export const TURN_TIME = 20 * HOLE_TIME;
/** Violet's programs find the gap, and call the third hole after it position 0. */
const UPRIGHT_HOLE = 2;
const UPRIGHT_ANGLE = UPRIGHT_HOLE * HOLE_TIME;

export function createEar(): Ear {
  return { motion: 0, since: 0, angle: UPRIGHT_ANGLE, counter: 0 };
}

function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** The last hole at or before an angle, counted on over whole turns. */
function holeAt(angle: number): number {
  const within = Math.floor(modulo(angle, TURN_TIME) / HOLE_TIME);
  return HOLES * Math.floor(angle / TURN_TIME) + Math.min(within, HOLES - 1);
}

function moveTo(ear: Ear, angle: number): void {
  ear.counter = (ear.counter + Math.abs(holeAt(angle) - holeAt(ear.angle))) % 256;
  ear.angle = modulo(angle, TURN_TIME);
}

/** Brings an ear up to a time. */
export function advanceEar(ear: Ear, time: number): Ear {
  const sign = [0, 1, -1][ear.motion];
  if (sign !== 0) moveTo(ear, ear.angle + sign * (time - ear.since));
  ear.since = time;
  return ear;
}

export function turnByHand(ear: Ear, holes: number, time: number): void {
  const hole = holeAt(advanceEar(ear, time).angle) + holes;
  moveTo(ear, Math.floor(hole / HOLES) * TURN_TIME + (hole % HOLES) * HOLE_TIME);
}

export function viewEar(ear: Ear, time: number): EarView {
  const { motion, angle, counter } = advanceEar({ ...ear }, time);
  return {
    motion: MOTIONS[motion],
    position: modulo(holeAt(angle) - UPRIGHT_HOLE, HOLES),
    degrees: Math.floor((360 * modulo(angle - UPRIGHT_ANGLE, TURN_TIME)) / TURN_TIME),
    counter,
  };
}
