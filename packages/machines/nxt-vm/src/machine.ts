import { crc32, toBytes, type Bytes, type BytesLike, type Reader, type Writer } from "@vm/binary";
import { BaseClockedMachine, checkArguments, GuestError } from "@vm/machine";
import { integerOption, OptionError } from "@vm/machine";
import type { Call, Cell, CodeLocation, Fault, RegisterCell, Runnable } from "@vm/machine";
import type { Scalar, Signature, SnapshotIdentity, Stop, Thread } from "@vm/machine";
import { checkLoading, encode, formatInstruction, link, sizeOf } from "@vm/nxt-rxe";
import type { Executable, LinkedInstruction } from "@vm/nxt-rxe";
import { disconnect, INCOMING, pair } from "./bluetooth/links.js";
import { NAME_SIZE } from "./bluetooth/tables.js";
import type { Action, Context } from "./code/context.js";
import type { FastPath } from "./code/fast.js";
import { isEnhancedOnly, load } from "./code/load.js";
import { Schedule } from "./compiler/schedule.js";
import type {
  Brick,
  BrickHost,
  MachineOptions,
  BrickState,
  Change,
  Peer,
  Sensed,
} from "./contract.js";
import { Memory } from "./data/memory.js";
import { cellsOf, valuesOf } from "./data/variables.js";
import { Devices, type Chassis } from "./devices/devices.js";
import { INPUT } from "./devices/inputs.js";
import { readPins } from "./devices/pins.js";
import { checkChange } from "./devices/script.js";
import { SLOT_COUNT } from "./devices/state.js";
import { Outside } from "./outside.js";
import { openExecutable } from "./program.js";
import { answer } from "./remote/answer.js";
import { Scheduler, type ClumpState } from "./scheduler.js";
import { Threads } from "./threads.js";

/** The number that a brick shows with "File error". */
const ERROR_NUMBERS: Record<string, number> = {
  argument: -1,
  instruction: -2,
  file: -3,
  version: -4,
  memory: -5,
};
const MAX_SLICE = 2 ** 24;
const MAX_TIME = 2 ** 52;
const SIGNATURE: Signature = {
  // prettier-ignore
  options: [
    "firmware", "files", "script", "timeLimit", "instructionsPerMillisecond", "seed", "name",
    "sourceMap", "engine",
  ],
  host: ["i2c", "rs485", "sound", "datalog"],
};

/** Starts a program on a brick. Throws a `DecodeError` for bytes that are no RXE file. */
export function createMachine(
  program: Runnable<Executable>,
  host: BrickHost = {},
  options: MachineOptions = {},
): Brick {
  checkArguments(host, options, SIGNATURE);
  const { executable, sourceMap } = openExecutable(program);
  return new VirtualBrick(executable, host, {
    ...options,
    sourceMap: options.sourceMap ?? sourceMap,
  });
}

class VirtualBrick extends BaseClockedMachine<Change> implements Brick {
  readonly name: string;
  readonly #context: Context;
  readonly #code: LinkedInstruction[];
  readonly #actions: Action[];
  readonly #fast: FastPath;
  readonly #schedule: Schedule;
  readonly #loadError: GuestError | undefined;
  readonly #threads: Threads;
  /** When the exit button is pressed. */
  readonly #exitTime: number;
  readonly #executable: Executable;

