import { countOf } from "@vm/asm";
import { crc32, seededRandom, type Reader, type Writer } from "@vm/binary";
import { BaseClockedMachine, checkArguments, GuestError, integerOption } from "@vm/machine";
import { openProgram, OptionError, readScript } from "@vm/machine";
import type { Call, CodeLocation, OptionName, RegisterCell, Runnable, Scalar } from "@vm/machine";
import type { SnapshotIdentity, Stop, Timed } from "@vm/machine";
import { Formatter } from "../assembler/format.js";
import { decodeLocated } from "../codec/decode.js";
import { encode } from "../codec/encode.js";
import { Schedule } from "../compiler/schedule.js";
import { renameOptions } from "../deprecated.js";
import { DEFAULT_LIMITS, type Limits } from "../limits.js";
import type { Program } from "../model.js";
import { Action } from "./actions.js";
import type {
  FactRecord,
  MachineOptions,
  MeldHost,
  MeldInput,
  MeldMachine,
  MeldState,
  Query,
  Value,
} from "./contract.js";
import { createNode } from "./derive.js";
import { linesOf, sectionsOf, sortedNodes } from "./dump.js";
import { forHost, prepare, search, type Delivery } from "./embedding.js";
import type { Progress } from "./interpret.js";
import { link, type Operation } from "./link.js";
import { Outside } from "./outside.js";
import { addressOfNext, registersOf } from "./registers.js";
import { showCell } from "./show.js";
import { readState, SNAPSHOT_VERSION, writeState } from "./snapshot.js";
import { IDLE, State } from "./state.js";

const MAX_TIME = Number.MAX_SAFE_INTEGER;
/** The most that each limit can be raised to. V8's maps hold 2^24 entries, and its strings 2^29. */
const CEILINGS: Limits = {
  maxFacts: 2 ** 31,
  maxCells: 2 ** 40,
  maxValueSize: 2 ** 24,
  maxNodes: 2 ** 24,
  maxStack: 2 ** 26,
};

/** Loads a program. Throws an `OptionError` for options that it cannot run with. */
export function createMachine(
  input: Runnable<Program>,
  host: MeldHost = {},
  given: MachineOptions = {},
): MeldMachine {
  const options = renameOptions(given);
  const limits = Object.keys(CEILINGS) as OptionName[];
  checkArguments(host, options, {
    options: ["args", "seed", "engine", "script", "timeLimit", "sourceMap", ...limits],
    host: ["externals", "action"],
  });
  const { program, sourceMap } = openProgram(input, "predicates");
  const bytes = "predicates" in program ? encode(program) : program;
  return new Meld(bytes, host, { ...options, sourceMap: options.sourceMap ?? sourceMap });
}

function limitsOf(options: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    limits[name] = integerOption(name, options[name] ?? limits[name], 1, CEILINGS[name]);
  }
  return limits;
}

class Meld extends BaseClockedMachine<MeldInput> implements MeldMachine {
  protected override readonly stopsAtBreakpoints = true;
  #state: State;
  readonly #schedule: Schedule;
  readonly #script: Timed<{ deliver: Delivery }>[];
  readonly #fingerprint: number;
  #formatter: Formatter | undefined;
  #byAddress: Map<number, Operation> | undefined;

  constructor(bytes: Uint8Array, host: MeldHost, options: MachineOptions) {
    super(host, options, MAX_TIME);
    const { args = [], seed = 0, script = [] } = options;
    const located = decodeLocated(bytes);
    const { argumentCount, nodes, priority } = located.program;
    if (priority === "data") throw new OptionError("this is a data file, which is no program");
    if (args.length < argumentCount) {
      throw new OptionError(
        `the program needs ${countOf(argumentCount, "argument")}, but is given ${args.length}`,
      );
    }
    const state = new State(link(located, args), new Outside(host, this.port), limitsOf(options));
    state.randomState = seededRandom(integerOption("seed", seed, 0, 2 ** 32 - 1))() * 2 ** 32;
    this.#state = state;
    this.#schedule = new Schedule(state, options.engine);
    this.#script = readScript(script, MAX_TIME, (input) => ({ deliver: prepare(state, input) }));
    const settings = JSON.stringify(script.length > 0 ? [args, script] : args);
    this.#fingerprint = (crc32(bytes) ^ crc32(new TextEncoder().encode(settings))) >>> 0;
    forHost(() => {
      for (const id of Uint32Array.from(nodes, (node) => node.id).sort()) createNode(state, id);
    });
  }

