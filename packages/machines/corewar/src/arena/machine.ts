import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, GuestError, OptionError } from "@vm/machine";
import type { Call, Cell, CodeLocation, Engine, RegisterCell, Scalar } from "@vm/machine";
import type { SnapshotIdentity, Stop, Thread } from "@vm/machine";
import type { Arena, ArenaHost, Player, Process } from "./contract.js";
import { play } from "./cycle.js";
import type { ArenaEvent, Listener } from "./events.js";
import { bytesAt, copyOf, instructionAt, registersOf, variablesOf } from "./inspection.js";
import { Kernels } from "./kernel/kernels.js";
import type { ProcessRecord } from "./record.js";
import { ADDRESS_MASK, MEMORY_SIZE } from "./rules.js";
import { readState, sizeOfState, SNAPSHOT_VERSION, writeState } from "./snapshot.js";
import { Sources, type PlacedSource } from "./sources.js";
import { CYCLE_OVER, State } from "./state.js";
import { Transcript } from "./transcript.js";

/** A champion that is ready to be loaded. */
export interface Entrant extends PlacedSource {
  name: string;
  comment: string;
  code: Uint8Array;
}

/** The options, checked and with their defaults. */
export interface Settings {
  verbose: number;
  aff: boolean;
  dump: number | undefined;
  lldSize: number;
  maxProcesses: number;
  engine: Engine | undefined;
  /** Is told of each event after the host is. */
  listener: Listener | undefined;
}

/** A budget that stays a small integer. */
const SLICE = 2 ** 29;
/** A cycle that no game reaches. */
const NEVER = 2 ** 31 - 1;
/** The current thread once every process has died. */
const NO_PROCESS = 0;

export class Game extends BaseMachine implements Arena {
  override readonly wordSize = 4;
  override readonly isLittleEndian = false;
  override readonly hasLocals = true;
  readonly players: readonly Player[];
  protected override readonly stopsAtBreakpoints = true;
  readonly #settings: Settings;
  readonly #sources: Sources;
  readonly #state: State;
  readonly #kernels: Kernels;
  readonly #transcript: Transcript;
  readonly #firstMemory: Uint8Array;
  /** Whether an event is being told, which may be in the middle of an instruction. */
  #isMidTurn = false;

  constructor(entrants: readonly Entrant[], host: ArenaHost, settings: Settings) {
    const sources = new Sources(entrants);
    super(host, sources.sourceMap);
    const { verbose, aff, lldSize, maxProcesses, engine } = settings;
    this.players = entrants.map(({ name, comment, code }) => ({
      name,
      comment,
      size: code.length,
    }));
    this.#settings = settings;
    this.#sources = sources;
    this.#state = new State(entrants.length, lldSize, maxProcesses);
    this.#kernels = new Kernels(this.#state.processes.storage, engine);
    this.#transcript = new Transcript(this.players, verbose, aff, (text) => this.port.write(text));
    for (const { code, origin } of entrants) this.#state.load(code, origin);
    this.#firstMemory = this.memory.slice();
    this.#transcript.introduce();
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
    return this.#state.current?.pc ?? 0;
  }

  override get currentThread(): number {
    return this.#state.current?.id ?? NO_PROCESS;
  }

  *processes(): Generator<Process> {
    const { processes } = this.#state;
    for (let slot = processes.count - 1; slot >= 0; slot--) yield copyOf(processes.at(slot));
  }

  override threads(): Thread[] {
    const { processes } = this.#state;
    const status = this.hasEnded ? "finished" : "ready";
    return Array.from({ length: processes.count }, (_, slot) => {
      const { id, player } = processes.at(slot);
      return { id, name: this.players[player - 1].name || `player ${player}`, status };
    });
  }

  runToCycle(cycle: number, budget?: number): Stop {
    const stop = this.runTo(cycle < NEVER ? Math.max(Math.ceil(cycle), 0) : Infinity, budget);
    return stop.status === "waiting" ? { status: "budget" } : stop;
  }

