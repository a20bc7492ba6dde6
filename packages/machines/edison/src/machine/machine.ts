import { crc32, Reader, type Writer } from "@vm/binary";
import { BaseMachine, GuestError, integerOption, OptionError } from "@vm/machine";
import type { CodeLocation, Host, Scalar, SnapshotIdentity, Stop } from "@vm/machine";
import { encode } from "../encode.js";
import { formatHex, PREAMBLE_SIZE, readEnvelope } from "../envelope.js";
import { formatToken } from "../format.js";
import { readHeader } from "../header.js";
import type { Image } from "../model.js";
import type { Activity, Stimulus } from "../robot/activity.js";
import { Board, SLOTS_PER_MS, SLOTS_PER_TICK } from "../robot/board.js";
import { ERROR_NAMES, raise } from "../robot/faults.js";
import { Robot } from "../robot/robot.js";
import { checkStimulus, MAX_TIME } from "../robot/script.js";
import { formatActivity } from "../robot/timeline.js";
import { Kind, readToken, tokenSet, toToken } from "../tokens.js";
import type { EdisonMachine, EdisonState, MachineOptions } from "./contract.js";
import { Cpu, Flag } from "./cpu.js";
import { executeToken } from "./execute.js";
import { LoopWatch } from "./idle.js";
import { Code } from "./instructions.js";
import { bounded, readCpu, SNAPSHOT_VERSION, writeCpu } from "./snapshot.js";

const DEFAULT_STACK_SIZE = 256;
const MAX_STACK_SIZE = 0x4000;
const END_OF_TIME = MAX_TIME * SLOTS_PER_MS;
/** The tokens between two looks for an idle loop. It doubles while none is found. */
const MIN_STRIDE = 16;
const MAX_STRIDE = 0x10000;

/**
 * Loads a program into a robot. The host's output is the timeline.
 * Throws a `DecodeError` for a bad image or for firmware, and an `OptionError` for a bad option.
 */
export function createMachine(
  image: Uint8Array | Image,
  host: Host = {},
  options: MachineOptions = {},
): EdisonMachine {
  return new Interpreter(
    image instanceof Uint8Array ? new Uint8Array(image) : encode(image),
    host,
    options,
  );
}

class Interpreter extends BaseMachine implements EdisonMachine {
  /** Memory, to a debugger, is the 16-bit space. */
  override readonly unitSize = 2;
  readonly #board: Board;
  readonly #robot: Robot;
  readonly #cpu: Cpu;
  readonly #code: Code;
  readonly #watch: LoopWatch;
  readonly #script: { slot: number; stimulus: Stimulus }[];
  readonly #fingerprint: number;
  readonly #isTooNew: boolean;
  readonly #encoder = new TextEncoder();
  /** How many of the script's inputs have happened. */
  #played = 0;
  #limit: number;
  #stride = MIN_STRIDE;
  #hasHalted = false;

