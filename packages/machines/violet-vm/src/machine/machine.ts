import { crc32, equalBytes, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, integerOption } from "@vm/machine";
import type { CodeLocation, Host, Scalar, SnapshotIdentity, Stop } from "@vm/machine";
import { absoluteAddress, formatOperands, readInstruction, sizeOf } from "../code.js";
import { encode } from "../encode.js";
import { ADDRESS_SPACE, framesOf, hexOf } from "../model.js";
import type { Poll } from "../server/poll.js";
import { MAX_TIME } from "./clock.js";
import type { Cpu } from "./cpu.js";
import { runDeviceInstruction } from "./devices.js";
import type { Emit, Gesture } from "./events.js";
import { StoredFrame } from "./frames.js";
import { interpret } from "./interpret.js";
import { Journal } from "./journal.js";
import { beginPoll, endPoll, obey, pollOf } from "./network.js";
import { checkGesture, responseOf, settingsOf } from "./options.js";
import type { MachineOptions, Program, Settings } from "./options.js";
import { beginStep, createRabbit, feel, type Rabbit } from "./rabbit.js";
import { readRabbit, SNAPSHOT_VERSION, writeRabbit } from "./snapshot.js";
import { viewOf, type RabbitView } from "./view.js";

/**
 * A rabbit that has just been given a response or a frame, or with undefined one that has yet to
 * poll. Bad bytes throw a `DecodeError`, and a bad option an `OptionError`.
 */
export function createMachine(
  program: Program | undefined,
  host: Host = {},
  options: MachineOptions = {},
): VioletMachine {
  return new VioletMachine(program, host, settingsOf(options));
}

/**
 * A first-generation Nabaztag. It never halts and never faults. Its `steps` are instructions, and
 * one that waits lasts until the next is due. {@link createMachine} returns one.
 */
export class VioletMachine extends BaseMachine {
  readonly #settings: Settings;
  readonly #fingerprint: number;
  /** The frame that the source map is of. */
  readonly #mapped: StoredFrame | undefined;
  readonly #isMapped = new WeakMap<StoredFrame, boolean>();
  readonly #journal: Journal;
  readonly #emit: Emit;
  #rabbit: Rabbit;
  #deadline: number;

  /** @internal */
  constructor(program: Program | undefined, host: Host, settings: Settings) {
    super(host);
    this.#settings = settings;
    this.#deadline = settings.time;
    this.#rabbit = createRabbit(settings.seed);
    this.#journal = new Journal(host);
    this.#emit = (happening) => {
      if (!settings.onEvent && !host.write) return;
      const event = { ...happening, time: this.time };
      settings.onEvent?.(event);
      this.#journal.add(event);
    };

    const response = program && responseOf(program);
    this.#fingerprint = response ? crc32(encode(response)) : 0;
    if (response) obey(this.#rabbit, response, this.#emit);
    const first = response && settings.sourceMap && framesOf(response).at(0);
    this.#mapped = first && new StoredFrame(first);
    const { running, sources, waitingSources } = this.#rabbit;
    (running ? sources : waitingSources).set(settings.sources ?? []);
    this.#journal.flush();
  }

  get pc(): number {
    return this.#rabbit.cpu.pc;
  }

  /** The processor itself, to read or to change. `restore` replaces it. */
  get cpu(): Cpu {
    return this.#rabbit.cpu;
  }

  /** The virtual time, in milliseconds. */
  get time(): number {
    return this.#rabbit.clock.time;
  }

  /** The poll that awaits its answer, if one does. */
  get poll(): Poll | undefined {
    return this.#rabbit.network.isPolling ? pollOf(this.#rabbit, this.#settings.serial) : undefined;
  }

  /** Runs at most `budget` instructions, and says why it stopped. */
  override run(budget = Infinity): Stop {
    // Breakpoints and traces look at `pc`, which an interrupt during a wait would still move.
    const stop = budget > 0 ? this.#wake() : undefined;
    this.#journal.flush();
    return stop ?? super.run(budget);
  }

  /** Like `run`, but also stops as `waiting` for `time` when the clock reaches a millisecond. */
  runUntil(time: number, budget = Infinity): Stop {
    this.#deadline = Math.min(integerOption("time", time, 0, MAX_TIME), this.#settings.time);
    try {
      return this.run(budget);
    } finally {
      this.#deadline = this.#settings.time;
    }
  }