  get pc(): number {
    return addressOfNext(this.#state);
  }

  get compiledSteps(): number {
    return this.#schedule.compiledSteps;
  }

  get time(): number {
    return Math.min(this.#state.time, this.timeLimit);
  }

  /** The base class would keep a halt for ever, so it is told that the machine waits for input. */
  override runUntil(time: number, budget?: number): Stop {
    const stop = super.runUntil(time, budget);
    if (stop.status !== "waiting" || stop.reason !== "input") return stop;
    // The time that was asked for passes even with nothing to do, so that the next input comes then.
    const end = Math.min(time, this.timeLimit);
    if (time < Infinity && end > this.#state.time)
      this.change(end, (to) => (this.#state.time = to));
    return { status: "halted" };
  }

  nodes(): number[] {
    return sortedNodes(this.#state).map(({ id }) => id);
  }

  addNode(): number {
    return this.change(undefined, () => forHost(() => createNode(this.#state).id));
  }

  addFact(node: number, predicate: string, fields?: readonly Value[]): void {
    this.apply({ type: "fact", node, predicate, fields });
  }

  retractFact(node: number, predicate: string, fields?: readonly Value[]): void {
    this.apply({ type: "retract", node, predicate, fields });
  }

  query(predicate: string, query: Query = {}): FactRecord[] {
    return forHost(() => search(this.#state, predicate, query));
  }

  dump(): string {
    return Array.from(sectionsOf(this.#state), (lines) => `${lines.join("\n")}\n`).join("");
  }

  *dumpLines(): Generator<string> {
    for (const lines of sectionsOf(this.#state)) yield* lines;
  }

  registers(): Record<string, Scalar> {
    return Object.fromEntries(
      this.#state.registers.map((cell, index) => [`r${index}`, showCell(cell)]),
    );
  }

  state(): MeldState {
    const state = this.#state;
    return {
      time: this.time,
      running: state.node?.id ?? null,
      queue: state.queue.toArray().map(({ id }) => id),
      delayed: state.delayed.size,
      nodes: sortedNodes(state).map((node) => ({ id: node.id, facts: linesOf(state, node) })),
    };
  }

  locate(pc: number): CodeLocation | undefined {
    const { operations, program } = this.#state.image;
    this.#byAddress ??= new Map(
      operations
        .filter(({ action }) => action !== Action.End)
        .map((known) => [known.address, known]),
    );
    const operation = this.#byAddress.get(pc);
    if (!operation) return undefined;
    const { instruction, scope, index } = operation;
    const label = (target: number): string =>
      `0x${operations[scope.entry + target].address.toString(16)}`;
    const text = (this.#formatter ??= new Formatter(program)).instruction(instruction, label);
    const following = operations[index + 1];
    const next = following.action === Action.End ? undefined : following.address;
    return { text, scope: scope.name, line: this.lines().get(pc), next };
  }

  override labels(): ReadonlyMap<string, number> {
    const { scopes, operations } = this.#state.image;
    return new Map(scopes.map(({ name, entry }) => [name, operations[entry].address]));
  }

  protected override callsOf(): Call[] {
    const { calls, image } = this.#state;
    const sites = calls.map((index) => image.operations[index].address);
    return [this.pc, ...sites.reverse()].map((pc) => ({ pc }));
  }

  protected override depthOf(): number {
    return this.#state.calls.length + 1;
  }

  protected override registersOf(): RegisterCell[] {
    return registersOf(this.#state);
  }

  protected sense(input: MeldInput): void {
    forHost(() => prepare(this.#state, input)(this.#state));
  }

  protected execute(budget: number): Stop | undefined {
    const state = this.#state;
    const end = this.steps + budget;
    const breakpoints = this.breakpointsWithin(budget);
    for (;;) {
      const input = this.#script.at(state.played);
      state.timeLimit = Math.min(this.horizon, input?.time ?? Infinity);
      const fault = this.#runCode(end - this.steps, breakpoints);
      if (fault) return fault;
      const isOutOfTime = state.time > state.timeLimit;
      if (!isOutOfTime && state.next !== IDLE) return undefined;
      if (!input && !isOutOfTime && state.delayed.size === 0)
        return { status: "waiting", reason: "input" };

      state.time = Math.max(state.time, state.timeLimit);
      if (!input || input.time > this.horizon) return { status: "waiting", reason: "time" };
      const refusal = this.#play(input.time);
      if (refusal) return refusal;
    }
  }

  protected override describeFault({ message }: GuestError, pc: number): string {
    const { node } = this.#state;
    const scope = this.locate(pc)?.scope;
    const place = scope === undefined ? "" : `, in ${scope} at 0x${pc.toString(16)}`;
    return `${message}${node ? `, at node @${node.id}` : ""}${place}`;
  }

  protected identity(): SnapshotIdentity {
    return { system: "meld", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader, version: number): () => void {
    const state = readState(reader, version, this.#state);
    return () => (this.#state = state);
  }

  /** Returns a stop only for a fault. */
  #runCode(budget: number, breakpoints: ReadonlySet<number>): Stop | undefined {
    const state = this.#state;
    const progress: Progress = { steps: 0, last: undefined };
    state.mustYield = this.port.shouldYield;
    try {
      this.#schedule.run(state, budget, breakpoints, progress);
      return undefined;
    } catch (error) {
      state.next = progress.last?.index ?? IDLE;
      // A call whose answer is refused has not run, and is made again by the next run.
      if (!(error instanceof GuestError)) progress.steps--;
      return this.faultAt(this.pc, error);
    } finally {
      this.steps += progress.steps;
    }
  }

  /** Delivers all the script's inputs of one time. One that finds no node or no room is a fault. */
  #play(time: number): Stop | undefined {
    const state = this.#state;
    try {
      while (this.#script.at(state.played)?.time === time)
        this.#script[state.played++].deliver(state);
      return undefined;
    } catch (error) {
      return this.faultAt(this.pc, error);
    }
  }
}
