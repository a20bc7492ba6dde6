import { SourceError, type Diagnostic } from "@vm/asm";
import { BlamedInput, type NamedBytes } from "@vm/catalog";
import type { Pause } from "@vm/debug";
import { messageOf } from "../../parts/format.js";
import type { Job, Mark, Role } from "../../run/sheets.js";
import { Bench, type Status } from "./bench.js";
import { detailsOf, type Details, type Interest } from "./details.js";
import { disassemble } from "./listing.js";
import type { Binding } from "./places.js";
import { inputOf, optionsFor, roleOf, setUp, systemOf } from "./setup.js";

/** The parts of the page's view that have changed. */
export interface News {
  status?: Status;
  details?: Details;
  /** The files that the program has written. */
  written?: NamedBytes[];
  bindings?: Binding[];
  diagnostics?: Diagnostic[];
  /** Why the job cannot be run. */
  refusal?: string;
}

/** The session's moves that the page has a button for, besides Run. */
export type Move = "step" | "stepInto" | "stepOver" | "stepOut" | "back" | "backContinue";

/** What the page has set, which holds for each job that it loads. */
export interface Wishes extends Interest {
  isFullSpeed: boolean;
  marks: [file: string, marks: Mark[]][];
}

/** While a program runs, each kind of news takes at most one part in so many of the time. */
const SHARE_OF_TIME = 10;

export class Runner {
  #bench: Bench | undefined;
  #wishes: Wishes = { isFullSpeed: false, marks: [], address: "", expressions: [] };
  /** When the status and the details may next be sent, while the program runs. */
  readonly #due = { status: 0, details: 0 };

  constructor(private readonly show: (news: News) => void) {}

  async load(job: Job): Promise<void> {
    const setup = await setUp(job);
    this.#bench?.pause();
    this.#bench = undefined;
    const nothing = { status: undefined, details: undefined, written: [], bindings: [] };
    try {
      const bench = (this.#bench = new Bench(setup, () => this.#report()));
      const bindings = bench.places.bind(this.#wishes.marks);
      this.show({ bindings, diagnostics: bench.warnings, refusal: undefined });
      this.#report();
    } catch (error) {
      const cause = error instanceof BlamedInput ? error.cause : error;
      const diagnostics = cause instanceof SourceError ? cause.diagnostics : [];
      const refusal = messageOf(cause instanceof SourceError ? cause : error);
      this.show({ ...nothing, diagnostics, refusal });
    }
  }

  /** The binary form of a program, or that converted to a target. */
  async build(job: Job, file: NamedBytes, target?: string): Promise<Uint8Array> {
    const setup = await setUp(job);
    const [{ adapter }, input] = [setup, inputOf(setup, file)];
    if (target === undefined && !input.isSource) return input.bytes;
    const result =
      target === undefined
        ? adapter.assemble?.(input, optionsFor(setup, "asm"))
        : adapter.convert?.([input], target, optionsFor(setup, "convert"));
    if (!result || !("bytes" in result)) throw new Error("This system builds no such file.");
    return result.bytes;
  }

  async disassemble(job: Job, file: NamedBytes): Promise<string> {
    const setup = await setUp(job);
    return disassemble(setup, inputOf(setup, file));
  }

  rolesOf(system: string, files: NamedBytes[]): Promise<Role[]> {
    return Promise.all(files.map((file) => roleOf(systemOf(system), file)));
  }

  wish(wishes: Wishes): void {
    const before = this.#wishes;
    this.#wishes = wishes;
    if (!this.#bench) return;
    this.show({ bindings: this.#bench.places.bind(wishes.marks) });
    if (wishes.isFullSpeed !== before.isFullSpeed && this.#bench.isMaking(this.#continue))
      this.run();
    this.#report();
  }

  run(): void {
    this.#begin(this.#continue);
  }

  move(name: Move): void {
    this.#begin(() => this.#loaded.session[name]());
  }

  seek(step: number): void {
    this.#begin(() => this.#loaded.session.seek(step));
  }

  pause(): void {
    this.#bench?.pause();
    this.#report();
  }

  /** Gives the guest a line, or with no text ends its input. */
  type(text?: string): void {
    this.#loaded.type(text);
    this.#report();
  }

  touch(control: string, value: number): void {
    this.#change((bench) => bench.run.live?.touch?.(control, value));
  }

  set(target: string, expression: string): void {
    this.#change((bench) => bench.session.set(target, expression));
  }

  select(frame: number, thread: number): void {
    this.#loaded.session.select(frame, thread);
    this.#report();
  }

  /** As much of the guest's output as is kept. */
  output(): Uint8Array {
    return this.#loaded.terminal.tail();
  }

  /** The page asks for each frame of a running program, so that none can queue up before it. */
  refresh(): void {
    for (const part of ["status", "details"] as const) {
      const started = performance.now();
      if (started < this.#due[part] || !this.#bench?.session.isMoving) continue;
      this.show(this.#newsOf(this.#bench, part));
      this.#due[part] = started + SHARE_OF_TIME * (performance.now() - started);
    }
  }

  get #loaded(): Bench {
    if (!this.#bench) throw new Error("No program is loaded.");
    return this.#bench;
  }

  readonly #continue = (): Promise<Pause> => {
    const { session, run } = this.#loaded;
    return session.continue(this.#wishes.isFullSpeed ? undefined : run.live);
  };

  #begin(move: () => Promise<Pause>): void {
    // The page may ask before it has heard that the program has a mistake.
    this.#bench?.begin(move);
    if (this.#bench?.session.isMoving) this.#report();
  }

  /** The page hears of the machine even if it refuses, so that a control goes back to where it was. */
  #change(work: (bench: Bench) => void): void {
    const bench = this.#loaded;
    try {
      bench.change(() => work(bench));
    } finally {
      this.#report();
    }
  }

  /** The status goes first, since the details of a large machine take longer. */
  #report(): void {
    const bench = this.#bench;
    if (!bench) return;
    this.show(this.#newsOf(bench, "status"));
    if (!bench.session.isMoving) this.show(this.#newsOf(bench, "details"));
  }

  #newsOf(bench: Bench, part: "status" | "details"): News {
    if (part === "status") return { status: bench.status() };
    return {
      details: detailsOf(bench.session, bench.places, this.#wishes),
      written: bench.files(),
    };
  }
}
