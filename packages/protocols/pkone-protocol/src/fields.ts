import type { Colour } from "./messages.js";

/** How many switches an extension board has. They are numbered from 1. */
export const SWITCH_COUNT = 35;
export const COIL_COUNT = 10;
export const SERVOS = { first: 11, last: 14 };
export const LED_COUNT = 40;
export const GROUP_COUNT = 8;
export const GROUP_SIZE = 64;
export const TIME_UNIT = 10;
export const MAX_TIME = 4096;
export const MAX_TAGGED = 999_999;

/**
 * The fields of one message, in the order of the wire. The decoder's reads each from the bytes and
 * the encoder's writes it from the message, so a layout is described once for both.
 */
export interface Fields {
  /** A decimal number of a fixed width. */
  digits(name: string, width: number, min: number, max: number): number;
  flag(name: string): boolean;
  /** A digit that is an index into `values`. */
  choice<Value>(name: string, values: readonly Value[]): Value;
  /** Milliseconds, in four digits of tens. */
  time(name: string): number;
  colour(name: string, channels: number): Colour;
  /** How many items a list has, in two digits. */
  count(name: string, max: number): number;
  colours(name: string, count: number, channels: number): Colour[];
  /** A digit for each switch, as the numbers of the active ones. */
  switches(name: string): number[];
  /** A letter, and a number of any width. */
  tagged(name: string, letter: string): number;
  /** The same, where the last digit is the minor version. */
  version(name: string, letter: string): string;
  /** One of several texts, each of which stands for a value. The longest must come first. */
  word<Value>(name: string, words: readonly (readonly [text: string, value: Value])[]): Value;
  /** Whether a field that takes `size` more characters is present. */
  has(name: string, size: number, value?: unknown): boolean;
}
