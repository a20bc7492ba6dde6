import { countOf } from "@vm/asm";
import {
  crc32,
  equalBytes,
  narrowInteger,
  seededRandom,
  type Reader,
  type Writer,
} from "@vm/binary";
import { BaseMachine, checkArguments, GuestError, integerOption, openProgram } from "@vm/machine";
import type { Call, Cell, CodeLocation, Host, Machine, RegisterCell, Runnable } from "@vm/machine";
import type { Scalar, SnapshotIdentity, Stop, Thread as ThreadView } from "@vm/machine";
import type { BackAssembly, BackSourceMap } from "../assemble.js";
import { decode, encode, type Program } from "../codec.js";
import { formatInstruction, nameOf } from "../disassemble.js";
import { INPUTS, Op, toCell } from "../opcodes.js";
import { Cells, UNBOUND } from "./cells.js";
import { link, type Code } from "./code.js";
import { Heap } from "./heap.js";
import { ReadyQueue } from "./queue.js";
import { STATE } from "./state.js";
import { Thread } from "./thread.js";
import { registersOf, variablesOf } from "./views.js";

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
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: BackSourceMap;
}

const TURN = 1000;
const LONGEST_SHUFFLED_TURN = 8;
/** What the memory words push for an address or size that is not valid. */
const INVALID = 1;
const LONGEST_INPUT = 40;
const SHOWN_THREADS = 10;

/** Starts every thread of a program. Throws a `DecodeError` for bytes that are no bytecode. */
export function createMachine(
  input: Runnable<Program>,
  host: Host = {},
  options: MachineOptions = {},
): Machine {
  checkArguments(host, options, {
    options: ["seed", "maxStack", "maxMessages", "maxMemory", "sourceMap"],
  });
  const { program, sourceMap } = openProgram(input, "threads");
  const settings = { ...options, sourceMap: options.sourceMap ?? sourceMap };
  if ("threads" in program) return new BackMachine(program, textOf(program), host, settings);
  // A large program takes long to decode, and an assembly has the model already.
  const { model } = input as Partial<BackAssembly>;
  const isCurrent = model !== undefined && equalBytes(textOf(model), program);
  const decoded = isCurrent ? model : decode(program);
  return new BackMachine(decoded, isCurrent ? program : textOf(decoded), host, settings);
}

/** The bytecode with its usual spacing. */
function textOf({ threads }: Program): Uint8Array {
  return encode({ threads });
}

class BackMachine extends BaseMachine {
  override readonly wordSize = 8;
  readonly #code: Code;
  readonly #threads: Thread[];
  readonly #variables: Cells;
  readonly #variableNames: string[];
  readonly #heap: Heap;
  readonly #maxMessages: number;
  readonly #seed: number | undefined;
  readonly #fingerprint: number;
  /** The threads that can run. The first is running. */
  #ready: ReadyQueue;
  #turnLeft = 0;
  #messageCount = 0;
  /** The part of a number that `,` has read so far. */
  #typed = "";

  constructor(program: Program, text: Uint8Array, host: Host, options: MachineOptions) {
    super(host, options.sourceMap);
    const { seed, maxStack = 2 ** 22, maxMessages = 1_000_000, maxMemory = 2 ** 26 } = options;
    const { threads } = program;
    this.#seed = seed === undefined ? undefined : integerOption("seed", seed, 0, 2 ** 32 - 1);
    this.#fingerprint = crc32(text, (seed ?? -1) + 1);
    this.#maxMessages = integerOption("maxMessages", maxMessages, 0, 2 ** 24);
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
    this.#ready = this.#queueOf(this.#threads);
    this.#startTurn();
  }

