import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, GuestError, integerOption, OptionError } from "@vm/machine";
import type { CodeLocation, Scalar, SnapshotIdentity, Stop } from "@vm/machine";
import { checkLoading, decode, encode, formatInstruction, link, sizeOf } from "@vm/nxt-rxe";
import type { Executable, Item, LinkedInstruction, PlainValue } from "@vm/nxt-rxe";
import { disconnect, INCOMING, meet } from "./bluetooth/links.js";
import { textOf, type Action, type Context } from "./code/context.js";
import type { FastPath } from "./code/fast.js";
import { load } from "./code/load.js";
import type { Brick, BrickHost, MachineOptions, BrickState, Change, Peer } from "./contract.js";
import { Memory } from "./data/memory.js";
import { Devices, type Chassis } from "./devices/devices.js";
import { INPUT } from "./devices/inputs.js";
import { OUTPUT } from "./devices/motors.js";
import { readPins } from "./devices/pins.js";
import { checkChange } from "./devices/script.js";
import { SLOT_COUNT } from "./devices/state.js";
import { answer } from "./remote/answer.js";
import { Scheduler } from "./scheduler.js";

/** The number that a brick shows with "File error". */
const ERROR_NUMBERS: Record<string, number> = {
  argument: -1,
  instruction: -2,
  file: -3,
  version: -4,
  memory: -5,
};
const MAX_SLICE = 2 ** 16;
const MAX_TIME = 2 ** 52;

/** Starts a program on a brick. Throws a `DecodeError` for bytes that are no RXE file. */
export function createMachine(
  program: Uint8Array | Executable,
  host: BrickHost = {},
  options: MachineOptions = {},
): Brick {
  return new VirtualBrick("clumps" in program ? program : decode(program), host, options);
}

class VirtualBrick extends BaseMachine implements Brick {
  readonly name: string;
  readonly #context: Context;
  readonly #code: LinkedInstruction[];
  readonly #actions: Action[];
  readonly #fast: FastPath;
  readonly #speed: number;
  readonly #loadError: GuestError | undefined;
  #timeLimit: number;
  /** When the exit button is pressed. */
  readonly #exitTime: number;
  readonly #executable: Executable;

