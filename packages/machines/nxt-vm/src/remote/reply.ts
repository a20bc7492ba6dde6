import type { Reader } from "@vm/binary";
import { textOf } from "../code/context.js";
import type { Devices } from "../devices/devices.js";

/** Carries a command out, and returns its status and then the rest of its reply. */
export type Handler = (devices: Devices, reader: Reader, command: number) => number[];

export const word = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];
export const long = (value: number): number[] => [...word(value), ...word(value >> 16)];

export function padded(bytes: ArrayLike<number>, length: number): number[] {
  return Array.from({ length }, (_, at) => (at < bytes.length ? bytes[at] : 0));
}

/** The last name in a packet may stop short of its field's end. */
export function readName(reader: Reader, size = 20): string {
  return textOf(reader.bytes(Math.min(size, reader.remaining))).slice(0, size - 1);
}
