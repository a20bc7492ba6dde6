import { crc32, Reader, type Writer } from "@vm/binary";
import { BaseClockedMachine, checkArguments, integerOption } from "@vm/machine";
import { openProgram, OptionError, readScript } from "@vm/machine";
import type { Call, Cell, CodeLocation, RegisterCell, Runnable, Scalar } from "@vm/machine";
import type { GuestError, Signature, SnapshotIdentity, Stop } from "@vm/machine";
import type { EdisonSourceMap } from "../assembler/source-map.js";
import { currentHost, currentOptions, releasedMethods } from "../deprecated.js";
import { encode } from "../encode.js";
import { formatHex, PREAMBLE_SIZE, readEnvelope } from "../envelope.js";
import { formatToken } from "../format.js";
import { readHeader } from "../header.js";
import type { Image } from "../model.js";
import type { Activity, Stimulus } from "../robot/activity.js";
import { Board, SLOTS_PER_MS } from "../robot/board.js";
import { ERROR_NAMES } from "../robot/faults.js";
import { Robot } from "../robot/robot.js";
import { checkStimulus, MAX_TIME } from "../robot/stimulus.js";
import { formatActivity } from "../robot/timeline.js";
import { Kind, readToken, tokenSet, toToken } from "../tokens.js";
import type { EdisonHost, EdisonMachine, EdisonState, MachineOptions } from "./contract.js";
import { Cpu } from "./cpu.js";
import { callFrames, checkVariables, registerCells, variableCells } from "./inspection.js";
import { Code } from "./instructions.js";
import { Scheduler, type Cue } from "./scheduler.js";
import { bounded, readCpu, SNAPSHOT_VERSION, writeCpu } from "./snapshot.js";

const DEFAULT_STACK_SIZE = 256;
const MAX_STACK_SIZE = 0x4000;
const SIGNATURE: Signature = {
  options: ["script", "timeLimit", "seed", "stackSize", "firmware", "sourceMap"],
  host: ["registerWrite"],
};

/**
 * Loads a program into a robot. The host's output is the timeline.
 * Throws a `DecodeError` for a bad image or for firmware, and an `OptionError` for a bad option.
 */
export function createMachine(
  input: Runnable<Image>,
  host: EdisonHost = {},
  options: MachineOptions = {},
): EdisonMachine {
  const settings = currentOptions(options);
  checkArguments(host, settings, SIGNATURE);
  const { program, sourceMap } = openProgram(input, "generation");
  const image = "generation" in program ? encode(program) : new Uint8Array(program);
  settings.sourceMap ??= sourceMap;
  const machine = new Interpreter(image, currentHost(host, options), settings);
  return Object.assign(machine, releasedMethods(machine));
}

class Interpreter extends BaseClockedMachine<Stimulus> {
  /** Memory, to a debugger, is the 16-bit space. */
  override readonly unitSize = 2;
  override readonly wordSize = 2;
  override readonly isLittleEndian = false;
  protected override readonly stopsAtBreakpoints = true;
  readonly #board: Board;
  readonly #robot: Robot;
  readonly #cpu: Cpu;
  readonly #code: Code;
  readonly #script: Cue[];
  readonly #scheduler: Scheduler;
  readonly #sourceMap: EdisonSourceMap | undefined;
  readonly #fingerprint: number;
  readonly #encoder = new TextEncoder();
  /** Whether the caller has set no budget. A timeline cuts even such a run into slices. */
  #isOpenEnded = false;

  constructor(
    image: Uint8Array,
    protected override readonly host: EdisonHost,
    options: MachineOptions,
  ) {
    super(host, options, MAX_TIME);
    const { seed = 0, stackSize = DEFAULT_STACK_SIZE, firmware = "edpy", sourceMap } = options;
    integerOption("seed", seed, 0, 2 ** 32 - 1);
    integerOption("stackSize", stackSize, 0, MAX_STACK_SIZE);
    if (!["edpy", "original"].includes(firmware)) {
      throw new OptionError(`firmware must be edpy or original, but is ${firmware}`);
    }
    this.#script = readScript(options.script ?? [], MAX_TIME, checkStimulus).map(
      ({ time, ...stimulus }) => ({ slot: time * SLOTS_PER_MS, stimulus }),
    );

