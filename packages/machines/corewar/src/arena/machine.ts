import { crc32, EncodeError, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, checkEngine, integerOption, OptionError } from "@vm/machine";
import type { CodeLocation, Host, Scalar, SnapshotIdentity, Stop } from "@vm/machine";
import { decode, encodeCode, textOf } from "../codec.js";
import { formatInstruction, readInstruction, sizeOfItem } from "../instructions.js";
import { MAX_CODE_SIZE, type Champion } from "../model.js";
import { REGISTER_COUNT } from "../operations.js";
import type { Arena, MachineOptions, Process } from "./contract.js";
import { play } from "./cycle.js";
import type { ArenaEvent } from "./events.js";
import { compile, type Play } from "./kernel/engine.js";
import { ADDRESS_MASK, MAX_PLAYERS, MEMORY_SIZE } from "./rules.js";
import { readState, SNAPSHOT_VERSION, writeState } from "./snapshot.js";
import { CYCLE_OVER, State } from "./state.js";
import { Transcript } from "./transcript.js";

const LONGEST_INSTRUCTION = 11;
const MOST_PROCESSES = 16_000_000;
/** A budget that stays a small integer. */
const SLICE = 2 ** 29;
/** A cycle that no game reaches. */
const NEVER = 2 ** 31 - 1;
/** The steps, made or allowed, from which compiling pays. */
const WARM_UP = 1000;

/** Loads one to four champions, player 1 first. The host gets what the school's arena prints. */
export function createMachine(
  players: readonly (Uint8Array | Champion)[],
  host: Host = {},
  options: MachineOptions = {},
): Arena {
  const champions = players.map((player) => ("code" in player ? player : decode(player)));
  integerOption("the number of players", champions.length, 1, MAX_PLAYERS);
  return new Game(champions, host, options);
}

/** Throws an `EncodeError` unless an arena can load a champion. */
export function checkChampion(champion: Champion): void {
  loadableCode(champion);
}

function loadableCode(champion: Champion): Uint8Array {
  const code = encodeCode(champion);
  if (code.length <= MAX_CODE_SIZE) return code;
  throw new EncodeError("code", `it has ${code.length} bytes, and an arena takes ${MAX_CODE_SIZE}`);
}

class Game extends BaseMachine implements Arena {
  readonly #options: MachineOptions;
  readonly #transcript: Transcript;
  readonly #origins: number[];
  readonly #firstMemory: Uint8Array;
  #state: State;
  #compiled: Play | undefined;
  #lastCycle = NEVER;

