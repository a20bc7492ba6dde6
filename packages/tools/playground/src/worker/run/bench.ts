import type { Diagnostic } from "@vm/asm";
import type { NamedBytes, Run, Scene } from "@vm/catalog";
import { Session, Timeline, type Pause } from "@vm/debug";
import type { Stop } from "@vm/machine";
import { messageOf } from "../../parts/format.js";
import { wordsOf } from "../../run/command-line.js";
import { linesOfBinaries } from "./listing.js";
import { Places, type Place } from "./places.js";
import { inputOf, optionsFor, type Setup } from "./setup.js";
import { Terminal, type Screen } from "./terminal.js";

/** A run at one moment, as far as that is quick to tell. */
export interface Status {
  /** `budget` means paused. */
  state: Stop["status"] | "running";
  message: string;
  /** The present step, and the first and last that the history reaches. */
  steps: { now: number; first: number; last: number };
  /** The next instruction, or the one that has faulted. */
  next?: { text: string; place?: Place };
  scene?: Scene;
  screen: Screen;
  hasInputEnded: boolean;
  /** What the command would print on its standard error after the run. */
  remarks: string[];
}

const MAX_HISTORY = 64 * 2 ** 20;
const PAUSED: Pause = { reason: "interrupted" };

/** One program, from its start to wherever the person has taken it. */
export class Bench {
  readonly run: Run;
  readonly session: Session;
  readonly places: Places;
  readonly terminal = new Terminal();
  readonly #timeline: Timeline;
  readonly #results = new Map<string, Uint8Array>();
  #pause = PAUSED;
  #remarks: string[] = [];
  /** How the run has ended, unless it has been changed since. */
  #end: { steps: number; pause: Pause } | undefined;
  /** The move that is under way, or that has stopped to wait for input. */
  #move: (() => Promise<Pause>) | undefined;

  /** `onRest` is called whenever a move has ended by itself. */
  constructor(
    setup: Setup,
    private readonly onRest: () => void,
  ) {
    const { job, adapter } = setup;
    const programs = job.sheets.filter(({ role }) => role === "program");
    if (programs.length === 0) throw new Error("No program is in the run.");
    const inputs = programs.map((sheet) => inputOf(setup, sheet));
    const settings = { args: wordsOf(job.args), options: optionsFor(setup, "run", this.#results) };
    let run: Run | undefined;
    const create = (host: Terminal["host"]): Run["machine"] => {
      run = adapter.start?.(inputs, host, settings);
      if (!run) throw new Error("This system has no machine.");
      return run.machine;
    };
    this.#timeline = new Timeline(create, this.terminal.host, { maxHistory: MAX_HISTORY });
    this.run = run as Run;
    this.session = new Session(this.#timeline, { stopsAtEntry: true });
    this.places = new Places(this.session, inputs, linesOfBinaries(setup, inputs));
  }

  get warnings(): Diagnostic[] {
    return this.run.warnings ?? [];
  }

  /** It does not wait for the move, since the request to pause has to get through. */
  begin(move: () => Promise<Pause>): void {
    const started = move();
    this.#move = move;
    started.then(
      (pause) => pause.reason === "interrupted" || this.#settle(pause),
      (error: unknown) => {
        this.#remarks = [messageOf(error)];
        this.#settle(PAUSED);
      },
    );
  }

  isMaking(move: () => Promise<Pause>): boolean {
    return this.#move === move && this.session.isMoving;
  }

  pause(): void {
    this.#move = undefined;
    if (this.session.interrupt()) this.#pause = PAUSED;
  }

  type(text?: string): void {
    this.terminal.type(text);
    if (this.#move && !this.session.isMoving) this.begin(this.#move);
  }

  /** Changes the machine from outside. In the past, that drops the future and how it ended. */
  change(work: () => void): void {
    work();
    if (this.#end?.steps === this.session.machine.steps) return;
    this.#end = undefined;
    this.#remarks = [];
    this.#results.clear();
  }

  /** The files that the program has written by now, and the results that its options ask for. */
  files(): NamedBytes[] {
    const results = Array.from(this.#results, ([name, bytes]) => ({ name, bytes }));
    return [...(this.run.written?.(stopOf(this.#pause) ?? { status: "budget" }) ?? []), ...results];
  }

  status(): Status {
    const { machine, isMoving } = this.session;
    const stop = isMoving ? undefined : stopOf(this.#pause);
    const pc = stop?.status === "fault" ? stop.fault.pc : machine.pc;
    const location = isMoving || stop?.status === "halted" ? undefined : machine.locate(pc);
    const { firstStep: first, lastStep: last } = this.#timeline;
    return {
      state: isMoving ? "running" : (stop?.status ?? "budget"),
      message: isMoving ? "Running" : describe(this.#pause, machine.steps),
      steps: { now: machine.steps, first, last },
      next: location && { text: location.text, place: this.places.placeOf(pc) },
      scene: this.run.live?.scene(),
      screen: this.terminal.screen(isMoving),
      hasInputEnded: this.terminal.hasInputEnded,
      remarks: this.#remarks,
    };
  }

  #settle(pause: Pause): void {
    const { steps } = this.session.machine;
    const stop = stopOf(pause);
    const waitsForInput = stop?.status === "waiting" && stop.reason === "input";
    if (!waitsForInput) this.#move = undefined;
    if (stop && !waitsForInput && !this.#end) {
      this.#end = { steps, pause };
      this.#remarks = this.run.finish?.(stop) ?? [];
    }
    // A clock may run on after the last step, so only a halt or a fault is known by its step.
    const end = this.#end?.steps === steps && pause.reason === "step" ? this.#end.pause : undefined;
    this.#pause = end && stopOf(end)?.status !== "waiting" ? end : pause;
    this.onRest();
  }
}

function stopOf(pause: Pause): Stop | undefined {
  return pause.reason === "stopped" ? pause.stop : undefined;
}

function describe(pause: Pause, steps: number): string {
  if (pause.reason === "breakpoint")
    return pause.problem ? `A breakpoint's condition fails: ${pause.problem}` : "At a breakpoint";
  if (pause.reason === "start" && pause.isCut) return "Earlier steps are no longer kept";
  if (pause.reason !== "stopped") return steps === 0 ? "Ready" : "Paused";
  const { stop } = pause;
  switch (stop.status) {
    case "halted":
      if (stop.unhandled) return `Finished: ${stop.unhandled.message}`;
      return stop.exitCode ? `Finished with code ${stop.exitCode}` : "Finished";
    case "waiting":
      return stop.reason === "input" ? "Waiting for input" : "The time is up";
    case "fault":
      return `Fault: ${stop.fault.message}`;
  }
}