  constructor(
    image: Uint8Array,
    host: Host,
    private readonly options: MachineOptions,
  ) {
    super(host);
    const { time, inputs = [], seed = 0, stackSize = DEFAULT_STACK_SIZE, onWrite } = options;
    const { firmware = "edpy" } = options;
    integerOption("seed", seed, 0, 2 ** 32 - 1);
    integerOption("stackSize", stackSize, 0, MAX_STACK_SIZE);
    if (!["edpy", "original"].includes(firmware)) {
      throw new OptionError(`firmware must be edpy or original, but is ${firmware}`);
    }
    this.#limit = time === undefined ? Infinity : toSlots("time", time);
    this.#script = inputs
      .map((input) => ({ slot: toSlots("at", input.at), stimulus: checkStimulus(input) }))
      .sort((a, b) => a.slot - b.slot);

    const reader = new Reader(image);
    const { type, generation } = readEnvelope(reader);
    if (type === "firmware") {
      reader.fail("unsupported", "this is firmware; only token programs can run", 0, "preamble");
    }
    const { main, events, ...counts } = readHeader(reader, generation);
    this.#isTooNew = generation === "edpy" && firmware === "original";
    this.#code = new Code(
      tokenSet(generation),
      image.subarray(PREAMBLE_SIZE),
      reader.offset - PREAMBLE_SIZE,
    );
    this.#board = new Board(generation, { ...counts, stackSize }, (activity) =>
      this.#show(activity),
    );
    this.#robot = new Robot(this.#board, seed);
    const listener =
      onWrite &&
      ((register: number, value: number) => onWrite({ time: this.time, register, value }));
    this.#cpu = new Cpu(this.#board, this.#robot, main, events, listener);
    this.#watch = new LoopWatch(this.#cpu);
    const settings = JSON.stringify([seed, stackSize, firmware, this.#script]);
    this.#fingerprint = crc32(this.#encoder.encode(settings), crc32(image));
  }

  get pc(): number {
    return this.#cpu.pc;
  }

  get time(): number {
    return this.#board.now / SLOTS_PER_MS;
  }

  override run(budget = Infinity): Stop {
    // A wait must be over before a breakpoint or a trace looks, since it may end in a handler.
    const stop = budget > 0 ? super.run(0) : undefined;
    return stop && stop.status !== "budget" ? stop : super.run(budget);
  }

  runUntil(time: number, budget?: number): Stop {
    const limit = this.#limit;
    this.#limit = Math.min(limit, toSlots("time", time));
    try {
      return this.run(budget);
    } finally {
      this.#limit = limit;
    }
  }

  send(stimulus: Stimulus): void {
    this.#robot.sense(checkStimulus(stimulus));
  }

  registers(): Record<string, Scalar> {
    const { acc, pc, sp, counter, allFlags } = this.#cpu;
    const has = (flag: Flag): boolean => (allFlags & flag) !== 0;
    const [S, E, G, L] = [Flag.Word, Flag.Equal, Flag.Greater, Flag.Less].map(has);
    return { acc, pc, sp, counter, S, E, G, L, H: has(Flag.Handler), I: has(Flag.Events) };
  }

  state(): EdisonState {
    const { words, bytes, stack } = this.#board;
    return {
      time: this.time,
      words: [...words],
      bytes: [...bytes],
      stack: [...stack.subarray(0, this.#cpu.sp)],
      ...this.#robot.state(),
    };
  }

  locate(pc: number): CodeLocation | undefined {
    const { set, memory } = this.#code;
    const raw = this.#code.has(pc) ? readToken(set, memory, pc, memory.length) : undefined;
    if (!raw) return undefined;
    const next = pc + raw.form.length;
    const token = toToken(set, raw);
    const isBranch = raw.form.slots.at(0)?.kind === Kind.Branch;
    const target = isBranch ? ` # to ${formatHex((next + raw.values[0]) & 0xffff)}` : "";
    return {
      text: formatToken(token) + target,
      line: this.lines().get(pc),
      next: this.#code.has(next) ? next : undefined,
    };
  }

  override labels(): ReadonlyMap<string, number> {
    return this.options.sourceMap?.labels ?? super.labels();
  }

  override lines(): ReadonlyMap<number, number> {
    return this.options.sourceMap?.lines ?? super.lines();
  }

  protected override memoryAt(address: number): Uint8Array {
    const words = [...this.#board.words.subarray(address)];
    return Uint8Array.from(words.flatMap((word) => [word >> 8, word]));
  }

  protected execute(budget: number): Stop | undefined {
    const end = this.steps + budget;
    try {
      for (;;) {
        const horizon = this.#settle();
        if (horizon === undefined) return { status: "waiting", reason: "time" };
        if (this.steps >= end) return undefined;
        const isForever = this.#burst(Math.min(horizon, this.#board.now + end - this.steps));
        if (this.#hasHalted) return this.#end();
        if (isForever) return { status: "waiting", reason: "input" };
      }
    } catch (error) {
      if (error instanceof GuestError) return this.#end(error);
      throw error;
    } finally {
      this.#robot.catchUp();
    }
  }

  protected identity(): SnapshotIdentity {
    return { system: "edison", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writer.u64(this.#played);
    writeCpu(writer, this.#cpu);
  }

  protected readState(reader: Reader): () => void {
    const played = bounded(reader, "played", 0, this.#script.length);
    const apply = readCpu(reader, this.#cpu);
    return () => {
      apply();
      this.#played = played;
      this.#hasHalted = false;
    };
  }

  /**
   * Lets time pass until a token can run, and returns when the world next changes.
   * Undefined if the time is up first.
   */
  #settle(): number | undefined {
    const board = this.#board;
    const script = this.#script;
    for (;;) {
      this.#robot.catchUp();
      while (this.#played < script.length && script[this.#played].slot <= board.now) {
        this.#robot.sense(script[this.#played++].stimulus);
      }
      if (board.now >= Math.min(this.#limit, END_OF_TIME)) return undefined;
      const isBusy = board.now < board.busyUntil;
      this.#robot.forgetClock();
      if (!isBusy) this.#cpu.checkEvents();
      const nextInput = this.#played < script.length ? script[this.#played].slot : Infinity;
      const horizon = Math.min(this.#limit, nextInput, this.#robot.deadline());
      if (isBusy) board.now = Math.min(horizon, board.busyUntil);
      else if (this.#robot.timers.isPaused) board.now = this.#trusted(board.now, horizon);
      else return horizon;
    }
  }

  /**
   * Runs tokens up to a time or until something is disturbed, and skips the laps of an idle loop.
   * True if such a loop will never end.
   */
  #burst(until: number): boolean {
    const board = this.#board;
    const robot = this.#robot;
    board.isDisturbed = false;
    while (this.#runTokens(Math.min(until - board.now, this.#stride), false) && board.now < until) {
      const start = board.now;
      robot.forgetClock();
      this.#watch.mark();
      const reach = Math.max(4 * MIN_STRIDE, this.#stride / 4);
      if (!this.#runTokens(Math.min(until - start, reach), true)) break;
      if (!this.#watch.isAtMark()) {
        if (board.now < until) this.#stride = Math.min(2 * this.#stride, MAX_STRIDE);
        continue;
      }
      const bound = this.#trusted(start, until);
      if (bound === Infinity) return true;
      const lap = board.now - start;
      const skipped =
        lap * Math.max(0, Math.floor((Math.min(bound, END_OF_TIME) - board.now) / lap));
      board.now += skipped;
      this.steps += skipped;
      if (lap <= 4 * MIN_STRIDE) this.#stride = MIN_STRIDE;
      if (board.now >= END_OF_TIME) break;
    }
    return false;
  }

  /** How long what was seen from `start` on stays true: if the clock was, only until it ticks. */
  #trusted(start: number, until: number): number {
    const tickEnd = (Math.floor(start / SLOTS_PER_TICK) + 1) * SLOTS_PER_TICK;
    return this.#robot.hasSeenClock() ? Math.min(until, tickEnd) : until;
  }

  /** False if a token has disturbed something or ended the program. */
  #runTokens(count: number, stopsAtMark: boolean): boolean {
    const board = this.#board;
    const cpu = this.#cpu;
    const code = this.#code;
    for (let left = count; left > 0; left--) {
      if (cpu.mayInterrupt) cpu.checkEvents();
      cpu.current = cpu.pc;
      this.steps++;
      if (this.#isTooNew)
        raise("VersionMismatch", "the original firmware cannot run EdPy's tokens");
      this.#hasHalted = executeToken(cpu, code.fetch(cpu.pc));
      board.now++;
      if (board.isDisturbed || this.#hasHalted) return false;
      if (stopsAtMark && this.#watch.isAtMark()) break;
    }
    return true;
  }

  #end(error?: GuestError): Stop {
    const pc = (this.#cpu.pc = this.#cpu.current);
    this.#robot.catchUp();
    this.#show({ type: "end", fault: error?.code });
    if (!error) return { status: "halted" };
    const { code } = error;
    const number = ERROR_NAMES.findIndex((name) => name === code) + 1;
    const location = this.locate(pc);
    const line = location?.line === undefined ? "" : `, line ${location.line}`;
    const place = `${formatHex(pc)}${line}${location ? ` (${location.text})` : ""}`;
    const message = `${code}${number > 0 ? ` (error ${number})` : ""} at ${place}: ${error.message}`;
    return { status: "fault", fault: { code, pc, message } };
  }

  #show(activity: Activity): void {
    const timed = { time: this.time, ...activity };
    this.options.onActivity?.(timed);
    this.host.write?.(this.#encoder.encode(`${formatActivity(timed)}\n`));
  }
}

function toSlots(name: string, milliseconds: number): number {
  return integerOption(name, milliseconds, 0, MAX_TIME) * SLOTS_PER_MS;
}