  constructor(champions: readonly Champion[], host: Host, options: MachineOptions) {
    super(host);
    const { verbose = 0, aff = false, dump = 0, lldSize = 2, maxProcesses = 1_000_000 } = options;
    integerOption("verbose", verbose, 0, 31);
    integerOption("dump", dump, 0, Number.MAX_SAFE_INTEGER);
    integerOption("maxProcesses", maxProcesses, champions.length, MOST_PROCESSES);
    if (![2, 4].includes(lldSize))
      throw new OptionError(`lldSize must be 2 or 4, but is ${lldSize}`);
    checkEngine(options.engine);
    const codes = champions.map(loadableCode);
    const players = champions.map(({ name, comment }, at) => ({
      name: textOf(name),
      comment: textOf(comment),
      size: codes[at].length,
    }));
    const transcript = new Transcript(players, verbose, aff, (bytes) => host.write?.(bytes));
    const listener = (event: ArenaEvent): void => {
      transcript.note(event);
      options.onEvent?.(event);
    };
    const isHeard = verbose > 0 || aff || "onEvent" in options;

    this.#options = options;
    this.#transcript = transcript;
    this.#origins = codes.map((_, at) => at * Math.floor(MEMORY_SIZE / codes.length));
    this.#state = new State(codes.length, lldSize, maxProcesses, isHeard ? listener : undefined);
    codes.forEach((code, at) => load(this.#state, code, this.#origins[at]));
    this.#firstMemory = this.memory.slice();
    transcript.introduce();
    // A run always rests before an instruction, so that `pc` is known. Nothing is written before one.
    this.#play(0);
  }

  get cycle(): number {
    return this.#state.cycle;
  }

  get cycleToDie(): number {
    return this.#state.cycleToDie;
  }

  get leader(): number {
    return this.#state.leader;
  }

  get memory(): Uint8Array {
    return this.#state.memory;
  }

  get owners(): Uint8Array {
    return this.#state.owners;
  }

  get processCount(): number {
    return this.#state.processes.count;
  }

  get pc(): number {
    return this.#current()?.pc ?? 0;
  }

  *processes(): Generator<Process> {
    for (let slot = this.processCount - 1; slot >= 0; slot--) yield this.#processAt(slot);
  }

  runToCycle(cycle: number, budget?: number): Stop {
    this.#lastCycle = cycle < NEVER ? Math.max(Math.ceil(cycle), -1) : NEVER;
    try {
      return this.run(budget);
    } finally {
      this.#lastCycle = NEVER;
    }
  }

  registers(): Record<string, Scalar> {
    const process = this.#current();
    if (!process) return {};
    const { id, player, pc, carry, registers } = process;
    return {
      process: id,
      player,
      pc,
      carry,
      ...Object.fromEntries(Array.from(registers, (value, at) => [`r${at + 1}`, value])),
    };
  }

  state(): Record<string, unknown> {
    const { cycle, cycleToDie, leader, created } = this.#state;
    return {
      winner: leader,
      cycle,
      cycleToDie,
      processes: this.processCount,
      processesCreated: created,
    };
  }

  locate(pc: number): CodeLocation | undefined {
    if (!(pc >= 0 && pc < MEMORY_SIZE)) return undefined;
    const bytes = this.memoryAt(pc, LONGEST_INSTRUCTION);
    const instruction = readInstruction(bytes, 0);
    const text = instruction
      ? formatInstruction(instruction)
      : `.bytes x"${bytes[0].toString(16).padStart(2, "0")}"`;
    return {
      text,
      line: this.#lineAt(pc),
      next: (pc + (instruction ? sizeOfItem(instruction) : 1)) & ADDRESS_MASK,
    };
  }

  /** With several players, a label is named as in `2.loop`. */
  override labels(): Map<string, number> {
    const entries = (this.#options.sourceMaps ?? []).flatMap((map, at) =>
      Array.from(
        map?.labels ?? [],
        ([name, offset]) =>
          [
            this.#origins.length > 1 ? `${at + 1}.${name}` : name,
            this.#origins[at] + offset,
          ] as const,
      ),
    );
    return new Map(entries);
  }

  /** Those of player 1, since each player has lines of its own. */
  override lines(): ReadonlyMap<number, number> {
    return this.#options.sourceMaps?.at(0)?.lines ?? new Map();
  }

  protected override memoryAt(address: number, length: number): Uint8Array {
    return new Uint8Array(Math.min(length, MEMORY_SIZE)).map(
      (_, index) => this.memory[(address + index) & ADDRESS_MASK],
    );
  }

  protected execute(budget: number): Stop | undefined {
    const stop = this.#play(budget);
    if (stop?.status === "halted" && this.processCount > 0) this.#transcript.dump(this.memory);
    else if (stop?.status === "halted") this.#transcript.announce(this.leader);
    this.#transcript.flush();
    return stop;
  }

  protected identity(): SnapshotIdentity {
    const { playerCount, lldSize } = this.#state;
    const fingerprint = crc32(Uint8Array.of(playerCount, lldSize), crc32(this.#firstMemory));
    return { system: "corewar", version: SNAPSHOT_VERSION, fingerprint };
  }

  protected writeState(writer: Writer): void {
    this.#transcript.flush();
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader): () => void {
    const { playerCount, lldSize, processes, listener } = this.#state;
    const state = new State(playerCount, lldSize, processes.limit, listener);
    readState(reader, state);
    return () => {
      this.#state = state;
      this.#compiled = undefined;
      this.#transcript.clear();
    };
  }

  #play(budget: number): Stop | undefined {
    const state = this.#state;
    const { processes } = state;
    const { dump = NEVER } = this.#options;
    if (state.cursor !== CYCLE_OVER && state.cycle > this.#lastCycle) return undefined;
    const lastCycle = Math.min(this.#lastCycle, dump < state.cycle ? NEVER : dump);
    const engine = this.#engineFor(budget);
    for (let left = budget; ;) {
      const slice = Math.min(left, SLICE);
      const steps = engine(state, slice, lastCycle);
      this.steps += steps;
      left -= steps;
      if (state.cursor === CYCLE_OVER)
        return processes.count === 0 || state.cycle === dump ? { status: "halted" } : undefined;
      if (left === 0) return undefined;
      if (steps === slice) continue;
      if (processes.count === processes.limit) return this.#overflow();
      processes.reserve(processes.count + 1);
    }
  }

  #engineFor(budget: number): Play {
    const { engine } = this.#options;
    if (budget <= 1 || engine === "interpreter" || this.#state.listener) return play;
    if (engine === "compiled" || this.steps + budget >= WARM_UP)
      this.#compiled ??= compile(this.#state.processes.storage) ?? play;
    return this.#compiled ?? play;
  }

  #overflow(): Stop {
    const { cycle, processes } = this.#state;
    this.steps++;
    const message = `in cycle ${cycle}, player ${this.#current()?.player ?? 0} forks past the limit of ${processes.limit} processes`;
    return { status: "fault", fault: { code: "process-limit", pc: this.pc, message } };
  }

  #lineAt(pc: number): number | undefined {
    const player = this.#origins.findLastIndex((origin) => origin <= pc);
    return this.#options.sourceMaps?.at(player)?.lines.get(pc - this.#origins[player]);
  }

  #current(): Process | undefined {
    const { cursor } = this.#state;
    const slot = cursor === CYCLE_OVER ? this.processCount - 1 : cursor;
    return slot < 0 ? undefined : this.#processAt(slot);
  }

  #processAt(slot: number): Process {
    const record = this.#state.processes.at(slot);
    const registers = new Int32Array(REGISTER_COUNT);
    for (let at = 0; at < REGISTER_COUNT; at++) registers[at] = record.register(at + 1);
    const { id, player, pc, carry, lastLive } = record;
    return { id, player, pc, carry, lastLive, registers };
  }
}

function load(state: State, code: Uint8Array, origin: number): void {
  const { processes } = state;
  const slot = processes.count++;
  const process = processes.at(slot);
  const player = ++state.created;
  state.memory.set(code, origin);
  state.owners.fill(player, origin, origin + code.length);
  process.id = process.player = player;
  process.pc = origin;
  process.setRegister(1, -player);
  processes.schedule(slot, 1, 0);
}
