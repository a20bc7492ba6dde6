import { clamp } from "@vm/binary";
import {
  OptionError,
  type Frame,
  type Machine,
  type Pace,
  type Scalar,
  type Timeline,
} from "@vm/machine";
import { Backward } from "./backward.js";
import { Breakpoints } from "./breakpoints.js";
import { DebugError } from "./errors.js";
import { parseExpression } from "./expression/parse.js";
import { Scope, type Focus } from "./expression/scope.js";
import { Forward } from "./forward.js";
import type { Move, Pause } from "./pause.js";
import { addressesOf, type Place } from "./places.js";
import { Watches } from "./watches.js";

/** How a {@link Session} runs. */
export interface SessionOptions {
  /** The step that no move goes past. Default: none. */
  maxSteps?: number;
  /** Whether `continue`, as the first move, stops at a breakpoint on the first instruction. Default: no. */
  stopsAtEntry?: boolean;
  /** Is called each time that a long move lets other work run, so that a view can follow it. */
  onProgress?: () => void;
}

/** A long move lets other work run this often, in milliseconds. */
const BUSY_TIME = 25;

/**
 * A debugger for any machine, with no user interface. Each move gives a promise of why it ended.
 * It works in slices, so that {@link interrupt} or a new move can end it.
 */
export class Session {
  /** The machine. Look at it or give it inputs, but leave its own breakpoints to the session. */
  readonly machine: Machine;
  /** Where it stops. */
  readonly breakpoints: Breakpoints;
  /** What it stops at each change of. */
  readonly watches: Watches;
  readonly #timeline: Timeline;
  readonly #forward: Forward;
  readonly #backward: Backward;
  readonly #onProgress: (() => void) | undefined;
  #focus: Focus | undefined;
  #move: Move | undefined;
  #stopsAtEntry: boolean;

  constructor(timeline: Timeline, options: SessionOptions = {}) {
    const { maxSteps = Infinity, stopsAtEntry = false, onProgress } = options;
    this.#timeline = timeline;
    this.#stopsAtEntry = stopsAtEntry;
    const { machine } = timeline;
    this.machine = machine;
    this.breakpoints = new Breakpoints(machine);
    this.watches = new Watches(machine, () => this.focus);
    const course = { timeline, machine, breakpoints: this.breakpoints, watches: this.watches };
    this.#forward = new Forward(course, maxSteps);
    this.#backward = new Backward(course);
    this.#onProgress = onProgress;
  }

  /** Whether a move is under way. */
  get isMoving(): boolean {
    return this.#move !== undefined;
  }

  /** The frame that expressions and moves by lines are of. After a move, the current innermost one. */
  get focus(): Focus {
    return this.#focus ?? { thread: this.machine.currentThread, frame: 0 };
  }

  /** Selects a frame of the selected thread, or of another. */
  select(frame: number, thread = this.focus.thread): void {
    asDebugError(() => this.machine.variables(frame, thread));
    this.#focus = { thread, frame };
  }

  /** The frames of the selected thread, innermost first. */
  backtrace(): Frame[] {
    return this.machine.frames(this.focus.thread);
  }

  /** The address of a place, or of the first instruction of a line. */
  addressOf(place: Place): number {
    return addressesOf(this.machine, place)[0];
  }

  /** The value of an expression in the selected frame. */
  evaluate(expression: string): Scalar {
    return new Scope(this.machine, this.focus).evaluate(parseExpression(expression));
  }

  /** Gives a variable, a register or memory the value of an expression. In the past, it drops the future. */
  set(target: string, expression: string): void {
    const scope = new Scope(this.machine, this.focus);
    asDebugError(() => scope.assign(parseExpression(target), this.evaluate(expression)));
    this.#forward.noteSeen();
  }

  /** Runs `count` instructions. */
  step(count = 1): Promise<Pause> {
    return this.#start(this.#forward.run(checkCount(count)));
  }