  constructor(executable: Executable, host: BrickHost, options: MachineOptions) {
    super(host, options.sourceMap);
    this.#executable = executable;
    const { firmware = "standard", name = "NXT", timeLimit = MAX_TIME } = options;
    if (!["standard", "enhanced"].includes(firmware))
      throw new OptionError(`unknown firmware ${firmware}`);
    this.name = name;
    this.#timeLimit = integerOption("timeLimit", timeLimit, 0, MAX_TIME);
    this.#speed = integerOption(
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
    const scheduler = new Scheduler(program.clumps, starts);
    const chassis: Chassis = {
      answer: (packet) => answer(devices, packet),
      peer: this,
      clock: () => scheduler.state.time,
      abort: () => scheduler.abort(),
    };
    const devices = new Devices(host, { ...options, seed }, chassis);
    this.#context = { program, firmware, memory: new Memory(program), scheduler, devices, indexes };
    ({ actions: this.#actions, fast: this.#fast } = load(this.#code, this.#context));
    const problem = checkLoading(program, executable.version).at(0);
    this.#loadError = problem && new GuestError(problem.code, problem.message);
    this.#exitTime = devices.script.find(isExit)?.time ?? Infinity;
  }

  get time(): number {
    return this.#context.scheduler.state.time;
  }

  get isVisible(): boolean {
    const { isBluetoothOn, isVisible } = this.#context.devices.rest;
    return isBluetoothOn && isVisible;
  }

  get pc(): number {
    const { ready, sleepers, clumps } = this.#context.scheduler.state;
    const clump = ready.at(0) ?? sleepers.at(0)?.clump;
    return this.#addressOf(clump === undefined ? this.#code.length : clumps[clump].next);
  }

  runUntil(time: number, budget?: number): Stop {
    const limit = this.#timeLimit;
    this.#timeLimit = Math.min(limit, integerOption("time", time, 0, MAX_TIME));
    try {
      return this.run(budget);
    } finally {
      this.#timeLimit = limit;
    }
  }

  apply(change: Change): void {
    this.#context.devices.now().apply(checkChange(change, "the change"));
    if (isExit(change)) this.#context.scheduler.abort();
  }

  screen(): Uint8Array {
    return this.#context.devices.canvas.pixels();
  }

  files(): Map<string, Uint8Array> {
    const files = this.#context.devices.flash.kept();
    return new Map(files.map(({ name, data, length }) => [name, data.slice(0, length)]));
  }

  receive(packet: Uint8Array): Uint8Array | undefined {
    const devices = this.#context.devices.now();
    return devices.rest.isBluetoothOn ? answer(devices, packet) : undefined;
  }

  meet(peer: Peer, slot?: number): void {
    const { devices } = this.#context;
    if ((devices.peers.get(peer.name) ?? peer) !== peer)
      throw new OptionError(`two devices are named ${peer.name}`);
    meet(devices, peer, slot === undefined ? slot : integerOption("slot", slot, 0, SLOT_COUNT - 1));
  }

  accept(caller: Peer): boolean {
    const { rest, peers } = this.#context.devices;
    const isFree = rest.isBluetoothOn && rest.slots[INCOMING] === undefined;
    if (!isFree || (peers.get(caller.name) ?? caller) !== caller) return false;
    this.meet(caller, INCOMING);
    return true;
  }

  hangUp(name: string): void {
    const { devices } = this.#context;
    const slot = devices.rest.slots.indexOf(name);
    if (slot >= 0) disconnect(devices, slot);
  }

  registers(): Record<string, Scalar> {
    const { program, memory } = this.#context;
    const named = program.all.filter(
      ({ name = "", kind }) => /^[a-z_]/i.test(name) && kind !== "cluster",
    );
    return Object.fromEntries(
      named.map((item) => [item.name ?? "", show(item, memory.load(item))]),
    );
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
      motors: motors.motors.map(({ position }, port) => ({
        power: maps.Output.get(OUTPUT.actualSpeed, port),
        degrees: Math.floor(position / 1000),
      })),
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
    const instruction = this.#code.at(indexes.get(pc) ?? Infinity);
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

  protected execute(budget: number): Stop | undefined {
    if (this.#loadError) return this.#fault(this.#loadError);
    const { scheduler } = this.#context;
    const { state } = scheduler;
    const fast = this.#fast;
    const end = Math.min(this.#timeLimit, this.#exitTime);
    for (let left = budget; ;) {
      if (state.time >= this.#exitTime) return { status: "halted" };
      if (state.ready.length === 0 && state.sleepers.length === 0) return { status: "halted" };
      if (state.time >= end) return { status: "waiting", reason: "time" };
      const wake = state.sleepers.reduce((soonest, { until }) => Math.min(soonest, until), end);
      if (state.ready.length === 0) {
        scheduler.advanceTo(wake);
        continue;
      }
      if (left === 0) return undefined;

      const clump = state.clumps[state.ready[0]];
      // A clump that is alone would get every turn, so it takes them all until another wakes.
      const turn =
        state.ready.length > 1
          ? Math.min(clump.quantum - state.inTurn, this.#speed - state.inTick)
          : (wake - state.time) * this.#speed - state.inTick;
      const allowed = Math.max(1, Math.min(left, turn, MAX_SLICE));
      const count = allowed - fast.run(clump.next, allowed);
      clump.next = fast.index;
      scheduler.hasYielded = false;
      const stop = count === 0 ? this.#act(clump, fast.index) : undefined;
      if (stop) return stop;
      this.steps += count;
      left -= count || 1;
      this.#account(count || 1, clump.quantum);
    }
  }

  #act(clump: { next: number }, index: number): Stop | undefined {
    this.steps++;
    clump.next = index + 1;
    try {
      const next = this.#actions[index]();
      if (typeof next === "number") clump.next = next;
      return undefined;
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      clump.next = index;
      return this.#fault(error, index);
    }
  }

  /** Ends the turn and the millisecond, if those are used up. */
  #account(count: number, quantum: number): void {
    const { scheduler } = this.#context;
    const { state, hasYielded } = scheduler;
    const total = state.inTick + count;
    if (total < this.#speed) {
      state.inTick = total;
      state.inTurn = hasYielded ? 0 : (state.inTurn + count) % quantum;
      if (!hasYielded && state.inTurn === 0) scheduler.rotate();
      return;
    }
    if (!hasYielded) scheduler.rotate();
    scheduler.advanceTo(state.time + Math.floor(total / this.#speed));
    state.inTick = total % this.#speed;
    state.inTurn = state.inTick % quantum;
  }

  #addressOf(index: number): number {
    return this.#code.at(index)?.address ?? this.#context.program.codeSize;
  }

  #fault({ code, message: reason }: GuestError, index?: number): Stop {
    const pc = this.#addressOf(index ?? 0);
    const { text = "the end", scope, line } = this.locate(pc) ?? {};
    const clump = scope ?? this.#context.program.clumps.at(-1)?.name ?? "";
    const place =
      index === undefined
        ? ""
        : ` in clump ${clump}, ${line ? `line ${line}` : `word ${pc}`} (${text})`;
    const message = `File error ${ERROR_NUMBERS[code]}${place}: ${reason}`;
    return { status: "fault", fault: { code, pc, message } };
  }

  protected identity(): SnapshotIdentity {
    const settings = new TextEncoder().encode(
      JSON.stringify([this.#context.firmware, this.#speed, this.#context.devices.script]),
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

function show({ parts }: Item, value: PlainValue): Scalar {
  if (typeof value === "number") return value;
  const isText =
    parts[0].kind === "ubyte" && value.indexOf(0) === value.length - 1 && value.length > 0;
  return JSON.stringify(isText ? textOf(value as number[]) : value);
}