  /** Does something to the rabbit now. The program notices it at its next step. */
  touch(gesture: Gesture): void {
    checkGesture(gesture);
    feel(this.#rabbit, gesture, this.#emit);
    this.#journal.flush();
  }

  /** Gives it a server's answer now. Bad bytes throw a `DecodeError`, and change nothing. */
  receive(response: Program): void {
    obey(this.#rabbit, responseOf(response), this.#emit);
    this.#journal.flush();
  }

  /** Lets the poll go unanswered, as when the server is down. */
  dropPoll(): void {
    if (this.#rabbit.network.isPolling) endPoll(this.#rabbit);
  }

  /** The registers, by name. */
  registers(): Record<string, Scalar> {
    const { r, pc, w, cc, cmp1, cmp2 } = this.cpu;
    const numbered = Array.from(r, (value, index) => [`r${index}`, value] as const);
    return { ...Object.fromEntries(numbered), pc, w, cc, cmp1, cmp2 };
  }

  /** The clock and the devices, as plain data. */
  state(): RabbitView {
    return viewOf(this.#rabbit);
  }

  /** What is at an address of the running frame. */
  locate(pc: number): CodeLocation | undefined {
    const memory = this.#rabbit.running?.memory;
    if (!memory || !Number.isInteger(pc) || pc < 0 || pc >= ADDRESS_SPACE) return undefined;
    const line = this.lines().get(pc);
    const instruction = readInstruction(memory, pc);
    if (!instruction) return { text: `fcb $${hexOf(memory[pc], 2)}`, line };
    const nameOf = (address: number): string => {
      for (const [name, at] of this.labels()) if (at === address) return name;
      return absoluteAddress(address);
    };
    const text = `${instruction.op} ${formatOperands(instruction, nameOf)}`.trimEnd();
    return { text, line, next: (pc + sizeOf(instruction)) % ADDRESS_SPACE };
  }

  /** The address of each of the source's labels. */
  override labels(): ReadonlyMap<string, number> {
    return this.#sourceMap()?.labels ?? super.labels();
  }

  /** The source line of each instruction. */
  override lines(): ReadonlyMap<number, number> {
    return this.#sourceMap()?.lines ?? super.lines();
  }

  protected override memoryAt(address: number): Uint8Array {
    return this.cpu.ram.subarray(address);
  }

  protected execute(budget: number): Stop | undefined {
    const rabbit = this.#rabbit;
    const { cpu, clock } = rabbit;
    let stop: Stop | undefined;
    for (let left = budget; left > 0 && !stop;) {
      const { memory } = rabbit.running as StoredFrame;
      const slice = Math.min(left, clock.allowance);
      const plain = interpret(cpu, memory, slice);
      const count = Math.min(plain + 1, slice);
      left -= count;
      clock.allowance -= count;
      this.steps += count;
      if (plain < slice) runDeviceInstruction(rabbit, memory, this.#emit);
      this.#journal.pass(count);
      stop = this.#wake();
    }
    this.#journal.flush();
    return stop;
  }

  protected identity(): SnapshotIdentity {
    return { system: "violet", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writeRabbit(writer, this.#rabbit);
  }

  protected readState(reader: Reader): () => void {
    const rabbit = readRabbit(reader);
    return () => (this.#rabbit = rabbit);
  }

  /** Lets time pass until an instruction is due, or says why none can be. */
  #wake(): Stop | undefined {
    const rabbit = this.#rabbit;
    const { clock, network, script } = rabbit;
    const { gestures, replies } = this.#settings;
    while (clock.allowance === 0) {
      const isForsaken = !rabbit.running && replies && script.replies >= replies.length;
      if (network.isPolling || isForsaken) return { status: "waiting", reason: "input" };
      if (clock.nextStep >= this.#deadline) {
        clock.time = Math.max(clock.time, this.#deadline);
        return { status: "waiting", reason: "time" };
      }
      clock.time = clock.nextStep;
      if (clock.time >= network.nextPoll) {
        beginPoll(rabbit);
        if (!replies) continue;
        const reply = script.replies < replies.length ? replies[script.replies++] : undefined;
        obey(rabbit, reply ?? { operations: [] }, this.#emit);
      }
      while (script.gestures < gestures.length && gestures[script.gestures].time <= clock.time) {
        feel(rabbit, gestures[script.gestures++], this.#emit);
      }
      beginStep(rabbit, this.#emit);
    }
    return undefined;
  }

  #sourceMap(): Settings["sourceMap"] {
    const { running } = this.#rabbit;
    if (!running || !this.#mapped) return undefined;
    if (!this.#isMapped.has(running)) {
      this.#isMapped.set(running, equalBytes(running.bytes, this.#mapped.bytes));
    }
    return this.#isMapped.get(running) ? this.#settings.sourceMap : undefined;
  }
}