  registers(): Record<string, Scalar> {
    const { current } = this.#state;
    if (!current) return {};
    const values = this.describeRegisters().map(({ name, value }) => [name, value] as const);
    return { process: current.id, player: current.player, ...Object.fromEntries(values) };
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
    const { text, next } = instructionAt(this.memory, pc);
    return { text, ...this.#sources.placeOf(pc), next };
  }

  override lines(file?: string): ReadonlyMap<number, number> {
    return file === undefined ? super.lines() : this.#sources.linesOf(file);
  }

  protected override hasThread(id: number): boolean {
    return this.processCount > 0 && this.#processOf(id)?.id === id;
  }

  protected override callsOf(thread: number): Call[] {
    const pc = this.#processOf(thread)?.pc;
    return pc === undefined ? [] : [{ pc, name: this.#sources.nameOf(pc) }];
  }

  protected override registersOf(thread: number): RegisterCell[] {
    const process = this.#processOf(thread);
    return process ? registersOf(process, (address) => this.#move(thread, address)) : [];
  }

  protected override variablesOf(_frame: number, thread: number): Cell[] {
    const process = this.#processOf(thread);
    return process ? variablesOf(this.#state, process) : [];
  }

  protected override memoryAt(address: number, length: number): Uint8Array {
    return bytesAt(this.memory, address, length);
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    bytes.forEach((byte, index) => (this.memory[(address + index) & ADDRESS_MASK] = byte));
  }

  protected execute(budget: number): Stop | undefined {
    try {
      const stop = this.#play(budget);
      if (stop?.status === "halted" && this.processCount > 0) this.#transcript.dump(this.memory);
      else if (stop?.status === "halted") this.#transcript.announce(this.leader);
      return stop;
    } catch (error) {
      return this.faultAt(this.pc, error);
    } finally {
      this.#transcript.flush();
    }
  }

  protected override describeFault(error: GuestError): string {
    return `in cycle ${this.cycle}, ${error.message}`;
  }

  protected identity(): SnapshotIdentity {
    const { playerCount, lldSize } = this.#state;
    const fingerprint = crc32(Uint8Array.of(playerCount, lldSize), crc32(this.#firstMemory));
    return { system: "corewar", version: SNAPSHOT_VERSION, fingerprint };
  }

  protected writeState(writer: Writer): void {
    // A game that has yet to run still holds its introduction, which no restored game prints.
    this.#transcript.flush();
    writeState(writer, this.#state);
  }

  protected override sizeOfState(): number {
    return sizeOfState(this.#state);
  }

  protected readState(reader: Reader): () => void {
    const { playerCount, lldSize, processes } = this.#state;
    const stored = new State(playerCount, lldSize, processes.limit);
    readState(reader, stored);
    return () => {
      this.#state.copyFrom(stored);
      this.#transcript.clear();
    };
  }

  #play(budget: number): Stop | undefined {
    const state = this.#state;
    const { dump = NEVER } = this.#settings;
    if (state.cursor !== CYCLE_OVER && state.cycle > this.horizon) return outOfTime();
    const lastCycle = Math.min(this.horizon, NEVER, dump < state.cycle ? NEVER : dump);
    state.listener = this.#isHeard() ? this.#tell : undefined;
    const stops = this.breakpointsWithin(budget);
    const breakpoints = stops.size > 0 ? stops : undefined;
    const mustRest = (pc: number): boolean => this.port.shouldYield || !!breakpoints?.has(pc);
    const kernel =
      budget > 1 && !state.listener
        ? this.#kernels.select(this.steps + budget, breakpoints !== undefined)
        : undefined;

    for (let left = budget; ;) {
      const slice = Math.min(left, SLICE);
      const steps = kernel
        ? kernel(state, slice, lastCycle, breakpoints)
        : play(state, slice, lastCycle, (state.listener ?? breakpoints) && mustRest);
      this.steps += steps;
      left -= steps;
      if (state.cursor === CYCLE_OVER) {
        return this.processCount === 0 || state.cycle === dump ? { status: "halted" } : outOfTime();
      }
      if (left === 0 || mustRest(this.pc)) return undefined;
      if (steps < slice) this.#makeRoomForFork();
    }
  }

  #makeRoomForFork(): void {
    const { processes, cursor } = this.#state;
    if (processes.count < processes.limit) return processes.reserve(processes.count + 1);
    this.steps++;
    const reason = `forks past the limit of ${processes.limit} processes`;
    throw new GuestError("process-limit", `player ${processes.at(cursor).player} ${reason}`);
  }

  /** Whether events have to be made. A replay makes none, so it can use the kernel. */
  #isHeard(): boolean {
    const { port } = this;
    const { verbose, aff, listener } = this.#settings;
    if (port.wantsEvents || (listener && !port.isReplaying)) return true;
    return port.wantsOutput && (verbose > 0 || aff);
  }

  readonly #tell = (event: ArenaEvent): void => {
    const { listener } = this.#settings;
    this.#isMidTurn = true;
    this.#transcript.note(event);
    this.port.event(event);
    if (listener) this.port.tell(() => listener(event));
    this.#isMidTurn = false;
  };

  #processOf(thread: number): ProcessRecord | undefined {
    const { processes } = this.#state;
    return thread === NO_PROCESS ? undefined : processes.at(processes.slotOf(thread));
  }

  #move(thread: number, address: number): void {
    if (this.#isMidTurn) throw new OptionError("pc cannot be set in the middle of a turn");
    const { processes, cycle, cursor } = this.#state;
    processes.move(processes.slotOf(thread), address, cycle, cursor);
  }
}

function outOfTime(): Stop {
  return { status: "waiting", reason: "time" };
}