    const reader = new Reader(image);
    const { type, generation } = readEnvelope(reader);
    if (type === "firmware") {
      reader.fail("unsupported", "this is firmware; only token programs can run", 0, "preamble");
    }
    const { main, events, ...counts } = readHeader(reader, generation);
    this.#code = new Code(
      tokenSet(generation),
      image.subarray(PREAMBLE_SIZE),
      reader.offset - PREAMBLE_SIZE,
    );
    this.#board = new Board(generation, { ...counts, stackSize }, this.#show.bind(this));
    this.#robot = new Robot(this.#board, seed);
    const listener = host.registerWrite && this.#tellOfWrite.bind(this);
    this.#cpu = new Cpu(this.#board, this.#robot, main, events, listener);
    this.#scheduler = new Scheduler({
      cpu: this.#cpu,
      code: this.#code,
      script: this.#script,
      isTooNew: generation === "edpy" && firmware === "original",
      machine: this,
      port: this.port,
    });
    checkVariables(this.#board, sourceMap?.variables ?? []);
    this.#sourceMap = sourceMap;
    // Stored snapshots depend on this text, down to the order of each cue's keys.
    const settings = JSON.stringify([seed, stackSize, firmware, this.#script]);
    this.#fingerprint = crc32(this.#encoder.encode(settings), crc32(image));
  }

  get pc(): number {
    return this.#cpu.pc;
  }

  get time(): number {
    return this.#board.now / SLOTS_PER_MS;
  }

  registers(): Record<string, Scalar> {
    return Object.fromEntries(this.registersOf().map(({ name, value }) => [name, value]));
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

  protected override callsOf(): Call[] {
    const names = this.#sourceMap?.subroutines;
    return callFrames(this.#cpu, (at) => names?.get(at) ?? this.labelAt(at) ?? formatHex(at));
  }

  protected override registersOf(): RegisterCell[] {
    return registerCells(this.#cpu, this.#code);
  }

  protected override variablesOf(): Cell[] {
    return variableCells(this.#board, this.#sourceMap?.variables ?? []);
  }

  protected override memoryAt(address: number, length: number): Uint8Array {
    const words = this.#board.words.subarray(address, address + length);
    return Uint8Array.from([...words].flatMap((word) => [word >> 8, word]));
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    const reader = new Reader(bytes);
    for (let at = address; reader.remaining > 0; at++) this.#board.words[at] = reader.i16();
  }

  protected sense(stimulus: Stimulus): void {
    this.#robot.sense(checkStimulus(stimulus));
  }

  protected override runTo(horizon: number, budget = Infinity): Stop {
    if (!this.port.isInCallback) this.#isOpenEnded = budget === Infinity;
    return super.runTo(horizon, budget);
  }

  protected execute(budget: number): Stop | undefined {
    let stop: Stop | undefined;
    try {
      stop = this.#scheduler.run({
        budget,
        limit: this.horizon * SLOTS_PER_MS,
        breakpoints: this.activeBreakpoints,
        mayWaitForInput: this.#isOpenEnded && !this.port.isReplaying,
      });
    } catch (error) {
      stop = this.faultAt(this.#cpu.current, error);
    }
    const isOver = stop?.status === "halted" || stop?.status === "fault";
    if (isOver) this.#cpu.pc = this.#cpu.current;
    this.#robot.catchUp();
    if (isOver) {
      this.#show({ type: "end", fault: stop?.status === "fault" ? stop.fault.code : undefined });
    }
    return stop;
  }

  protected override describeFault({ code, message }: GuestError, pc: number): string {
    const number = ERROR_NAMES.findIndex((name) => name === code) + 1;
    const location = this.locate(pc);
    const line = location?.line === undefined ? "" : `, line ${location.line}`;
    const place = `${formatHex(pc)}${line}${location ? ` (${location.text})` : ""}`;
    return `${code}${number > 0 ? ` (error ${number})` : ""} at ${place}: ${message}`;
  }

  protected identity(): SnapshotIdentity {
    return { system: "edison", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writer.u64(this.#scheduler.played);
    writeCpu(writer, this.#cpu);
  }

  protected readState(reader: Reader, version: number): () => void {
    const played = bounded(reader, "played", 0, this.#script.length);
    const apply = readCpu(reader, this.#cpu, version);
    return () => {
      apply();
      this.#scheduler.played = played;
    };
  }

  #show(activity: Activity): void {
    const { port } = this;
    const timed = { time: this.time, ...activity };
    port.event(timed);
    if (port.wantsOutput) port.write(this.#encoder.encode(`${formatActivity(timed)}\n`));
  }

  #tellOfWrite(register: number, value: number): void {
    const write = { time: this.time, register, value };
    this.port.tell(() => this.host.registerWrite?.(write));
  }
}
