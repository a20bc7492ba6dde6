import type { HostPort, Stop } from "@vm/machine";
import type { Stimulus } from "../robot/activity.js";
import { SLOTS_PER_MS, SLOTS_PER_TICK, type Board } from "../robot/board.js";
import { raise } from "../robot/faults.js";
import type { Robot } from "../robot/robot.js";
import { MAX_TIME } from "../robot/stimulus.js";
import type { Cpu } from "./cpu.js";
import { executeToken } from "./execute.js";
import { LoopWatch } from "./idle.js";
import type { Code } from "./instructions.js";

/** An input of the script, at its time in slots. */
export interface Cue {
  slot: number;
  stimulus: Stimulus;
}

/** What a {@link Scheduler} drives. */
export interface Parts {
  cpu: Cpu;
  code: Code;
  /** In the order of its times. */
  script: readonly Cue[];
  /** Whether the program is of a later generation than the firmware. */
  isTooNew: boolean;
  /** Counts the steps. */
  machine: { steps: number };
  port: HostPort;
}

/** How far one run may go. */
export interface Bounds {
  /** The most tokens. */
  budget: number;
  /** The time, in slots, that the clock may not pass. */
  limit: number;
  /** The addresses before which it returns, unless that would be before its first token. */
  breakpoints: ReadonlySet<number>;
  /** Whether a loop that only an input can end stops it, instead of using up the budget. */
  mayWaitForInput: boolean;
}

const END_OF_TIME = MAX_TIME * SLOTS_PER_MS;
/** The tokens between two looks for an idle loop. It doubles while none is found. */
const MIN_STRIDE = 16;
const MAX_STRIDE = 0x10000;

/** Runs tokens, devices and the script in the order of their times, and skips what is idle. */
export class Scheduler {
  /** How many of the script's inputs have happened. */
  played = 0;
  readonly #board: Board;
  readonly #robot: Robot;
  readonly #watch: LoopWatch;
  #stride = MIN_STRIDE;
  #hasHalted = false;
  /** Those of the present run. Undefined if there are none, which keeps the token loop quick. */
  #breakpoints: ReadonlySet<number> | undefined;
  #firstStep = 0;

  constructor(private readonly parts: Parts) {
    this.#board = parts.cpu.board;
    this.#robot = parts.cpu.robot;
    this.#watch = new LoopWatch(parts.cpu);
  }

  /** Runs until it rests before a token or the guest stops. A fault is thrown as a `GuestError`. */
  run({ budget, limit, breakpoints, mayWaitForInput }: Bounds): Stop | undefined {
    const { machine, port } = this.parts;
    const end = machine.steps + budget;
    this.#firstStep = machine.steps;
    this.#breakpoints = breakpoints.size > 0 ? breakpoints : undefined;
    // No snapshot has the stride, so an earlier one must not decide where the wait is noticed.
    if (budget === Infinity) this.#stride = MIN_STRIDE;
    for (;;) {
      const change = this.#settle(limit);
      if (change === undefined) return { status: "waiting", reason: "time" };
      if (machine.steps >= end || port.shouldYield || this.#isAtBreakpoint()) return undefined;
      const until = Math.min(change, END_OF_TIME, this.#board.now + end - machine.steps);
      const isWaiting = this.#burst(until, mayWaitForInput && change === Infinity);
      if (isWaiting) return { status: "waiting", reason: "input" };
      if (this.#hasHalted) return { status: "halted" };
    }
  }

  /**
   * Lets time pass until a token can run, and returns when the world next changes.
   * Undefined if the time is up first.
   */
  #settle(limit: number): number | undefined {
    const [board, robot] = [this.#board, this.#robot];
    const { cpu, script } = this.parts;
    for (;;) {
      robot.catchUp();
      while (this.played < script.length && script[this.played].slot <= board.now) {
        robot.sense(script[this.played++].stimulus);
      }
      if (board.now >= Math.min(limit, END_OF_TIME)) return undefined;
      const isBusy = board.now < board.busyUntil;
      robot.forgetClock();
      if (!isBusy) cpu.checkEvents();
      const nextInput = this.played < script.length ? script[this.played].slot : Infinity;
      const change = Math.min(limit, nextInput, robot.deadline());
      if (!isBusy && !robot.timers.isPaused) return change;
      const wake = isBusy ? Math.min(change, board.busyUntil) : this.#trusted(board.now, change);
      board.now = Math.min(wake, END_OF_TIME);
    }
  }

  /**
   * Runs tokens up to a time or until something is disturbed, and skips the laps of an idle loop.
   * One whole lap is run first, so a loop with a breakpoint in it is never skipped. With `mayWait`,
   * a loop that does not look at the clock is not skipped either, and the result is true.
   */
  #burst(until: number, mayWait: boolean): boolean {
    const board = this.#board;
    const robot = this.#robot;
    board.isDisturbed = false;
    this.#hasHalted = false;
    while (this.#runTokens(Math.min(until - board.now, this.#stride), false) && board.now < until) {
      const start = board.now;
      robot.forgetClock();
      this.#watch.mark();
      const reach = Math.max(4 * MIN_STRIDE, this.#stride / 4);
      if (!this.#runTokens(Math.min(until - start, reach), true)) break;
      if (!this.#watch.isAtMark()) {
        if (board.now < until) this.#stride = Math.min(2 * this.#stride, MAX_STRIDE);
        continue;
      }
      if (mayWait && !robot.hasSeenClock()) return true;
      const lap = board.now - start;
      const laps = Math.max(0, Math.floor((this.#trusted(start, until) - board.now) / lap));
      board.now += laps * lap;
      this.parts.machine.steps += laps * lap;
      if (lap <= 4 * MIN_STRIDE) this.#stride = MIN_STRIDE;
    }
    return false;
  }

  /** How long what was seen from `start` on stays true: if the clock was, only until it ticks. */
  #trusted(start: number, until: number): number {
    const tickEnd = (Math.floor(start / SLOTS_PER_TICK) + 1) * SLOTS_PER_TICK;
    return this.#robot.hasSeenClock() ? Math.min(until, tickEnd) : until;
  }

  /** False at a breakpoint, and if a token has disturbed something or ended the program. */
  #runTokens(count: number, stopsAtMark: boolean): boolean {
    const board = this.#board;
    const { cpu, code, machine, isTooNew } = this.parts;
    const hasBreakpoints = this.#breakpoints !== undefined;
    for (let left = count; left > 0; left--) {
      if (cpu.mayInterrupt) cpu.checkEvents();
      if (hasBreakpoints && this.#isAtBreakpoint()) return false;
      cpu.current = cpu.pc;
      machine.steps++;
      if (isTooNew) raise("VersionMismatch", "the original firmware cannot run EdPy's tokens");
      this.#hasHalted = executeToken(cpu, code.fetch(cpu.pc));
      board.now++;
      if (board.isDisturbed || this.#hasHalted) return false;
      if (stopsAtMark && this.#watch.isAtMark()) break;
    }
    return true;
  }

  #isAtBreakpoint(): boolean {
    const { cpu, machine } = this.parts;
    return this.#breakpoints?.has(cpu.pc) === true && machine.steps > this.#firstStep;
  }
}
