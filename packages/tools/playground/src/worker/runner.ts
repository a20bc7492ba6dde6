import { SourceError, type Diagnostic } from "@vm/asm";
import {
  BlamedInput,
  findSystem,
  type Adapter,
  type Input,
  type Run,
  type RunSettings,
  type Scene,
  type System,
} from "@vm/catalog";
import { DebugError, Session, Timeline, type Pause } from "@vm/debug";
import type { CodeLocation, Host, Stop } from "@vm/machine";
import { messageOf } from "../parts/format.js";
import { optionsOf, type Project } from "../run/project.js";

/** The machine as it is now. */
export interface Frame {
  /** `budget` means paused. */
  status: Stop["status"] | "running";
  message: string;
  steps: number;
  next?: CodeLocation;
  /** Whether the running function has a caller to step out to. */
  isInCall: boolean;
  registers: [name: string, value: string][];
  memory: { address: number; unitSize: number; bytes: Uint8Array };
  scene?: Scene;
  /** The end of all that the guest has written. */
  output: string;
}

export interface Loaded {
  diagnostics: Diagnostic[];
  problem?: string;
}

/** The session's moves that the page has a button for, besides Run. */
export type Move = "step" | "stepOver" | "stepOut" | "back" | "backContinue";

const MAX_OUTPUT = 50_000;
const MAX_REGISTERS = 120;
const MEMORY_BYTES = 64;

/** What the guest has written, and what the user has typed for it. */
interface Streams {
  output: string;
  input: number[];
  hasInputEnded: boolean;
}

/** One program, from its start to wherever the user has taken it. */
interface Bench {
  run: Run;
  session: Session;
  streams: Streams;
  pause: Pause;
  /** The move that is under way, or that has stopped to wait for input. */
  move?: () => Promise<Pause>;
  isFinished: boolean;
}

export class Runner {
  #bench: Bench | undefined;
  /** The lines with a breakpoint, in the file that the editor shows. */
  #marked: { file?: string; lines: number[] } = { lines: [] };
  #address = 0;
  #isPaced = true;

  constructor(private readonly show: (frame: Frame | undefined) => void) {}

