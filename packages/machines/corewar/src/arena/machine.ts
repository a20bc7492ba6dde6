import { crc32, EncodeError, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, integerOption, OptionError } from "@vm/machine";
import type { CodeLocation, Host, Scalar, SnapshotIdentity, Stop } from "@vm/machine";
import { decode, encodeCode, textOf } from "../codec.js";
import { formatInstruction, readInstruction, sizeOfItem } from "../instructions.js";
import { MAX_CODE_SIZE, type Champion } from "../model.js";
import { REGISTER_COUNT } from "../operations.js";
import type { Arena, MachineOptions, Process } from "./contract.js";
import { beginCycle, endCycle, takeTurns } from "./cycle.js";
import type { ArenaEvent } from "./events.js";
import { carryOf, pcOf } from "./head.js";
import { ADDRESS_MASK, MAX_PLAYERS, MEMORY_SIZE } from "./rules.js";
import { readState, SNAPSHOT_VERSION, writeState } from "./snapshot.js";
import { CYCLE_OVER, State } from "./state.js";
import { Transcript } from "./transcript.js";

const LONGEST_INSTRUCTION = 11;
const MOST_PROCESSES = 16_000_000;
/** A budget that stays a small integer. */
const SLICE = 2 ** 29;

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
  const { length } = encodeCode(champion);
  if (length > MAX_CODE_SIZE)
    throw new EncodeError("code", `it has ${length} bytes, and an arena takes ${MAX_CODE_SIZE}`);
}

class Game extends BaseMachine implements Arena {
  readonly #options: MachineOptions;
  readonly #transcript: Transcript;
  readonly #origins: number[];
  readonly #fingerprint: number;
  #state: State;
  #lastCycle = Infinity;

  constructor(champions: readonly Champion[], host: Host, options: MachineOptions) {
    super(host);
    const { verbose = 0, aff = false, dump = 0, lldSize = 2, maxProcesses = 1_000_000 } = options;
    integerOption("verbose", verbose, 0, 31);
    integerOption("dump", dump, 0, Number.MAX_SAFE_INTEGER);
    integerOption("maxProcesses", maxProcesses, champions.length, MOST_PROCESSES);
    if (![2, 4].includes(lldSize))
      throw new OptionError(`lldSize must be 2 or 4, but is ${lldSize}`);
    champions.forEach(checkChampion);
    const codes = champions.map(encodeCode);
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
    this.#fingerprint = crc32(Uint8Array.of(codes.length, lldSize), crc32(this.#state.memory));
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
    this.#lastCycle = cycle;
    try {
      return this.run(budget);
    } finally {
      this.#lastCycle = Infinity;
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
    return { system: "corewar", version: SNAPSHOT_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    this.#transcript.flush();
    writeState(writer, this.#state);
  }

  protected readState(reader: Reader): () => void {
    const { playerCount, lldSize, maxProcesses, listener } = this.#state;
    const state = new State(playerCount, lldSize, maxProcesses, listener);
    readState(reader, state);
    return () => {
      this.#state = state;
      this.#transcript.clear();
    };
  }

  #play(budget: number): Stop | undefined {
    const state = this.#state;
    for (let left = budget; ;) {
      if (state.cursor === CYCLE_OVER) {
        if (state.processes.count === 0 || state.cycle === this.#options.dump)
          return { status: "halted" };
        if (state.cycle >= this.#lastCycle) return undefined;
        beginCycle(state);
      } else if (state.cycle > this.#lastCycle) {
        return undefined;
      }
      const slice = Math.min(left, SLICE);
      const steps = takeTurns(state, slice);
      this.steps += steps;
      left -= steps;
      if (state.cursor === CYCLE_OVER) endCycle(state);
      else if (steps < slice) return this.#overflow();
      else if (left === 0) return undefined;
    }
  }

  #overflow(): Stop {
    const { cycle, maxProcesses } = this.#state;
    this.steps++;
    const message = `in cycle ${cycle}, player ${this.#current()?.player ?? 0} forks past the limit of ${maxProcesses} processes`;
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
    const { ids, players, heads, lastLives, registers } = this.#state.processes;
    return {
      id: ids[slot],
      player: players[slot],
      pc: pcOf(heads[slot]),
      carry: carryOf(heads[slot]) === 1,
      lastLive: lastLives[slot],
      registers: registers.subarray(slot * REGISTER_COUNT, (slot + 1) * REGISTER_COUNT),
    };
  }
}

function load(state: State, code: Uint8Array, origin: number): void {
  const { processes } = state;
  const slot = processes.count++;
  const player = ++state.created;
  state.memory.set(code, origin);
  state.owners.fill(player, origin, origin + code.length);
  processes.reserve(processes.count);
  processes.ids[slot] = processes.players[slot] = player;
  processes.moveTo(slot, origin);
  processes.registers[slot * REGISTER_COUNT] = -player;
  processes.schedule(slot, 1, 0);
}
