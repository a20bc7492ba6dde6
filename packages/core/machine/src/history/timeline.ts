import type { Host, Machine, Stop } from "../contract.js";
import { checkCount, integerOption } from "../options.js";
import { REENTRY, type Driver, type Recorder } from "../recorder.js";
import { driverFor, standInFor } from "./outsiders.js";
import { Player } from "./player.js";

/** How much a {@link Timeline} remembers. */
export interface TimelineOptions {
  /** The bytes that the journal and its checkpoints may take together. Default: 256 MiB. */
  maxHistory?: number;
}

/** A stop at a breakpoint or a watchpoint. */
export type Hit = Extract<Stop, { status: "breakpoint" }>;

type Attachable = Machine & { attachRecorder?(recorder: Recorder): Driver };

const DEFAULT_LIMIT = 256 * 2 ** 20;
const MIN_LIMIT = 2 ** 16;
/** A search backwards looks at this many steps first, and then at twice as many each time. */
const FIRST_WINDOW = 2 ** 16;

/**
 * Runs any machine forwards and backwards. It keeps a journal of all that enters the machine: each
 * answer of the host, and each input or edit. Going over the same steps again follows the journal,
 * so no host is asked twice, and no output or event is repeated. A change in the past drops the
 * future, but not the input that the guest had read there.
 */
export class Timeline<M extends Machine = Machine, H extends Host = Host> {
  /** The machine. What is done through its own methods is recorded, `run` included. */
  readonly machine: M;
  readonly #player: Player;
  readonly #isAttached: boolean;

  /** `create` must give its machine the host that it is passed, which stands in for `host`. */
  constructor(create: (host: H) => M, host = {} as H, options: TimelineOptions = {}) {
    const { maxHistory = DEFAULT_LIMIT } = options;
    integerOption("maxHistory", maxHistory, MIN_LIMIT, Number.MAX_SAFE_INTEGER);
    const made: { player?: Player } = {};
    const machine: M & Attachable = create(standInFor(host, () => made.player));
    const attach = (player: Player): Driver =>
      machine.attachRecorder?.(player) ?? driverFor(machine);
    this.machine = machine;
    this.#isAttached = machine.attachRecorder !== undefined;
    this.#player = made.player = new Player(machine, attach, maxHistory);
  }

  /** The earliest step that can be reached. It rises once the history has passed its limit. */
  get firstStep(): number {
    return this.#player.history.firstStep;
  }

  /** The furthest step that the run has reached. A change in the past makes it the present one. */
  get lastStep(): number {
    return this.#player.history.journal.furthest?.steps ?? this.machine.steps;
  }

  /** The bytes that the history takes now. */
  get historySize(): number {
    return this.#player.history.size;
  }

  /** Runs at most `budget` instructions. A breakpoint on the first of them does not stop it. */
  forward(budget = Infinity): Stop {
    checkCount("a budget", budget);
    this.#refuseReentry();
    const { machine } = this;
    const start = machine.steps;
    let stop = this.#run(budget);
    if (stop.status === "breakpoint" && machine.steps === start) stop = this.#run(budget);
    // A budget that ends on a breakpoint must not hide it from a caller who runs in slices.
    const isHidden = stop.status === "budget" && budget > 0 && machine.breakpoints.has(machine.pc);
    return isHidden ? { status: "breakpoint", pc: machine.pc } : stop;
  }

  /** Undoes `count` instructions, or all that the history has. Edits at the step reached stay. */
  back(count = 1): void {
    const steps = this.#stepsBack(count);
    if (steps < this.machine.steps) this.#player.seek(steps);
  }

  /** Goes to a step, in either direction, or as near to it as the history reaches. */
  seek(step: number): void {
    checkCount("a step", step);
    this.#refuseReentry();
    if (step < this.machine.steps) this.back(this.machine.steps - step);
    else this.#player.replayTo(step, true);
  }

  /** The last step, at or before one in the past, that {@link seek} reaches with no replay. */
  checkpointBefore(step: number): number {
    return this.#player.history.checkpointBefore(step);
  }

  /**
   * Does some work, in which a run ends as if its budget were spent once `isOverdue` holds. That is
   * asked after each call of the host, since such a step may take thousands of times as long as others.
   */
  briefly<Result>(isOverdue: () => boolean, work: () => Result): Result {
    this.#player.isOverdue = isOverdue;
    try {
      return work();
    } finally {
      this.#player.isOverdue = undefined;
    }
  }

  /** Goes back to the last breakpoint or watchpoint. If there was none, to the start, with false. */
  backToBreakpoint(): boolean {
    for (let window = FIRST_WINDOW; this.machine.steps > this.firstStep; window *= 2) {
      if (this.findHit(window)) return true;
    }
    return false;
  }

  /**
   * Goes back to the last breakpoint or watchpoint within `count` steps that `accept` agrees to,
   * or else all `count` steps. For a watchpoint that is just before the instruction which changed
   * the memory, though `accept` sees the machine just after it.
   */
  findHit(count: number, accept: (hit: Hit) => boolean = () => true): Hit | undefined {
    const { machine } = this;
    let found: Hit | undefined;
    this.#search(count, (end) => {
      const stop = this.#player.replayTo(end, false);
      if (stop.status !== "breakpoint" || !accept(stop)) return undefined;
      found = stop;
      return stop.watchpoint ? machine.steps - 1 : machine.steps;
    });
    return found && { ...found, pc: machine.pc };
  }

  /**
   * Goes back to just before the last of `count` instructions for which `test` holds, or else all
   * `count` steps, with false. It is given what `sample` returned before the instruction and after.
   */
  findStep<Sample>(
    count: number,
    sample: () => Sample,
    test: (before: Sample, after: Sample) => boolean,
  ): boolean {
    let latest: { sample: Sample } | undefined;
    return this.#search(count, () => {
      const { steps } = this.machine;
      const before = latest ?? { sample: sample() };
      this.#player.replayTo(steps + 1, true);
      latest = { sample: sample() };
      return test(before.sample, latest.sample) ? steps : undefined;
    });
  }

  /** Records a change that was not made through the machine's methods, by taking a snapshot. */
  mark(): void {
    this.#refuseReentry();
    this.#player.mark();
  }

  /** Replays the last `count` steps through `look`, and goes to the last step that it returns. */
  #search(count: number, look: (end: number) => number | undefined): boolean {
    const [start, end] = [this.#stepsBack(count), this.machine.steps];
    if (start === end) return false;
    let found: number | undefined;
    this.#player.seek(start);
    while (this.machine.steps < end) found = look(end) ?? found;
    this.#player.seek(found ?? start);
    return found !== undefined;
  }

  #stepsBack(count: number): number {
    checkCount("a count", count);
    this.#refuseReentry();
    return Math.max(this.firstStep, this.machine.steps - count);
  }

  #run(budget: number): Stop {
    if (this.#isAttached) return this.machine.run(budget);
    return this.#player.run({ budget, horizon: Infinity, isBlind: false });
  }

  #refuseReentry(): void {
    if (this.#player.isBusy) throw new TypeError(REENTRY);
  }
}
