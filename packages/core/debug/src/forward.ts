import type { Pace, Stop } from "@vm/machine";
import { addressesIn, continuesLine, isWithin, SHORT_CALL, spotOf, withStops } from "./course.js";
import type { Course, Goal } from "./course.js";
import { ARRIVED, type Move, type Pause } from "./pause.js";
import { Slicer } from "./slicer.js";

/** A paced run that has fallen so many milliseconds behind does not hurry to make them up. */
const MAX_LAG = 250;
const MAX_FRAME = 2 ** 22;
/** How often a move that waits for a thread makes sure that it still lives. */
const STEPS_PER_ROLL_CALL = 2 ** 10;

/** The moves that go forwards. */
export class Forward {
  readonly #course: Course;
  readonly #maxSteps: number;
  /** The instruction that the user is looking at. A breakpoint on it does not stop the next move. */
  #seen: { steps: number; pc: number } | undefined;

  constructor(course: Course, maxSteps: number) {
    this.#course = course;
    this.#maxSteps = maxSteps;
    this.noteSeen();
  }

  noteSeen(): void {
    const { steps, pc } = this.#course.machine;
    this.#seen = { steps, pc };
  }

  /** Lets a breakpoint on the next instruction stop the next move. */
  forgetSeen(): void {
    this.#seen = undefined;
  }

  /** Runs `count` instructions, or to the goal. */
  *run(count: number, goal?: Goal): Move {
    const { machine, watches } = this.#course;
    const end = Math.min(machine.steps + count, this.#maxSteps);
    for (const slicer = new Slicer(machine); ;) {
      const isStepwise = !watches.isEmpty || (goal !== undefined && !goal.addresses);
      const budget = Math.min(isStepwise ? 1 : slicer.steps, Math.max(0, end - machine.steps));
      const pause = this.#advance(() => slicer.time(() => machine.run(budget)), goal?.addresses);
      if (pause) return pause;
      if (goal?.isReached()) return ARRIVED;
      if (machine.steps >= end) return end === this.#maxSteps ? { reason: "limit" } : ARRIVED;
      yield 0;
    }
  }

  /** Runs on, a frame at a time. */
  *runPaced(pace: Pace): Move {
    const { machine, watches } = this.#course;
    if (!watches.isEmpty) return yield* this.run(Infinity);
    const slicer = new Slicer(machine);
    for (let due = performance.now(); machine.steps < this.#maxSteps;) {
      // Only a pace that tells its time can be asked for a part of a frame.
      const most = pace.elapsed ? slicer.steps : MAX_FRAME;
      const budget = Math.min(most, this.#maxSteps - machine.steps);
      const before = pace.elapsed?.() ?? 0;
      let stop: Stop | undefined;
      const advance = (): Stop => (stop = slicer.time(() => pace.advance(budget)));
      const pause = this.#advance(advance, [], false);
      if (pause) return pause;
      const frameTime = stop?.status === "breakpoint" ? 0 : pace.interval;
      due += pace.elapsed ? pace.elapsed() - before : frameTime;
      due = Math.max(due, performance.now() - MAX_LAG);
      yield due - performance.now();
    }
    return { reason: "limit" };
  }

  /** Goes over steps that have been run before, whatever breakpoints are among them. */
  *replayTo(step: number): Move {
    const { machine, timeline } = this.#course;
    const slicer = new Slicer(machine);
    while (machine.steps < step) {
      slicer.time(() => timeline.seek(Math.min(step, machine.steps + slicer.steps)));
      yield 0;
    }
    return ARRIVED;
  }

  /** Runs to the thread's next line, or instruction if there is no source. */
  *toNextLine(thread: number, isOverCalls: boolean): Move {
    const { machine } = this.#course;
    if (machine.currentThread !== thread) return yield* this.#toTurnOf(thread);
    for (;;) {
      const previous = spotOf(machine);
      let pause = yield* this.#toTurnOf(thread);
      const hasCalled =
        pause === ARRIVED && machine.currentThread === thread && machine.depth() > previous.depth;
      if (hasCalled && isOverCalls) pause = yield* this.outTo(thread, previous.depth);
      if (pause !== ARRIVED || machine.currentThread !== thread) return pause;
      if (!continuesLine(previous, spotOf(machine))) return pause;
      yield 0;
    }
  }

  /** Runs until the thread has returned to `depth` frames. */
  *outTo(thread: number, depth: number): Move {
    const { machine } = this.#course;
    const isReached = (): boolean => isWithin(machine, thread, depth);
    const pause = yield* this.run(SHORT_CALL, { isReached });
    if (pause !== ARRIVED || isReached() || !this.#isAlive(thread)) return pause;
    return yield* this.run(Infinity, { isReached, addresses: this.#returnsOf(thread, depth) });
  }

  /** Runs at least one instruction, until it is a thread's turn or the thread has ended. */
  #toTurnOf(thread: number): Move {
    const { machine } = this.#course;
    const start = machine.steps;
    const isReached = (): boolean => {
      if (machine.steps === start) return false;
      if (machine.currentThread === thread) return true;
      return (machine.steps - start) % STEPS_PER_ROLL_CALL === 1 && !this.#isAlive(thread);
    };
    return this.run(Infinity, { isReached });
  }

  /** Where the outermost `depth` frames go on: after their calls, or where they were interrupted. */
  #returnsOf(thread: number, depth: number): number[] {
    const { machine } = this.#course;
    const calls = new Set(
      machine
        .frames(thread)
        .slice(-depth)
        .map(({ pc }) => pc),
    );
    return [...calls].flatMap((pc) => [pc, machine.locate(pc)?.next ?? pc]);
  }

  #isAlive(thread: number): boolean {
    const threads = this.#course.machine.threads();
    return threads.some(({ id, status }) => id === thread && status !== "finished");
  }

  /**
   * Makes one run, and says what should end the move, if anything. Unless `isAtRest`, a run that
   * ends on its budget may be in the middle of a wait, and has not yet come to its `pc`.
   */
  #advance(run: () => Stop, extra: number[] = [], isAtRest = true): Pause | undefined {
    const { machine, breakpoints, watches } = this.#course;
    const before = watches.read();
    const stop = withStops(machine, [...addressesIn(breakpoints), ...extra], run);
    if (stop.status === "halted" || stop.status === "fault") return { reason: "stopped", stop };
    const change = watches.check(before, watches.read());
    if (change) return change;
    if (stop.status === "waiting") return { reason: "stopped", stop };
    const isSeen = this.#seen?.steps === machine.steps && this.#seen.pc === machine.pc;
    const hasCome = isAtRest || stop.status === "breakpoint";
    return hasCome && !isSeen ? breakpoints.check() : undefined;
  }
}
