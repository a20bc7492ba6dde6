import { Reader, Writer } from "@vm/binary";
import type { Machine, Stop } from "../contract.js";
import type { Driver, Recorder, RunRequest } from "../recorder.js";
import { History } from "./history.js";
import { NOT_RUN, type Entry, type Moment } from "./journal.js";
import { readPlain, writePlain } from "./plain.js";

/** A run as far as a step, in place of a budget. */
interface Course extends Omit<RunRequest, "budget"> {
  end: number;
}

const BUDGET: Stop = { status: "budget" };

/**
 * Drives a machine for a timeline. Where the machine has been before, it follows the journal and
 * the host hears nothing. Beyond that, it records.
 */
export class Player implements Recorder {
  readonly history: History;
  isReplaying = false;
  needsPause = false;
  /** Whether a run should end early. It is asked after each call of the host. */
  isOverdue: (() => boolean) | undefined;
  readonly #machine: Pick<Machine, "steps">;
  readonly #driver: Driver;
  /** The horizon of the present {@link Moment}. */
  #horizon = NOT_RUN;
  #isActive = false;
  #isAsking = false;
  #isCutShort = false;
  /** Whether a callback has changed the machine in mid-instruction, where no replay can. */
  #isTampered = false;

  /** `attach` is given the player, and gives the means to drive the machine. */
  constructor(machine: Pick<Machine, "steps">, attach: (player: Player) => Driver, limit: number) {
    this.#machine = machine;
    this.#driver = attach(this);
    this.history = new History(machine, this.#driver, limit);
  }

  /** Whether the machine is in the middle of a run or a change. */
  get isBusy(): boolean {
    return this.#isActive || this.#driver.isInCallback();
  }

  run({ budget, horizon, isBlind }: RunRequest): Stop {
    const course = { end: this.#machine.steps + budget, horizon, isBlind };
    this.#isCutShort = false;
    let stop = this.#replay(course);
    while (!stop) stop = this.#record(course);
    return stop;
  }

  /** Goes to a step that is behind the present, and not before the history's first. */
  seek(steps: number): void {
    this.history.journal.noteFurthest(this.#now());
    this.#horizon = this.history.rewind(steps);
    this.replayTo(steps, true);
  }

  /** Goes forward, but never further than the machine has been. */
  replayTo(end: number, isBlind: boolean): Stop {
    return this.#replay({ end, horizon: Infinity, isBlind }, end) ?? BUDGET;
  }

  answer<Answer>(name: string, ask: () => Answer): Answer {
    const { journal } = this.history;
    if (this.isReplaying) {
      if (!journal.answers.hasNext) this.#diverge(`it calls the host's ${name} once more`);
      return journal.answers.next() as Answer;
    }
    const answer = this.#askHost(ask);
    journal.dropFuture();
    journal.answers.append(answer);
    this.needsPause ||= this.history.hasGrown;
    return answer;
  }

  input<Item>(name: string, ask: () => Item | undefined): Item | undefined {
    // One callback may be built on another, as when messages are read from standard input.
    if (this.#isAsking || !this.#isActive) return ask();
    const tape = this.history.journal.stream(name);
    if (tape.hasNext) return tape.next() as Item;
    const item = this.isReplaying ? undefined : this.#askHost(ask);
    // "Not yet" is no part of the run: the guest asks again.
    if (item !== undefined) tape.append(item);
    this.needsPause ||= this.history.hasGrown;
    return item;
  }

  change<Input, Result>(input: Input, perform: (input: Input) => Result): Result {
    if (this.#isActive) {
      if (this.#driver.isInCallback()) this.#isTampered = this.needsPause = true;
      return perform(input);
    }
    const bytes = Writer.encode((writer) => writePlain(writer, input));
    const redo = (): Result => perform(readPlain(new Reader(bytes)) as Input);
    const moment = this.#now();
    const result = this.#during(false, redo);
    this.#add({ ...moment, redo, size: bytes.length });
    this.#keepTampering();
    return result;
  }

  noteCall(): void {
    if (this.isOverdue?.()) this.needsPause = this.#isCutShort = true;
  }

  /** Records the present state whole, for a change that could not be recorded otherwise. */
  mark(): void {
    const { journal } = this.history;
    const snapshot = this.#driver.snapshot();
    const { positions } = journal.bookmark();
    const redo = (): void => {
      this.#driver.restore(snapshot);
      for (const [tape, position] of positions) tape.position = position;
    };
    this.#add({ ...this.#now(), redo, isSnapshot: true, size: snapshot.length });
  }

  restart(): void {
    this.#horizon = NOT_RUN;
    this.history.restart();
  }

  /** Follows the journal. Undefined if that runs out before the course does. */
  #replay({ end, horizon, isBlind }: Course, goal?: number): Stop | undefined {
    const machine = this.#machine;
    const { history } = this;
    for (let entry; (entry = history.journal.upcoming);) {
      if (machine.steps >= history.dueAt(goal) || history.hasGrown) history.keep(this.#horizon);
      const start = machine.steps;
      const budget = Math.min(end, entry.steps, history.dueAt(goal)) - start;
      const request = { budget, horizon: Math.min(horizon, entry.horizon), isBlind };
      const stop = entry.horizon === NOT_RUN ? BUDGET : this.#drive(request, true);

      const isOutOfTime = stop.status === "waiting" && stop.reason === "time";
      if (stop.status === "breakpoint" || (isOutOfTime && horizon < entry.horizon)) return stop;
      const isStuck = budget > 0 && machine.steps === start;
      if (machine.steps === entry.steps || (isStuck && entry.isSnapshot)) this.#redo(entry);
      else if (isStuck) this.#diverge(`it is ${stop.status} before step ${entry.steps}`);
      else if (machine.steps >= end) return BUDGET;
    }
    return undefined;
  }

  #redo({ redo, horizon }: Entry): void {
    if (redo) this.#during(true, redo);
    this.#horizon = redo ? NOT_RUN : horizon;
    this.history.journal.pass();
  }

  /** Runs one new stretch, up to the next checkpoint. Undefined if the course goes on. */
  #record({ end, horizon, isBlind }: Course): Stop | undefined {
    const machine = this.#machine;
    const { history } = this;
    try {
      this.#during(false, () => this.#driver.flush());
      this.#keepTampering();
      if (machine.steps >= history.dueAt() || history.hasGrown) history.keep(this.#horizon);
      const start = machine.steps;
      const budget = Math.min(end, history.dueAt()) - start;
      const stop = this.#drive({ budget, horizon, isBlind }, false);
      const hasMoved = machine.steps > start || this.needsPause;
      const goesOn = stop.status === "budget" && hasMoved && !this.#isCutShort;
      return goesOn && machine.steps < end ? undefined : stop;
    } finally {
      this.#keepTampering();
    }
  }

  #drive(request: RunRequest, isReplaying: boolean): Stop {
    const start = this.#machine.steps;
    try {
      return this.#during(isReplaying, () => this.#driver.run(request));
    } finally {
      const hasStepped = this.#machine.steps > start;
      this.#horizon = hasStepped ? request.horizon : Math.max(this.#horizon, request.horizon);
    }
  }

  #during<Result>(isReplaying: boolean, work: () => Result): Result {
    this.#isActive = true;
    this.isReplaying = isReplaying;
    this.needsPause = false;
    try {
      return work();
    } finally {
      this.#isActive = false;
      this.isReplaying = false;
    }
  }

  #askHost<Answer>(ask: () => Answer): Answer {
    this.#isAsking = true;
    try {
      return ask();
    } finally {
      this.#isAsking = false;
    }
  }

  #add(entry: Entry): void {
    this.history.journal.add(entry);
    this.#horizon = NOT_RUN;
    if (this.history.hasGrown) this.history.keep(NOT_RUN);
  }

  #keepTampering(): void {
    if (!this.#isTampered) return;
    this.#isTampered = false;
    this.mark();
  }

  #now(): Moment {
    return { steps: this.#machine.steps, horizon: this.#horizon };
  }

  #diverge(how: string): never {
    const cause = "was the machine changed from outside its own methods, with no mark()?";
    throw new Error(
      `the replay differs from the run at step ${this.#machine.steps}: ${how}; ${cause}`,
    );
  }
}
