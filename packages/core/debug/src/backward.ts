import { addressesIn, continuesLine, isWithin, SHORT_CALL, spotOf, withStops } from "./course.js";
import type { Course, Goal } from "./course.js";
import { ARRIVED, type Move, type Pause } from "./pause.js";
import type { Readings } from "./watches.js";

/** What is known of one step while a search passes over it. */
interface Sample {
  pause: Pause | undefined;
  readings: Readings;
}

const FIRST_WINDOW = 2 ** 4;
/** Windows grow, since each costs a restore, but more slowly once one takes so many milliseconds. */
const WINDOW_TIME = 100;

/** The moves that go backwards. Each replays stretches of the past, from the latest to the earliest. */
export class Backward {
  readonly #course: Course;
  /** The step at which the session began. */
  readonly #origin: number;

  constructor(course: Course) {
    this.#course = course;
    this.#origin = course.machine.steps;
  }

  /** Undoes instructions, whatever breakpoints are among them. */
  undo(count: number): Pause {
    const { timeline, machine } = this.#course;
    const wanted = machine.steps - count;
    timeline.back(count);
    return machine.steps > wanted ? this.#atStart() : ARRIVED;
  }

  /** Goes to the last breakpoint or change of a watch. */
  *toLastStop(): Move {
    const { breakpoints, watches } = this.#course;
    if (breakpoints.list().length === 0 && watches.isEmpty) return this.undo(Infinity);
    return yield* this.#search(Infinity, { isReached: () => false, addresses: [] }, true);
  }

  /** Goes to the start of the thread's previous line, or of this one from its middle. */
  *toPreviousLine(thread: number, isOverCalls: boolean): Move {
    const { machine, timeline } = this.#course;
    const depthNow = (): number => (isOverCalls ? machine.depth(thread) : Infinity);
    for (;;) {
      const pause = yield* this.outTo(thread, depthNow(), true);
      if (pause !== ARRIVED) return pause;
      // Whether a line starts here shows only in the instruction before, so look at that and return.
      const [here, { steps }] = [spotOf(machine), machine];
      const probe = yield* this.outTo(thread, depthNow(), false);
      const isMidLine = probe === ARRIVED && continuesLine(spotOf(machine), here);
      timeline.seek(steps);
      if (!isMidLine) return ARRIVED;
    }
  }

  /** Goes to the last instruction that a thread ran with at most `depth` frames. */
  *outTo(thread: number, depth: number, mayStop: boolean): Move {
    const { machine, timeline } = this.#course;
    const isReached = (): boolean => isWithin(machine, thread, depth);
    const near = yield* this.#search(SHORT_CALL, { isReached }, mayStop);
    if (near.reason !== "limit") return near;

    const { steps } = machine;
    const call = this.#callAt(thread, depth);
    if (call !== undefined) {
      const far = yield* this.#search(Infinity, { isReached, addresses: [call] }, mayStop);
      if (far.reason !== "start" && (far !== ARRIVED || this.#makesCall())) return far;
      // The frame had been interrupted there, and had made no call.
      timeline.seek(steps);
    }
    return yield* this.#search(Infinity, { isReached }, mayStop);
  }

  /** The instruction at which the frame at `depth` waits for an inner one, if it does. */
  #callAt(thread: number, depth: number): number | undefined {
    const { machine } = this.#course;
    const exists = machine.threads().some(({ id }) => id === thread);
    return exists && machine.depth(thread) > depth
      ? machine.frames(thread).at(-depth)?.pc
      : undefined;
  }

  #makesCall(): boolean {
    const { machine, timeline } = this.#course;
    const { thread, depth } = spotOf(machine);
    timeline.seek(machine.steps + 1);
    const isDeeper = machine.depth(thread) > depth;
    timeline.back(1);
    return isDeeper;
  }

  /** Goes back to the goal or, if it `mayStop`, to a breakpoint or watch. At most `count` steps. */
  *#search(count: number, goal: Goal, mayStop: boolean): Move {
    const { machine, timeline } = this.#course;
    const end = machine.steps - count;
    for (let window = FIRST_WINDOW; machine.steps > timeline.firstStep;) {
      if (machine.steps <= end) return { reason: "limit" };
      const started = performance.now();
      const pause = this.#searchWindow(Math.min(window, machine.steps - end), goal, mayStop);
      if (pause) return pause;
      window *= performance.now() - started < WINDOW_TIME ? 4 : 2;
      yield 0;
    }
    return this.#atStart();
  }

  #searchWindow(count: number, goal: Goal, mayStop: boolean): Pause | undefined {
    const { machine, timeline, breakpoints, watches } = this.#course;
    const isWatching = mayStop && !watches.isEmpty;
    const check = (): Pause | undefined =>
      (mayStop ? breakpoints.check() : undefined) ?? (goal.isReached() ? ARRIVED : undefined);
    let found: Pause | undefined;
    const keep = (pause: Pause | undefined): boolean => {
      found = pause ?? found;
      return pause !== undefined;
    };

    if (goal.addresses && !isWatching) {
      const addresses = [...(mayStop ? addressesIn(breakpoints) : []), ...goal.addresses];
      withStops(machine, addresses, () => timeline.findHit(count, () => keep(check())));
    } else {
      const sample = (): Sample => ({ pause: check(), readings: isWatching ? watches.read() : [] });
      timeline.findStep(count, sample, (before, after) =>
        keep(watches.check(before.readings, after.readings) ?? before.pause),
      );
    }
    return found;
  }

  #atStart(): Pause {
    return { reason: "start", isCut: this.#course.timeline.firstStep > this.#origin };
  }
}