  constructor(executable: Executable, host: BrickHost, options: MachineOptions) {
    super(host, options, MAX_TIME);
    this.#executable = executable;
    const { firmware = "standard", name = "NXT" } = options;
    if (!["standard", "enhanced"].includes(firmware))
      throw new OptionError(`unknown firmware ${firmware}`);
    if (name.length >= NAME_SIZE) {
      throw new OptionError(
        `name has ${name.length} characters, and a brick keeps ${NAME_SIZE - 1}`,
      );
    }
    this.name = name;
    const speed = integerOption(
      "instructionsPerMillisecond",
      options.instructionsPerMillisecond ?? 100,
      1,
      1e6,
    );
    const seed = integerOption("seed", options.seed ?? 1, 1, 2 ** 31 - 2);

    const program = link(executable);
    this.#code = program.clumps.flatMap(({ code }) => code);
    const indexes = new Map(this.#code.map(({ address }, index) => [address, index]));
    const starts = program.clumps.map(({ start }) => indexes.get(start) ?? this.#code.length);
    const scheduler = new Scheduler(program.clumps, starts, speed);
    const chassis: Chassis = {
      answer: (packet) => answer(devices, packet),
      peer: this,
      clock: () => scheduler.state.time,
      abort: () => scheduler.abort(),
    };
    const outside = new Outside(this.port, host, () => this.steps);
    const devices = new Devices(outside, { ...options, seed }, chassis);
    this.#context = { program, firmware, memory: new Memory(program), scheduler, devices, indexes };
    const loaded = load(this.#code, this.#context);
    this.#actions = loaded.actions;
    this.#fast = loaded.fast;
    this.#schedule = new Schedule(loaded, this.#context, options.engine);
    this.#threads = new Threads(this.#context, this.#code);
    const problem = checkLoading(program, executable.version).at(0);
    this.#loadError = problem && new GuestError(problem.code, problem.message);
    this.#exitTime = devices.script.find(isExit)?.time ?? Infinity;
  }

  get time(): number {
    return this.#context.scheduler.state.time;
  }

  get compiledSteps(): number {
    return this.#schedule.compiledSteps;
  }

  get isVisible(): boolean {
    const { isBluetoothOn, isVisible } = this.#context.devices.rest;
    return isBluetoothOn && isVisible;
  }

  get pc(): number {
    return this.#threads.pc;
  }

  override get currentThread(): number {
    return this.#threads.current;
  }

  override threads(): Thread[] {
    const threads = this.#threads.list();
    return this.hasEnded ? threads.map((thread) => ({ ...thread, status: "finished" })) : threads;
  }

  screen(): Bytes {
    return this.#context.devices.canvas.pixels();
  }

  files({ unfinished = false } = {}): Map<string, Bytes> {
    const { flash } = this.#context.devices;
    const files = unfinished ? flash.state.files : flash.kept();
    return new Map(files.map(({ name, data, length }) => [name, data.slice(0, length)]));
  }

  receive(packet: BytesLike): Bytes | undefined {
    return this.respond(toBytes(packet), (bytes) => {
      const devices = this.#context.devices.now();
      const reply = devices.rest.isBluetoothOn ? answer(devices, bytes) : undefined;
      devices.events.checkAll(this.time);
      devices.report();
      return reply?.slice();
    });
  }

  meet(peer: Peer, slot?: number): void {
    if (this.#hasNamesake(peer)) throw new OptionError(`two devices are named ${peer.name}`);
    if (slot !== undefined) integerOption("slot", slot, 0, SLOT_COUNT - 1);
    const { devices } = this.#context;
    devices.peers.set(peer.name, peer);
    this.respond(peer.name, (name) => pair(devices, name, slot));
  }

  accept(caller: Peer): boolean {
    const { rest } = this.#context.devices;
    const isFree = rest.isBluetoothOn && rest.slots[INCOMING] === undefined;
    if (!isFree || this.#hasNamesake(caller)) return false;
    this.meet(caller, INCOMING);
    return true;
  }

  hangUp(name: string): void {
    const { devices } = this.#context;
    const slot = devices.rest.slots.indexOf(name);
    if (slot >= 0) this.change(slot, () => disconnect(devices, slot));
  }

  needsEnhancedFirmware({ code, pc }: Fault): boolean {
    const instruction = this.#instructionAt(pc);
    if (code !== "instruction" || !instruction) return false;
    return this.#context.firmware === "standard" && isEnhancedOnly(instruction);
  }

  registers(): Record<string, Scalar> {
    return valuesOf(this.#context);
  }

  sensed(): Sensed {
    return this.#context.devices.now().sensed();
  }

  state(): BrickState {
    const devices = this.#context.devices.now();
    const { maps, motors, inputs, speaker, rest } = devices;
    const input = (field: keyof typeof INPUT, port: number): number =>
      maps.Input.get(INPUT[field], port);
    return {
      time: this.time,
      poolUsed: this.#context.memory.used,
      hasDrawn: rest.hasDrawn,
      motors: motors.motors.map((_, port) => motors.read(port)),
      sensors: inputs.sensors.map((_, port) => ({
        type: input("type", port),
        mode: input("mode", port),
        value: input("scaled", port),
        pins: readPins(devices, port),
      })),
      isSounding: speaker.end > this.time,
    };
  }

  locate(pc: number): CodeLocation | undefined {
    const { indexes, program } = this.#context;
    const instruction = this.#instructionAt(pc);
    if (!instruction) return undefined;
    const next = pc + sizeOf(instruction);
    return {
      text: formatInstruction(instruction.source),
      scope: program.clumps.findLast(({ start }) => start <= pc)?.name,
      line: this.lines().get(pc),
      next: indexes.has(next) ? next : undefined,
    };
  }

  override labels(): ReadonlyMap<string, number> {
    if (super.labels().size > 0) return super.labels();
    const labels = new Map(this.#context.program.clumps.map(({ name, start }) => [name, start]));
    for (const { label, address } of this.#code) if (label) labels.set(label, address);
    return labels;
  }

  protected override callsOf(thread: number): Call[] {
    return this.#threads.callsOf(thread);
  }

  protected override registersOf(thread: number): RegisterCell[] {
    return this.#threads.registersOf(thread);
  }

  protected override variablesOf(): Cell[] {
    return cellsOf(this.#context);
  }

  protected sense(change: Change): void {
    const checked = checkChange(change, "the change");
    this.#context.devices.now().apply(checked);
    if (isExit(checked)) this.#context.scheduler.abort();
  }

  protected execute(budget: number): Stop | undefined {
    if (this.#loadError) return this.faultAt(this.#threads.addressOf(0), this.#loadError);
    const { scheduler, devices } = this.#context;
    const { state } = scheduler;
    const fast = this.#fast;
    const schedule = this.#schedule;
    const end = Math.min(this.horizon, this.#exitTime, MAX_TIME);
    /** The time at which the host next has its turn. */
    let due = 0;
    for (let left = budget; ;) {
      if (state.time >= due) {
        devices.isUsed = false;
        devices.report();
        due = devices.dueAt;
        // The clock still runs on to the next instruction, since only there may a run rest.
        if (this.port.shouldYield) left = 0;
      }
      if (state.time >= this.#exitTime) return { status: "halted" };
      if (state.ready.length === 0 && state.sleepers.length === 0) return { status: "halted" };
      if (state.time >= end) return { status: "waiting", reason: "time" };
      const latest = Math.min(end, due);
      const wake = state.sleepers.reduce((soonest, { until }) => Math.min(soonest, until), latest);
      if (state.ready.length === 0) {
        scheduler.advanceTo(wake);
        continue;
      }
      if (left === 0) return undefined;

      const clump = scheduler.running;
      const isAlone = state.ready.length === 1;
      let allowed = Math.max(1, Math.min(left, scheduler.turnUntil(wake), MAX_SLICE)) | 0;
      if (isAlone && allowed > 1 && schedule.pause === 0) {
        const compiled = schedule.run(clump.next, allowed);
        this.steps += compiled;
        left -= compiled;
        if (schedule.failure) return this.#act(scheduler.running, schedule.failure);
        continue;
      }
      if (isAlone && allowed > 1) allowed = Math.min(allowed, schedule.pause);

      let count = allowed - fast.run(clump.next, allowed);
      clump.next = fast.index;
      this.steps += count;
      scheduler.hasYielded = false;
      if (count > 0) scheduler.spend(count, clump.quantum);
      // The turn is not over, and the next instruction has no row.
      if (count < allowed) {
        if (isAlone) schedule.noteAction(clump.next);
        const stop = this.#act(clump, this.#actions[clump.next]);
        if (stop) return stop;
        if (devices.isUsed) due = 0;
        scheduler.spend(1, clump.quantum);
        count++;
      }
      left -= count;
      if (isAlone) schedule.count(count);
    }
  }

  #act(clump: ClumpState, action: Action): Stop | undefined {
    const index = clump.next;
    this.steps++;
    clump.next = index + 1;
    try {
      const next = action();
      if (typeof next === "number") clump.next = next;
      return undefined;
    } catch (error) {
      const { devices } = this.#context;
      clump.next = index;
      if (error instanceof GuestError && !devices.outside.hasThrown(error)) {
        devices.events.checkAll(this.time);
        devices.report();
        return this.faultAt(this.#threads.addressOf(index), error);
      }
      // A question has failed, so the instruction will run again.
      this.steps--;
      throw error;
    }
  }

  #instructionAt(pc: number): LinkedInstruction | undefined {
    return this.#code.at(this.#context.indexes.get(pc) ?? Infinity);
  }

  #hasNamesake(peer: Peer): boolean {
    return (this.#context.devices.peers.get(peer.name) ?? peer) !== peer;
  }

  protected override describeFault(error: GuestError, pc: number): string {
    const title = `File error ${ERROR_NUMBERS[error.code]}`;
    if (error === this.#loadError) return `${title}: ${error.message}`;
    const { text = "the end", scope, line } = this.locate(pc) ?? {};
    const clump = scope ?? this.#context.program.clumps.at(-1)?.name ?? "";
    const place = line ? `line ${line}` : `word ${pc}`;
    return `${title} in clump ${clump}, ${place} (${text}): ${error.message}`;
  }

  protected identity(): SnapshotIdentity {
    const { firmware, scheduler, devices } = this.#context;
    const settings = new TextEncoder().encode(
      JSON.stringify([firmware, scheduler.speed, devices.script]),
    );
    const fingerprint = crc32(encode(this.#executable), crc32(settings));
    return { system: "nxt", version: 2, fingerprint };
  }

  protected writeState(writer: Writer): void {
    const { scheduler, memory, devices } = this.#context;
    scheduler.codec(this.#code.length).write(writer, scheduler.state);
    memory.write(writer);
    devices.write(writer);
  }

  protected readState(reader: Reader, version: number): () => void {
    const { scheduler, memory, devices } = this.#context;
    const queues = scheduler.codec(this.#code.length).read(reader);
    const values = memory.read(reader);
    const restoreDevices = devices.read(reader, version);
    return () => {
      scheduler.state = queues;
      memory.replaceAll(values);
      restoreDevices();
    };
  }
}

function isExit({ button, pressed }: Change): boolean {
  return button === "exit" && pressed === true;
}
