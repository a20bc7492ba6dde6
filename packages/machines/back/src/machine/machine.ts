import { countOf } from "@vm/asm";
import { bisect, crc32, equalBytes, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, checkArguments, GuestError, integerOption, openProgram } from "@vm/machine";
import type {
  Call,
  Cell,
  CodeLocation,
  Engine,
  Host,
  Machine,
  RegisterCell,
  Runnable,
} from "@vm/machine";
import type { Scalar, SnapshotIdentity, Stop, Thread as ThreadView } from "@vm/machine";
import type { BackAssembly, BackSourceMap } from "../assemble.js";
import { decode, encode, type Program } from "../codec.js";
import { Schedule } from "../compiler/schedule.js";
import { formatInstruction, nameOf } from "../disassemble.js";
import { Cells, UNBOUND } from "./cells.js";
import { link, type Code } from "./code.js";
import { Heap } from "./heap.js";
import { Post } from "./post.js";
import { runQuickly } from "./quick.js";
import { Scheduler } from "./scheduler.js";
import type { Shared } from "./shared.js";
import { fitsThread, restoreThread, saveThread, STATE } from "./state.js";
import { Thread } from "./thread.js";
import { registersOf, variablesOf } from "./views.js";
import { Words } from "./words.js";

/** How a machine starts. */
export interface MachineOptions {
  /** Shuffles the threads' turns, the same way for the same seed. Default: in order, 1,000 steps each. */
  seed?: number;
  /** The cells of all stacks, shared equally between the threads. Default: 4,194,304. */
  maxStack?: number;
  /** How many messages may wait in all. Default: 1,000,000. */
  maxMessages?: number;
  /** The bytes that `alloc` may hold, with 256 more for each block. Default: 64 MiB. */
  maxMemory?: number;
  /** Default: the interpreter, and WebAssembly for loops once the program has run for long enough. */
  engine?: Engine;
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: BackSourceMap;
}

/** A Back program in a virtual machine. {@link createMachine} returns one. */
export interface BackMachine extends Machine {
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
}

const SHOWN_THREADS = 10;

/** Starts every thread of a program. Throws a `DecodeError` for bytes that are no bytecode. */
export function createMachine(
  input: Runnable<Program>,
  host: Host = {},
  options: MachineOptions = {},
): BackMachine {
  checkArguments(host, options, {
    options: ["seed", "maxStack", "maxMessages", "maxMemory", "engine", "sourceMap"],
  });
  const { program, sourceMap } = openProgram(input, "threads");
  const settings = { ...options, sourceMap: options.sourceMap ?? sourceMap };
  if ("threads" in program) return new Runner(program, textOf(program), host, settings);
  // A large program takes long to decode, and an assembly has the model already.
  const { model } = input as Partial<BackAssembly>;
  const isCurrent = model !== undefined && equalBytes(textOf(model), program);
  const decoded = isCurrent ? model : decode(program);
  return new Runner(decoded, isCurrent ? program : textOf(decoded), host, settings);
}

/** The bytecode with its usual spacing. */
function textOf({ threads }: Program): Uint8Array {
  return encode({ threads });
}

class Runner extends BaseMachine implements BackMachine {
  override readonly wordSize = 8;
  compiledSteps = 0;
  readonly #code: Code;
  readonly #threads: Thread[];
  readonly #variables: Cells;
  readonly #variableNames: string[];
  readonly #heap: Heap;
  readonly #scheduler: Scheduler;
  readonly #shared: Shared;
  readonly #words: Words;
  readonly #schedule: Schedule;
  readonly #fingerprint: number;

  constructor(program: Program, text: Uint8Array, host: Host, options: MachineOptions) {
    super(host, options.sourceMap);
    const { seed, maxStack = 2 ** 22, maxMessages = 1_000_000, maxMemory = 2 ** 26 } = options;
    const { threads } = program;
    if (seed !== undefined) integerOption("seed", seed, 0, 2 ** 32 - 1);
    this.#fingerprint = crc32(text, (seed ?? -1) + 1);
    const messageLimit = integerOption("maxMessages", maxMessages, 0, 2 ** 24);
    this.#heap = new Heap(integerOption("maxMemory", maxMemory, 0, 2 ** 31));
    this.#code = link(program);
    const { starts, variables } = this.#code;
    const limit = Math.ceil(integerOption("maxStack", maxStack, 1, 2 ** 24) / threads.length);
    this.#threads = threads.map(
      ({ name }, id) => new Thread(id, name, starts[id], starts[id + 1], limit),
    );
    this.#variables = new Cells(variables.length);
    this.#variables.values.fill(UNBOUND);
    const names = options.sourceMap?.variables;
    this.#variableNames = variables.map((code) => names?.get(code) ?? nameOf(code));
    this.#scheduler = new Scheduler(this.#threads, this.#code.ops, seed);
    const post = new Post(this.#scheduler, messageLimit);
    this.#shared = { code: this.#code, variables: this.#variables, heap: this.#heap, post };
    this.#words = new Words(this.#shared, this.port);
    this.#schedule = new Schedule(this.#shared, this.#scheduler, options.engine);
  }

