import type { Machine, Timeline } from "@vm/machine";
import type { Breakpoints } from "./breakpoints.js";
import type { Watches } from "./watches.js";

/** What a move in either direction works with. */
export interface Course {
  timeline: Timeline;
  machine: Machine;
  breakpoints: Breakpoints;
  watches: Watches;
}

/** Where a move ends, unless something stops it first. */
export interface Goal {
  isReached(): boolean;
  /** The only instructions at which it can be reached. Without them, every step is looked at. */
  addresses?: number[];
}

/** Where a thread is, as far as stepping by lines is concerned. */
export interface Spot {
  thread: number;
  depth: number;
  pc: number;
  line: number | undefined;
}

/** So many steps are looked at one by one before a move sets breakpoints and runs at full speed. */
export const SHORT_CALL = 2 ** 12;

/** The spot of the current thread. */
export function spotOf(machine: Machine): Spot {
  const { currentThread: thread, pc } = machine;
  return { thread, depth: machine.depth(), pc, line: machine.locate(pc)?.line };
}

/** Whether `next` goes on with the statement of `previous`. A loop on one line starts it anew. */
export function continuesLine(previous: Spot, next: Spot): boolean {
  const isOnLine = previous.line !== undefined && previous.line === next.line;
  return isOnLine && previous.depth === next.depth && next.pc > previous.pc;
}

/** Whether a thread runs next, with at most so many frames. */
export function isWithin(machine: Machine, thread: number, depth: number): boolean {
  return machine.currentThread === thread && machine.depth() <= depth;
}

/** Does some work with the machine stopping at these addresses and no others. */
export function withStops<Result>(
  machine: Machine,
  addresses: number[],
  work: () => Result,
): Result {
  for (const address of addresses) machine.breakpoints.add(address);
  try {
    return work();
  } finally {
    machine.breakpoints.clear();
  }
}

export function addressesIn(breakpoints: Breakpoints): number[] {
  return breakpoints.list().flatMap(({ addresses }) => addresses);
}