  async load(project: Project): Promise<Loaded> {
    const [adapter, inputs, system] = await open(project);
    this.#bench?.session.interrupt();
    this.#bench = undefined;
    try {
      const args = project.args.split(/\s+/).filter(Boolean);
      const settings = { args, options: optionsOf(system, project) };
      this.#bench = start(adapter, inputs, settings, () => this.#report());
      this.setBreakpoints(this.#marked.lines, this.#marked.file);
      return { diagnostics: this.#bench.run.warnings ?? [] };
    } catch (error) {
      const cause = error instanceof BlamedInput ? error.cause : error;
      return {
        diagnostics: cause instanceof SourceError ? cause.diagnostics : [],
        problem: messageOf(cause),
      };
    } finally {
      this.#report();
    }
  }

  /** The binary file of one source, or that converted to a target. */
  async build(project: Project, index: number, target?: string): Promise<Uint8Array> {
    const [adapter, inputs] = await open(project);
    const result =
      target === undefined
        ? adapter.assemble?.(inputs[index], {})
        : adapter.convert?.([inputs[index]], target, {});
    if (!result || !("bytes" in result)) throw new Error("This system builds no such file.");
    return result.bytes;
  }

  setBreakpoints(lines: number[], file?: string): void {
    this.#marked = { lines, file };
    const breakpoints = this.#bench?.session.breakpoints;
    breakpoints?.clear();
    for (const line of lines) {
      try {
        breakpoints?.add({ line, file });
      } catch (error) {
        // A mark after the last instruction stays in the editor, where code may yet be typed.
        if (!(error instanceof DebugError)) throw error;
      }
    }
  }

  setPaced(isPaced: boolean): void {
    this.#isPaced = isPaced;
    if (this.#bench?.session.isMoving) this.run();
  }

  watch(address: number): void {
    this.#address = address;
    this.#report();
  }

  run(): void {
    this.#begin(({ session, run }) => session.continue(this.#isPaced ? run.live : undefined));
  }

  move(name: Move): void {
    this.#begin(({ session }) => session[name]());
  }

  pause(): void {
    if (!this.#bench) return;
    this.#bench.session.interrupt();
    this.#bench.move = undefined;
    this.#settle(this.#bench, { reason: "interrupted" });
  }

  /** Gives the guest a line, or with no text ends its input. */
  type(text?: string): void {
    if (!this.#bench) return;
    const { streams, session, move } = this.#bench;
    if (text === undefined) streams.hasInputEnded = true;
    else for (const byte of new TextEncoder().encode(`${text}\n`)) streams.input.push(byte);
    if (move && !session.isMoving) this.#begin(move);
  }

  touch(control: string, value: number): void {
    this.#bench?.run.live?.touch?.(control, value);
    this.#report();
  }

  /** It does not wait for the move, since the request to pause has to get through. */
  #begin(start: (bench: Bench) => Promise<Pause>): void {
    const bench = this.#bench;
    if (!bench) return;
    bench.move = () => start(bench);
    bench.move().then(
      (pause) => pause.reason === "interrupted" || this.#settle(bench, pause),
      (error: unknown) => {
        bench.streams.output += `${messageOf(error)}\n`;
        this.#settle(bench, { reason: "interrupted" });
      },
    );
  }

  #settle(bench: Bench, pause: Pause): void {
    const { run, streams } = bench;
    const stop = pause.reason === "stopped" ? pause.stop : undefined;
    bench.pause = pause;
    if (stop?.status !== "waiting") bench.move = undefined;
    // Where there is a scene, the ending would only draw it again in characters.
    if (stop && stop.status !== "waiting" && !bench.isFinished && !run.live) {
      bench.isFinished = true;
      for (const remark of run.finish?.(stop) ?? []) streams.output += `${remark}\n`;
    }
    this.#report();
  }

  #report(): void {
    if (!this.#bench) return this.show(undefined);
    const { run, session, pause, streams } = this.#bench;
    const { machine } = run;
    const isRunning = session.isMoving;
    const stop = pause.reason === "stopped" ? pause.stop : undefined;
    const registers = Object.entries(machine.registers()).slice(0, MAX_REGISTERS);
    this.show({
      status: isRunning ? "running" : (stop?.status ?? "budget"),
      message: isRunning ? "Running" : describe(pause, machine.steps),
      steps: machine.steps,
      next:
        isRunning || stop?.status === "halted"
          ? undefined
          : machine.locate(stop?.status === "fault" ? stop.fault.pc : machine.pc),
      isInCall: !isRunning && machine.depth() > 1,
      registers: registers.map(([name, value]) => [name, String(value).slice(0, 200)]),
      memory: {
        address: this.#address,
        unitSize: machine.unitSize,
        bytes: machine.readMemory(this.#address, MEMORY_BYTES),
      },
      scene: run.live?.scene(),
      output: streams.output.slice(-MAX_OUTPUT),
    });
  }
}

async function open({ system: id, files }: Project): Promise<[Adapter, Input[], System]> {
  const system = findSystem(id);
  if (!system) throw new Error(`There is no system ${id}.`);
  const inputs = files.map(({ name, text }) => ({
    name,
    bytes: new TextEncoder().encode(text),
    isSource: true,
  }));
  return [await system.load(), inputs, system];
}

function start(
  adapter: Adapter,
  inputs: Input[],
  settings: RunSettings,
  onProgress: () => void,
): Bench {
  const streams: Streams = { output: "", input: [], hasInputEnded: false };
  let run: Run | undefined;
  const timeline = new Timeline((host) => {
    run = adapter.start?.(inputs, host, settings);
    if (!run) throw new Error("This system has no machine.");
    return run.machine;
  }, hostOver(streams));
  const session = new Session(timeline, { onProgress });
  return { run: run as Run, session, streams, pause: { reason: "step" }, isFinished: false };
}

function hostOver(streams: Streams): Host {
  const decoder = new TextDecoder();
  return {
    read: (length) =>
      streams.input.length > 0 || streams.hasInputEnded
        ? Uint8Array.from(streams.input.splice(0, length))
        : undefined,
    write(bytes) {
      streams.output += decoder.decode(bytes, { stream: true });
      if (streams.output.length > 2 * MAX_OUTPUT)
        streams.output = streams.output.slice(-MAX_OUTPUT);
    },
  };
}

function describe(pause: Pause, steps: number): string {
  if (pause.reason === "breakpoint") return "At a breakpoint";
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
