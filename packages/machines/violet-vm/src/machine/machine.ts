import { crc32, equalBytes, type Reader, type Writer } from "@vm/binary";
import { checkArguments, openProgram } from "@vm/machine";
import type { Call, Cell, CodeLocation, Host, RegisterCell, Scalar } from "@vm/machine";
import type { SnapshotIdentity, Stop } from "@vm/machine";
import { absoluteAddress, formatOperands, readInstruction, sizeOf } from "../code.js";
import { decode } from "../decode.js";
import { ReleasedMachine, renameOptions } from "../deprecated.js";
import { encode } from "../encode.js";
import { ADDRESS_SPACE, framesOf, hexOf } from "../model.js";
import type { Poll } from "../server/poll.js";
import { MAX_TIME } from "./clock.js";
import { openCalls, type Cpu } from "./cpu.js";
import { runDeviceInstruction } from "./devices.js";
import type { Emit, Gesture, RabbitEvent } from "./events.js";
import { StoredFrame } from "./frames.js";
import { checkGesture } from "./gestures.js";
import { interpret } from "./interpret.js";
import { beginPoll, endPoll, obey, pollOf } from "./network.js";
import { bytesOf, responseOf, settingsOf } from "./options.js";
import type { MachineOptions, Program, Settings } from "./options.js";
import { beginStep, createRabbit, feel, type Rabbit } from "./rabbit.js";
import { registersOf, variablesOf } from "./registers.js";
import { readRabbit, SNAPSHOT_VERSION, writeRabbit } from "./snapshot.js";
import { Transcript } from "./transcript.js";
import { viewOf, type RabbitView } from "./view.js";

/**
 * A rabbit that has just been given a response or a frame, or with undefined one that has yet to
 * poll. Bad bytes throw a `DecodeError`, and a bad option an `OptionError`.
 */
export function createMachine(
  program: Program | undefined,
  host: Host<RabbitEvent> = {},
  given: MachineOptions = {},
): VioletMachine {
  const [options, listener] = renameOptions(given);
  checkArguments(host, options, {
    options: ["script", "timeLimit", "seed", "sources", "replies", "serial", "sourceMap"],
  });
  const opened = program === undefined ? undefined : openProgram(program, "operations");
  const settings = settingsOf({ ...options, sourceMap: options.sourceMap ?? opened?.sourceMap });
  return new VioletMachine(opened?.program, host, settings, listener);
}

/**
 * A first-generation Nabaztag. It never halts and never faults. Its `steps` are instructions, and
 * one that waits lasts until the next is due. {@link createMachine} returns one.
 */
export class VioletMachine extends ReleasedMachine {
  readonly #settings: Settings;
  readonly #fingerprint: number;
  /** The frame that the source map is of. */
  readonly #mapped: StoredFrame | undefined;
  readonly #isMapped = new WeakMap<StoredFrame, boolean>();
  readonly #transcript: Transcript;
  readonly #emit: Emit;
  #rabbit: Rabbit;

  /** @internal */
  constructor(
    program: Program | undefined,
    host: Host<RabbitEvent>,
    settings: Settings,
    listener?: (event: RabbitEvent) => void,
  ) {
    super(host, settings, MAX_TIME);
    const { port } = this;
    this.#settings = settings;
    this.#rabbit = createRabbit(settings.seed);
    this.#transcript = new Transcript(port);
    this.#emit = (happening) => {
      if (!listener && !port.wantsEvents && !port.wantsOutput) return;
      const event = { ...happening, time: this.time };
      this.#transcript.add(event);
      port.event(event);
      if (listener) port.tell(() => listener(event));
    };

    const response = program && responseOf(program);
    this.#fingerprint = response ? crc32(encode(response)) : 0;
    if (response) obey(this.#rabbit, response, this.#emit);
    const first = response && settings.sourceMap && framesOf(response).at(0);
    this.#mapped = first && new StoredFrame(first);
    const { running, sources, waitingSources } = this.#rabbit;
    (running ? sources : waitingSources).set(settings.sources ?? []);
    this.#transcript.flush();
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

  /** Gives it a server's answer now. Bad bytes throw a `DecodeError`, and change nothing. */
  receive(response: Program): void {
    this.change(bytesOf(response), (bytes) => {
      obey(this.#rabbit, decode(bytes), this.#emit);
      this.#transcript.flush();
    });
  }

  /** Lets the poll go unanswered, as when the server is down. */
  dropPoll(): void {
    if (this.#rabbit.network.isPolling) this.change(undefined, () => endPoll(this.#rabbit));
  }

  /** The registers, by name. */
  registers(): Record<string, Scalar> {
    return Object.fromEntries(registersOf(this.cpu).map(({ name, value }) => [name, value]));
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
    const nameOf = (address: number): string => this.labelAt(address) ?? absoluteAddress(address);
    const text = `${instruction.op} ${formatOperands(instruction, nameOf)}`.trimEnd();
    return { text, line, next: (pc + sizeOf(instruction)) % ADDRESS_SPACE };
  }

  /** The address of each of the source's labels. */
  override labels(): ReadonlyMap<string, number> {
    return this.#sourceMap()?.labels ?? new Map();
  }

  /** The source line of each instruction. */
  override lines(): ReadonlyMap<number, number> {
    return this.#sourceMap()?.lines ?? new Map();
  }

  protected override memoryAt(address: number): Uint8Array {
    return this.cpu.ram.subarray(address);
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    this.cpu.ram.set(bytes, address);
  }

  protected override callsOf(): Call[] {
    return [this.pc, ...openCalls(this.cpu)].map((pc) => ({ pc }));
  }

  protected override registersOf(): RegisterCell[] {
    return registersOf(this.cpu);
  }

  protected override variablesOf(): Cell[] {
    return variablesOf(this.cpu, this.#sourceMap()?.variables);
  }

  /** The program notices it at its next step. */
  protected sense(gesture: Gesture): void {
    feel(this.#rabbit, checkGesture(gesture), this.#emit);
    this.#transcript.flush();
  }

  protected execute(budget: number): Stop | undefined {
    const rabbit = this.#rabbit;
    const { cpu, clock } = rabbit;
    let stop = this.#wake();
    for (let left = budget; left > 0 && !stop && !this.port.shouldYield;) {
      const { memory } = rabbit.running as StoredFrame;
      const slice = Math.min(left, clock.allowance);
      const plain = interpret(cpu, memory, slice);
      const count = Math.min(plain + 1, slice);
      left -= count;
      clock.allowance -= count;
      this.steps += count;
      if (plain < slice) runDeviceInstruction(rabbit, memory, this.#emit);
      this.#transcript.pass(count);
      stop = this.#wake();
    }
    this.#transcript.flush();
    return stop;
  }

  protected identity(): SnapshotIdentity {
    return { system: "violet", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writeRabbit(writer, this.#rabbit);
  }

  protected readState(reader: Reader, version: number): () => void {
    const rabbit = readRabbit(reader, version);
    return () => (this.#rabbit = rabbit);
  }

  /** Lets time pass until an instruction is due, or says why none can be. */
  #wake(): Stop | undefined {
    const rabbit = this.#rabbit;
    const { clock, network, script } = rabbit;
    const { script: gestures, replies } = this.#settings;
    const deadline = Math.min(this.horizon, MAX_TIME);
    while (clock.allowance === 0) {
      const isForsaken = !rabbit.running && replies && script.replies >= replies.length;
      if (network.isPolling || isForsaken) return { status: "waiting", reason: "input" };
      if (clock.nextStep >= deadline) {
        clock.time = Math.max(clock.time, deadline);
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