  get #current(): Thread | undefined {
    return this.#ready.first;
  }

  /** The running thread, or after a deadlock the first that waits. */
  get #shown(): Thread | undefined {
    return this.#current ?? this.#threads.find(({ pc, end }) => pc < end);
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
      status: this.#statusOf(thread),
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
      status: this.#statusOf(thread),
      stack: thread.stack.list(),
      messages: thread.mailbox.slice(thread.unread),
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
    return thread ? registersOf(thread, () => this.#reschedule(thread)) : [];
  }

  protected override variablesOf(): Cell[] {
    return variablesOf(this.#variables, this.#variableNames);
  }

  protected override declaredNames(): string[] {
    return [...this.#variableNames];
  }

  protected execute(budget: number): Stop | undefined {
    for (let left = budget; ;) {
      const thread = this.#current;
      if (!thread) return this.#finish();
      if (left === 0 || this.port.shouldYield) return undefined;
      const allowed = Math.min(left, this.#turnLeft);
      let count = allowed - thread.runQuickly(this.#code, this.#variables.values, allowed);
      if (count === 0) {
        const stop = this.#step(thread);
        if (stop && stop.status !== "waiting") this.steps++;
        if (stop) return stop;
        count = 1;
      }
      this.steps += count;
      left -= count;
      this.#turnLeft -= count;
      const canRun = this.#canRun(thread);
      if (canRun && this.#turnLeft > 0) continue;
      this.#ready.delete(thread);
      if (canRun) this.#ready.add(thread);
      this.#startTurn();
    }
  }

  #queueOf(threads: Thread[]): ReadyQueue {
    const ready = threads.filter((thread) => this.#canRun(thread));
    return new ReadyQueue(this.#threads, ready);
  }

  /** The first thread whose code ends after an address. */
  #threadAt(pc: number): Thread | undefined {
    let low = 0;
    for (let high = this.#threads.length; low < high;) {
      const middle = (low + high) >> 1;
      if (pc < this.#threads[middle].end) high = middle;
      else low = middle + 1;
    }
    return this.#threads.at(low);
  }

  #statusOf(thread: Thread): ThreadView["status"] {
    return this.#ready.has(thread) ? "ready" : thread.pc < thread.end ? "waiting" : "finished";
  }

  /** An edit may have made a thread wait for messages, or ended its wait. */
  #reschedule(thread: Thread): void {
    const current = this.#current;
    if (this.#canRun(thread)) this.#ready.add(thread);
    else this.#ready.delete(thread);
    if (this.#current !== current) this.#startTurn();
  }

  #startTurn(): void {
    this.#turnLeft = TURN;
    if (this.#seed === undefined) return;
    const random = seededRandom(Math.imul(this.#seed + 1, 0x85ebca6b) ^ this.steps);
    this.#turnLeft = 1 + Math.floor(random() * LONGEST_SHUFFLED_TURN);
    for (
      let skips = Math.floor(random() * Math.min(this.#ready.size, LONGEST_SHUFFLED_TURN));
      skips > 0;
      skips--
    ) {
      this.#ready.rotate();
    }
  }

  /** How many messages a thread's next instruction takes. */
  #wanted({ pc, stack }: Thread): number {
    const op: Op = this.#code.ops[pc];
    if (op === Op.ReceiveMany && stack.depth > 0) return Number(stack.get(stack.depth - 1));
    return Number(op === Op.Receive);
  }

  #canRun(thread: Thread): boolean {
    return thread.pc < thread.end && thread.messageCount >= this.#wanted(thread);
  }

  #finish(): Stop {
    const waiting = this.#threads.filter(({ pc, end }) => pc < end);
    if (waiting.length === 0) return { status: "halted" };
    const parts = waiting.slice(0, SHOWN_THREADS).map((thread) => {
      const line = this.lines().get(thread.pc);
      const place = line === undefined ? `address ${thread.pc}` : `line ${line}`;
      return `${thread.name} waits at ${place} for ${countOf(this.#wanted(thread) - thread.messageCount, "message")}`;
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
    const { pc, stack } = thread;
    const op: Op = this.#code.ops[pc];
    try {
      if (op === Op.Exit)
        return { status: "halted", exitCode: Number(BigInt.asIntN(32, stack.take(1)[0])) };
      const results =
        op === Op.Input ? this.#readNumber() : this.#perform(thread, op, stack.take(INPUTS[op]));
      if (!results) return { status: "waiting", reason: "input" };
      for (const result of results)
        stack.push(typeof result === "bigint" ? toCell(result) : result);
      thread.pc++;
      return undefined;
    } catch (error) {
      return this.faultAt(pc, error);
    }
  }

  /** Returns what to push. */
  #perform(thread: Thread, op: Op, [a, b, c]: bigint[]): (bigint | number)[] {
    const { instructions, operands } = this.#code;
    const { pc } = thread;
    const heap = this.#heap;
    switch (op) {
      case Op.Print:
      case Op.Emit: {
        const isCharacter = a >= 0 && a <= 0x10ffff;
        const text =
          op === Op.Print ? String(a) : String.fromCodePoint(isCharacter ? Number(a) : 0xfffd);
        this.port.write(new TextEncoder().encode(text));
        return [];
      }
      case Op.Add:
        return [a + b];
      case Op.Subtract:
        return [a - b];
      case Op.Multiply:
        return [a * b];
      case Op.Divide:
      case Op.Remainder:
        if (b === 0n) throw new GuestError("division-by-zero", "division by zero");
        return [op === Op.Divide ? a / b : a % b];
      case Op.Dup:
        return [a, a];
      case Op.Rot:
        return [b, c, a];
      case Op.Swap:
        return [b, a];
      case Op.Over:
        return [a, b, a];
      case Op.Alloc:
        return [heap.allocate(Number(a)) ?? INVALID];
      case Op.Free:
        return heap.free(Number(a)) ? [] : [INVALID];
      case Op.Read:
        return [heap.cellAt(Number(a))?.getBigInt64(0, true) ?? INVALID];
      case Op.Write: {
        const cell = heap.cellAt(Number(a));
        cell?.setBigInt64(0, thread.stack.take(1)[0], true);
        return cell ? [] : [INVALID];
      }
      case Op.Send:
        this.#send(a, b);
        return [];
      case Op.Receive:
      case Op.ReceiveMany: {
        const length = op === Op.Receive ? 1 : Math.max(0, Number(a));
        this.#messageCount -= length;
        return Array.from({ length }, () => thread.receive());
      }
      case Op.Do:
        thread.rounds = Math.min(Number.MAX_SAFE_INTEGER, Math.max(0, Number(a - b)));
        thread.loopStart = pc + 1;
        if (thread.rounds === 0) thread.pc = operands[pc] - 1;
        return [];
      case Op.Push:
        return [BigInt(instructions[pc].operand ?? 0)];
      case Op.Bind:
        this.#variables.set(operands[pc], a);
        return [];
      default: {
        // What else is not a fetch has run quickly, or has failed to take its cell.
        const value = this.#variables.get(operands[pc]);
        if (value === UNBOUND)
          throw new GuestError("unbound-variable", "the variable has no value yet");
        return [value];
      }
    }
  }

  #send(id: bigint, value: bigint): void {
    const receiver = id >= 0 ? this.#threads.at(Number(id)) : undefined;
    if (!receiver)
      throw new GuestError(
        "no-such-thread",
        `there is no thread ${id}; the last is ${this.#threads.length - 1}`,
      );
    if (receiver.pc >= receiver.end) return;
    if (this.#messageCount >= this.#maxMessages) {
      throw new GuestError(
        "too-many-messages",
        `more than ${this.#maxMessages} messages are waiting to be received`,
      );
    }
    this.#messageCount++;
    receiver.mailbox.push(narrowInteger(value));
    if (this.#canRun(receiver)) this.#ready.add(receiver);
  }

  /** Reads a number, which is 0 at the end of the input. Undefined if it has not come yet. */
  #readNumber(): bigint[] | undefined {
    while (this.#typed.length <= LONGEST_INPUT) {
      const bytes = this.port.read(1);
      if (!bytes) return undefined;
      const isSpace = bytes[0] <= 0x20;
      if (bytes.length === 0 || (isSpace && this.#typed)) break;
      if (!isSpace) this.#typed += String.fromCharCode(bytes[0]);
    }
    const text = this.#typed.replace(/^\xef\xbb\xbf/, "") || "0";
    this.#typed = "";
    if (/^[-+]?\d+$/.test(text) && toCell(BigInt(text)) === BigInt(text)) return [BigInt(text)];
    throw new GuestError(
      "bad-input",
      `expected an integer of 64 bits, but the input has ${JSON.stringify(text)}`,
    );
  }

  protected identity(): SnapshotIdentity {
    return { system: "back", version: 1, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    const variables = this.#code.variables.map((_, slot) => this.#variables.get(slot));
    STATE.write(writer, {
      ...{
        ready: this.#ready.ids(),
        turnLeft: this.#turnLeft,
        typed: this.#typed,
      },
      variables: variables.map((value) => (value === UNBOUND ? undefined : BigInt(value))),
      ...{ blocks: this.#heap.blocks, nextAddress: this.#heap.next },
      threads: this.#threads.map(({ pc, loopStart, rounds, stack, mailbox, unread }) => {
        return {
          pc,
          loopStart,
          rounds,
          stack: stack.list().map(BigInt),
          mailbox: mailbox.slice(unread).map(BigInt),
        };
      }),
    });
  }

  protected readState(reader: Reader): () => void {
    const { ready, turnLeft, typed, variables, blocks, nextAddress, threads } = STATE.read(reader);
    const { starts } = this.#code;
    const isInside = (id: number, ...addresses: number[]): boolean =>
      addresses.every((at) => at >= starts[id] && at <= starts[id + 1]);
    const fits =
      threads.length === this.#threads.length &&
      threads.every(
        ({ pc, loopStart, rounds, stack }, id) =>
          isInside(id, pc, rounds ? loopStart : pc) &&
          stack.length <= this.#threads[id].stack.limit,
      ) &&
      ready.every((id) => id in threads && threads[id].pc < starts[id + 1]);
    if (!fits) reader.fail("invalid", "the threads do not fit this program and its limits");
    return () => {
      threads.forEach(({ stack, mailbox, ...rest }, id) => {
        const thread = Object.assign(this.#threads[id], rest, { unread: 0 });
        thread.mailbox = mailbox.map(narrowInteger);
        thread.stack.depth = 0;
        for (const cell of stack) thread.stack.push(cell);
      });
      this.#variables.values.fill(UNBOUND);
      variables.forEach((value, slot) => value === undefined || this.#variables.set(slot, value));
      this.#heap.replace(blocks, nextAddress);
      this.#ready = this.#queueOf(ready.map((id) => this.#threads[id]));
      this.#messageCount = threads.reduce((sum, { mailbox }) => sum + mailbox.length, 0);
      this.#turnLeft = turnLeft;
      this.#typed = typed;
    };
  }
}