  /** Runs to the next line, which may be in a call. Without a source, a line is one instruction. */
  stepInto(): Promise<Pause> {
    return this.#start(this.#forward.toNextLine(this.focus.thread, false));
  }

  /** Runs to the next line of the selected frame, or of its caller. */
  stepOver(): Promise<Pause> {
    const { thread, frame } = this.focus;
    if (frame === 0) return this.#start(this.#forward.toNextLine(thread, true));
    return this.#start(this.#forward.outTo(thread, this.machine.depth(thread) - frame));
  }

  /** Runs until the selected frame has returned. */
  stepOut(): Promise<Pause> {
    return this.#start(this.#forward.outTo(this.focus.thread, this.#callerDepth()));
  }

  /** Runs until something stops it: at full speed, or at a pace. */
  continue(pace?: Pace): Promise<Pause> {
    if (this.#stopsAtEntry) this.#forward.forgetSeen();
    return this.#start(pace ? this.#forward.runPaced(pace) : this.#forward.run(Infinity));
  }

  /** Undoes `count` instructions. */
  back(count = 1): Promise<Pause> {
    const pause = this.#backward.undo(checkCount(count));
    this.#move = undefined;
    return Promise.resolve(this.#rest(pause));
  }

  /** Goes back to the start of the previous line, which may be in a call. */
  backInto(): Promise<Pause> {
    return this.#start(this.#backward.toPreviousLine(this.focus.thread, false));
  }

  /** Goes back to the start of the previous line, over any calls. */
  backOver(): Promise<Pause> {
    return this.#start(this.#backward.toPreviousLine(this.focus.thread, true));
  }

  /** Goes back to the call that made the selected frame. */
  backOut(): Promise<Pause> {
    return this.#start(this.#backward.outTo(this.focus.thread, this.#callerDepth(), true));
  }

  /** Goes back until something stops it. */
  backContinue(): Promise<Pause> {
    return this.#start(this.#backward.toLastStop());
  }

  /** Goes to a step that the run has reached before, or as near to it as the history reaches. */
  seek(step: number): Promise<Pause> {
    const timeline = this.#timeline;
    const goal = clamp(checkCount(step), timeline.firstStep, timeline.lastStep);
    if (goal < this.machine.steps) timeline.seek(timeline.checkpointBefore(goal));
    return this.#start(this.#forward.replayTo(goal));
  }

  /** Ends the move that is under way, where it is now. False if there is none. */
  interrupt(): boolean {
    const { isMoving } = this;
    this.#move = undefined;
    return isMoving;
  }

  async #start(move: Move): Promise<Pause> {
    this.#move = move;
    this.#focus = undefined;
    this.#stopsAtEntry = false;
    let since = performance.now();
    const isOverdue = (): boolean => performance.now() - since >= BUSY_TIME;
    try {
      while (this.#move === move) {
        const { done, value } = this.#timeline.briefly(isOverdue, () => move.next());
        if (done) return this.#rest(value);
        if (value <= 0 && !isOverdue()) continue;
        this.#onProgress?.();
        await new Promise((resolve) => setTimeout(resolve, Math.max(0, value)));
        since = performance.now();
      }
      return { reason: "interrupted" };
    } finally {
      if (this.#move === move) this.#move = undefined;
    }
  }

  #rest(pause: Pause): Pause {
    this.#focus = undefined;
    // A machine that waits for time has yet to come to its next instruction.
    if (pause.reason !== "stopped") this.#forward.noteSeen();
    return pause;
  }

  #callerDepth(): number {
    const { thread, frame } = this.focus;
    const depth = this.machine.depth(thread) - frame - 1;
    if (depth < 1) throw new DebugError("this is the outermost frame, which has no caller");
    return depth;
  }
}

function checkCount(count: number): number {
  if (count >= 0 && Math.floor(count) === count) return count;
  throw new DebugError(`expected a whole number of steps, found ${count}`);
}

function asDebugError(work: () => unknown): void {
  try {
    work();
  } catch (error) {
    throw error instanceof OptionError ? new DebugError(error.message, { cause: error }) : error;
  }
}
