import { signExtend } from "@vm/binary";
import type { PlainValue, Point } from "@vm/nxt-rxe";
import { bytesOf, textOf, type Context } from "../code/context.js";
import type { Devices } from "../devices/devices.js";

/**
 * A system call: a letter for each field of its cluster, and what it does. `n` is a number, `a` an
 * array of numbers, `p` a point, `P` an array of points and `S` an array of strings.
 */
export type Call = [
  fields: string,
  run: (fields: Fields, devices: Devices, context: Context) => void,
];

/** The cluster of a call that is being made. */
export class Fields {
  /** What the call has stored, by position. */
  readonly results = new Map<number, PlainValue>();

  constructor(readonly values: PlainValue[]) {}

  number(at: number): number {
    return Math.trunc(this.values[at] as number) || 0;
  }

  /** A number that picks something, such as a port. */
  index(at: number): number {
    return this.number(at) >>> 0;
  }

  list(at: number): number[] {
    return this.values[at] as number[];
  }

  bytes(at: number): Uint8Array {
    return Uint8Array.from(this.list(at));
  }

  text(at: number): string {
    return textOf(this.list(at));
  }

  point(at: number): Point {
    return pointOf(this.values[at]);
  }

  /** Stores numbers in the fields from the first on. */
  answer(...numbers: number[]): void {
    numbers.forEach((number, at) => this.set(at, number));
  }

  set(at: number, value: number | boolean | string | Iterable<PlainValue>): void {
    const plain =
      typeof value === "string"
        ? bytesOf(value)
        : typeof value === "object"
          ? [...value]
          : Number(value);
    this.results.set(at, plain);
  }
}

export function pointOf(value: PlainValue): Point {
  const [x, y] = value as number[];
  return [signExtend(x, 16), signExtend(y, 16)];
}