  /** The running thread, or after a deadlock the first that waits. */
  get #shown(): Thread | undefined {
    return this.#scheduler.current ?? this.#threads.find(({ pc, end }) => pc < end);
  }

  get pc(): number {
    return this.#shown?.pc ?? this.#code.ops.length;
  }

  override get currentThread(): number {
    return this.#shown?.id ?? Math.max(0, this.#threads.length - 1);
  }

  override threads(): ThreadView[] {
    return this.#threads.map((thread) => ({
      id: thread.id,
      name: thread.name,
      status: this.#scheduler.statusOf(thread),
    }));
  }

  registers(): Record<string, Scalar> {
    const bound = this.#code.variables.map(
      (code, slot) => [nameOf(code), this.#variables.get(slot)] as const,
    );
    return Object.fromEntries(bound.filter(([, value]) => value !== UNBOUND).reverse());
  }

  state(): Record<string, unknown> {
    const threads = this.#threads.map((thread) => ({
      name: thread.name,
      status: this.#scheduler.statusOf(thread),
      stack: thread.stack.list(),
      messages: thread.mailbox.list(),
    }));
    return { threads };
  }

  locate(pc: number): CodeLocation | undefined {
    const thread = this.#threadAt(pc);
    if (!thread || !(pc in this.#code.ops)) return undefined;
    const text = formatInstruction(this.#code.instructions[pc]);
    return {
      text,
      scope: thread.name,
      line: this.lines().get(pc),
      next: pc + 1 < thread.end ? pc + 1 : undefined,
    };
  }

  protected override memoryAt(address: number): Uint8Array | undefined {
    return this.#heap.from(address);
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    this.#heap.from(address)?.set(bytes);
  }

  /** Words are inlined, so a thread has one frame. */
  protected override callsOf(id: number): Call[] {
    const thread = this.#threads.at(id);
    return thread ? [{ name: thread.name, pc: thread.pc }] : [];
  }

  protected override registersOf(id: number): RegisterCell[] {
    const thread = this.#threads.at(id);
    return thread ? registersOf(thread, () => this.#scheduler.reschedule(thread, this.steps)) : [];
  }

  protected override variablesOf(): Cell[] {
    return variablesOf(this.#variables, this.#variableNames);
  }

  protected override declaredNames(): string[] {
    return [...this.#variableNames];
  }

  protected execute(budget: number): Stop | undefined {
    for (let left = budget; ;) {
      const thread = this.#scheduler.current;
      if (!thread) return this.#finish();
      if (left === 0 || this.port.shouldYield) return undefined;
      let count = this.#schedule.runCompiled(thread, left);
      this.compiledSteps += count;
      if (count === 0) {
        const allowed = Math.min(left, this.#scheduler.turnLeft, this.#schedule.stepsToInterpret);
        count = allowed - runQuickly(thread, this.#shared, allowed);
      }
      if (count === 0) {
        const stop = this.#step(thread);
        if (stop && stop.status !== "waiting") this.steps++;
        if (stop) return stop;
        count = 1;
      }
      this.steps += count;
      left -= count;
      this.#schedule.count(count);
      this.#scheduler.spend(thread, count, this.steps);
    }
  }

  /** The first thread whose code ends after an address. */
  #threadAt(pc: number): Thread | undefined {
    const threads = this.#threads;
    return threads.at(bisect(threads.length, (id) => threads[id].end <= pc) + 1);
  }

  #finish(): Stop {
    const waiting = this.#threads.filter(({ pc, end }) => pc < end);
    if (waiting.length === 0) return { status: "halted" };
    const parts = waiting.slice(0, SHOWN_THREADS).map((thread) => {
      const line = this.lines().get(thread.pc);
      const place = line === undefined ? `address ${thread.pc}` : `line ${line}`;
      return `${thread.name} waits at ${place} for ${countOf(this.#scheduler.wanted(thread) - thread.mailbox.size, "message")}`;
    });
    if (waiting.length > parts.length) parts.push(`and ${waiting.length - parts.length} more`);
    return this.faultAt(waiting[0].pc, new GuestError("deadlock", parts.join("; ")));
  }

  /** A deadlock is no one instruction's doing. */
  protected override describeFault(error: GuestError, pc: number): string {
    return error.code === "deadlock"
      ? `deadlock: ${error.message}`
      : super.describeFault(error, pc);
  }

  #step(thread: Thread): Stop | undefined {
    const { pc } = thread;
    try {
      return this.#words.step(thread);
    } catch (error) {
      return this.faultAt(pc, error);
    }
  }

  protected identity(): SnapshotIdentity {
    return { system: "back", version: 1, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    const variables = this.#code.variables.map((_, slot) => this.#variables.get(slot));
    STATE.write(writer, {
      ready: this.#scheduler.readyIds(),
      turnLeft: this.#scheduler.turnLeft,
      typed: this.#words.typed,
      variables: variables.map((value) => (value === UNBOUND ? undefined : BigInt(value))),
      blocks: this.#heap.blocks,
      nextAddress: this.#heap.next,
      threads: this.#threads.map(saveThread),
    });
  }

  protected readState(reader: Reader): () => void {
    const { ready, turnLeft, typed, variables, blocks, nextAddress, threads } = STATE.read(reader);
    const fits =
      threads.length === this.#threads.length &&
      threads.every((saved, id) => fitsThread(saved, this.#threads[id])) &&
      ready.every((id) => id in threads && threads[id].pc < this.#threads[id].end);
    if (!fits) reader.fail("invalid", "the threads do not fit this program and its limits");
    return () => {
      for (const [id, saved] of threads.entries()) restoreThread(saved, this.#threads[id]);
      this.#variables.values.fill(UNBOUND);
      variables.forEach((value, slot) => value === undefined || this.#variables.set(slot, value));
      this.#heap.replace(blocks, nextAddress);
      this.#scheduler.restore(ready, turnLeft);
      this.#shared.post.waiting = threads.reduce((sum, { mailbox }) => sum + mailbox.length, 0);
      this.#words.typed = typed;
    };
  }
}
