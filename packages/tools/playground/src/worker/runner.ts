import { SourceError, type Diagnostic } from "@vm/asm";
import {
  BlamedInput,
  findSystem,
  type Adapter,
  type Input,
  type Options,
  type Run,
  type Scene,
  type System,
} from "@vm/catalog";
import { Timeline, type Stop } from "@vm/machine";
import { messageOf } from "../parts/format.js";
import { optionsOf, type Project } from "../run/project.js";

/** The machine as it is now. */
export interface Frame {
  /** `budget` means paused. */
  status: Stop["status"] | "running";
  message: string;
  steps: number;
  next?: { text: string; line?: number };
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

/** A run returns to the worker's messages this often, in milliseconds. */
const SLICE_TIME = 25;
const FRAMES_PER_MARK = 40;
const MAX_PACED_STEPS = 1_000_000;
const MAX_OUTPUT = 50_000;
const MAX_REGISTERS = 120;
const MEMORY_BYTES = 64;

/** One program, from its start to wherever the user has taken it. */
interface Session {
  run: Run;
  timeline: Timeline;
  stop: Stop;
  output: string;
  input: number[];
  hasInputEnded: boolean;
  isFinished: boolean;
}

export class Runner {
  #session: Session | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #lines: number[] = [];
  #address = 0;
  #isPaced = true;
  #wasRunning = false;

  constructor(private readonly show: (frame: Frame | undefined) => void) {}

  async load(project: Project): Promise<Loaded> {
    const [adapter, inputs, system] = await open(project);
    this.#halt();
    this.#session = undefined;
    try {
      const session = start(
        adapter,
        inputs,
        project.args.split(/\s+/).filter(Boolean),
        optionsOf(system, project),
      );
      this.#session = session;
      this.setBreakpoints(this.#lines);
      return { diagnostics: session.run.warnings ?? [] };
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

  /** A line stops at its first instruction, each time that one follows another line's. */
  setBreakpoints(lines: number[]): void {
    this.#lines = lines;
    const machine = this.#session?.run.machine;
    machine?.breakpoints.clear();
    let previous: number | undefined;
    for (const [address, line] of [...(machine?.lines() ?? [])].sort(([a], [b]) => a - b)) {
      if (line !== previous && lines.includes(line)) machine?.breakpoints.add(address);
      previous = line;
    }
  }

  setPaced(isPaced: boolean): void {
    this.#isPaced = isPaced;
  }

  watch(address: number): void {
    this.#address = address;
    this.#report();
  }

  run(): void {
    const session = this.#session;
    if (!session || this.#timer !== undefined) return;
    let budget = 1000;
    let frames = 0;
    const slice = (): void => {
      const started = performance.now();
      const pace = this.#isPaced ? session.run.live : undefined;
      const { steps } = session.run.machine;
      let stop = pace?.advance(MAX_PACED_STEPS) ?? session.timeline.forward(budget);
      // The breakpoint that a run starts on does not stop it.
      if (frames === 0 && stop.status === "breakpoint" && session.run.machine.steps === steps)
        stop = { status: "budget" };
      if (++frames % FRAMES_PER_MARK === 0 && pace) session.timeline.mark();
      const elapsed = performance.now() - started;
      budget = Math.ceil(budget * Math.max(0.25, Math.min(4, SLICE_TIME / elapsed)));
      this.#timer =
        stop.status === "budget"
          ? setTimeout(slice, pace ? pace.interval - elapsed : 0)
          : undefined;
      this.#wasRunning = true;
      this.#settle(session, stop);
    };
    slice();
  }

  pause(): void {
    this.#halt();
    this.#report();
  }

  step(): void {
    this.#halt();
    if (this.#session) this.#settle(this.#session, this.#session.timeline.forward(1));
  }

  back(): void {
    this.#halt();
    this.#session?.timeline.back(1);
    if (this.#session) this.#settle(this.#session, { status: "budget" });
  }

  /** Gives the guest a line, or with no text ends its input. */
  type(text?: string): void {
    const session = this.#session;
    if (!session) return;
    if (text === undefined) session.hasInputEnded = true;
    else session.input.push(...new TextEncoder().encode(`${text}\n`));
    if (session.stop.status === "waiting" && this.#wasRunning) this.run();
  }

  touch(control: string, value: number): void {
    this.#session?.run.live?.touch?.(control, value);
    this.#session?.timeline.mark();
    this.#report();
  }

  #halt(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#wasRunning = false;
  }

  #settle(session: Session, stop: Stop): void {
    const { run } = session;
    session.stop = stop;
    // Where there is a scene, the ending would only draw it again in characters.
    if ((stop.status === "halted" || stop.status === "fault") && !session.isFinished && !run.live) {
      session.isFinished = true;
      for (const remark of run.finish?.(stop) ?? []) session.output += `${remark}\n`;
    }
    this.#report();
  }

  #report(): void {
    if (!this.#session) return this.show(undefined);
    const { run, stop, output } = this.#session;
    const { machine } = run;
    const isRunning = this.#timer !== undefined;
    const registers = Object.entries(machine.registers()).slice(0, MAX_REGISTERS);
    this.show({
      status: isRunning ? "running" : stop.status,
      message: isRunning ? "Running" : describe(stop, machine.steps),
      steps: machine.steps,
      next:
        isRunning || stop.status === "halted"
          ? undefined
          : machine.locate(stop.status === "fault" ? stop.fault.pc : machine.pc),
      registers: registers.map(([name, value]) => [name, String(value).slice(0, 200)]),
      memory: {
        address: this.#address,
        unitSize: machine.unitSize,
        bytes: machine.readMemory(this.#address, MEMORY_BYTES),
      },
      scene: run.live?.scene(),
      output: output.slice(-MAX_OUTPUT),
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

function start(adapter: Adapter, inputs: Input[], args: string[], options: Options): Session {
  const decoder = new TextDecoder();
  const streams = { output: "", input: [] as number[], hasInputEnded: false };
  let run: Run | undefined;
  const timeline = new Timeline(
    (host) => {
      run = adapter.start?.(inputs, host, { args, options });
      if (!run) throw new Error("This system has no machine.");
      return run.machine;
    },
    {
      read: (length) =>
        streams.input.length > 0 || streams.hasInputEnded
          ? Uint8Array.from(streams.input.splice(0, length))
          : undefined,
      write(bytes) {
        streams.output += decoder.decode(bytes, { stream: true });
        if (streams.output.length > 2 * MAX_OUTPUT)
          streams.output = streams.output.slice(-MAX_OUTPUT);
      },
    },
  );
  return Object.assign(streams, {
    run: run as Run,
    timeline,
    stop: { status: "budget" } as const,
    isFinished: false,
  });
}

function describe(stop: Stop, steps: number): string {
  switch (stop.status) {
    case "budget":
      return steps === 0 ? "Ready" : "Paused";
    case "breakpoint":
      return "At a breakpoint";
    case "halted":
      return stop.exitCode ? `Finished with code ${stop.exitCode}` : "Finished";
    case "waiting":
      return stop.reason === "input" ? "Waiting for input" : "The time is up";
    case "fault":
      return `Fault: ${stop.fault.message}`;
  }
}
