import { countOf } from "@vm/asm";
import { crc32, seededRandom, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, integerOption, OptionError } from "@vm/machine";
import type { CodeLocation, Scalar, SnapshotIdentity, Stop } from "@vm/machine";
import { Formatter } from "../assembler/format.js";
import { decodeLocated } from "../codec/decode.js";
import { encode } from "../codec/encode.js";
import { DEFAULT_LIMITS, type Limits } from "../limits.js";
import type { Program } from "../model.js";
import { Action } from "./actions.js";
import type {
  FactRecord,
  MachineOptions,
  MeldHost,
  MeldMachine,
  MeldState,
  Query,
  Value,
} from "./contract.js";
import { createNode } from "./derive.js";
import { linesOf, sortedNodes } from "./dump.js";
import { forHost, inject, search } from "./embedding.js";
import { Trap } from "./faults.js";
import { interpret, type Progress } from "./interpret.js";
import { link, type Operation } from "./link.js";
import { showCell } from "./show.js";
import { readState, writeState } from "./snapshot.js";
import { IDLE, State } from "./state.js";

const SNAPSHOT_VERSION = 1;
/** The most that each limit can be raised to. V8's maps hold 2^24 entries, and its strings 2^29. */
const CEILINGS: Limits = {
  maxFacts: 2 ** 31,
  maxCells: 2 ** 40,
  maxValueSize: 2 ** 24,
  maxNodes: 2 ** 24,
  maxStack: 2 ** 26,
};

/** Loads a bytecode file or its model. Throws an `OptionError` for options that it cannot run with. */
export function createMachine(
  program: Uint8Array | Program,
  host: MeldHost = {},
  options: MachineOptions = {},
): MeldMachine {
  return new Meld("predicates" in program ? encode(program) : program, host, options);
}

function limitsOf(options: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    limits[name] = integerOption(name, options[name] ?? limits[name], 1, CEILINGS[name]);
  }
  return limits;
}

class Meld extends BaseMachine implements MeldMachine {
  #state: State;
  readonly #fingerprint: number;
  readonly #lines: ReadonlyMap<number, number>;
  #formatter: Formatter | undefined;
  #byAddress: Map<number, Operation> | undefined;
  #isRunning = false;

  constructor(bytes: Uint8Array, host: MeldHost, options: MachineOptions) {
    super(host);
    const {
      args = [],
      seed = 0,
      timeLimit = Infinity,
      lines = new Map<number, number>(),
    } = options;
    const located = decodeLocated(bytes);
    const { argumentCount, nodes, priority } = located.program;
    if (priority === "data") throw new OptionError("this is a data file, which is no program");
    if (args.length < argumentCount) {
      throw new OptionError(
        `the program needs ${countOf(argumentCount, "argument")}, but is given ${args.length}`,
      );
    }
    const state = new State(link(located, args), host, limitsOf(options), Infinity);
    state.randomState = seededRandom(integerOption("seed", seed, 0, 2 ** 32 - 1))() * 2 ** 32;
    this.#state = state;
    this.timeLimit = timeLimit;
    this.#lines = lines;
    this.#fingerprint =
      (crc32(bytes) ^ crc32(new TextEncoder().encode(JSON.stringify(args)))) >>> 0;
    forHost(() => {
      for (const id of Uint32Array.from(nodes, (node) => node.id).sort()) createNode(state, id);
    });
  }

  get pc(): number {
    const { next, image } = this.#state;
    return next === IDLE ? IDLE : image.operations[next].address;
  }

  get time(): number {
    return Math.min(this.#state.time, this.#state.timeLimit);
  }

  get timeLimit(): number {
    return this.#state.timeLimit;
  }

  set timeLimit(limit: number) {
    this.#state.timeLimit =
      limit === Infinity ? limit : integerOption("timeLimit", limit, 0, Number.MAX_SAFE_INTEGER);
  }

  /** The base class would keep a halt for ever, so it is told that the machine waits for input. */
  override run(budget?: number): Stop {
    if (this.#isRunning) throw new TypeError("a machine cannot be run from inside its own host");
    this.#isRunning = true;
    try {
      // New facts are scheduled first, so that a breakpoint or a trace sees their first instruction.
      super.run(0);
      const stop = super.run(budget);
      return stop.status === "waiting" && stop.reason === "input" ? { status: "halted" } : stop;
    } finally {
      this.#isRunning = false;
    }
  }

  nodes(): number[] {
    return sortedNodes(this.#state).map(({ id }) => id);
  }

  addNode(): number {
    return forHost(() => createNode(this.#state).id);
  }

  addFact(node: number, predicate: string, fields: readonly Value[] = []): void {
    forHost(() => inject(this.#state, node, predicate, fields, 1));
  }

  retractFact(node: number, predicate: string, fields: readonly Value[] = []): void {
    forHost(() => inject(this.#state, node, predicate, fields, -1));
  }

  query(predicate: string, query: Query = {}): FactRecord[] {
    return forHost(() => search(this.#state, predicate, query));
  }

  dump(): string {
    return Array.from(this.dumpLines(), (line) => `${line}\n`).join("");
  }

  *dumpLines(): Generator<string> {
    for (const node of sortedNodes(this.#state)) {
      yield String(node.id);
      yield* linesOf(this.#state, node);
    }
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
    return { text, scope: scope.name, line: this.#lines.get(pc), next };
  }

  override labels(): ReadonlyMap<string, number> {
    const { scopes, operations } = this.#state.image;
    return new Map(scopes.map(({ name, entry }) => [name, operations[entry].address]));
  }

  override lines(): ReadonlyMap<number, number> {
    return this.#lines;
  }

  protected execute(budget: number): Stop | undefined {
    const state = this.#state;
    const progress: Progress = { steps: 0, last: undefined };
    try {
      interpret(state, budget, progress);
    } catch (error) {
      if (error instanceof Trap) return this.#fault(error, progress.last);
      throw error;
    } finally {
      this.steps += progress.steps;
    }
    if (state.time > state.timeLimit) return { status: "waiting", reason: "time" };
    if (state.next !== IDLE) return undefined;
    return { status: "waiting", reason: state.delayed.size > 0 ? "time" : "input" };
  }

  protected identity(): SnapshotIdentity {
    return { system: "meld", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader): () => void {
    const state = readState(reader, this.#state);
    return () => (this.#state = state);
  }

  #fault({ code, message }: Trap, operation: Operation | undefined): Stop {
    const state = this.#state;
    state.next = operation?.index ?? IDLE;
    const node = state.node ? `, at node @${state.node.id}` : "";
    const place = operation
      ? `, in ${operation.scope.name} at 0x${operation.address.toString(16)}`
      : "";
    return { status: "fault", fault: { code, pc: this.pc, message: message + node + place } };
  }
}
