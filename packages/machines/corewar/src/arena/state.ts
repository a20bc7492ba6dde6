import type { Listener } from "./events.js";
import { Processes } from "./processes.js";
import type { ProcessRecord } from "./record.js";
import { CYCLE_TO_DIE, MEMORY_SIZE } from "./rules.js";

/** The cursor of a cycle in which every process has had its turn. */
export const CYCLE_OVER = -1;

/** The numbers of a {@link State} that change as a game goes on. */
export const SCALARS = [
  "cycle",
  "cursor",
  "cycleToDie",
  "lastCheck",
  "checks",
  "lives",
  "created",
  "leader",
] as const;

/** A game. */
export class State {
  readonly memory = new Uint8Array(MEMORY_SIZE);
  /** Who wrote each byte last, or 0. */
  readonly owners = new Uint8Array(MEMORY_SIZE);
  readonly processes: Processes;
  cycle = 0;
  /** The slot whose turn it is. */
  cursor = CYCLE_OVER;
  cycleToDie = CYCLE_TO_DIE;
  lastCheck = 0;
  checks = 0;
  /** Those since the last check, counted no further than makes a difference. */
  lives = 0;
  /** How many processes there have been. */
  created = 0;
  /** The player last reported alive. */
  leader: number;
  /** What is told of events. Without a listener, no event is made. */
  listener: Listener | undefined;

  constructor(
    readonly playerCount: number,
    readonly lldSize: number,
    maxProcesses: number,
  ) {
    this.processes = new Processes(maxProcesses);
    this.leader = playerCount;
  }

  /** The process whose turn it is, or between two cycles the one that has the first turn. */
  get current(): ProcessRecord | undefined {
    const slot = this.cursor === CYCLE_OVER ? this.processes.count - 1 : this.cursor;
    return slot < 0 ? undefined : this.processes.at(slot);
  }

  /** Loads the next player's code, and gives it a process. */
  load(code: Uint8Array, origin: number): void {
    const slot = this.processes.count++;
    const process = this.processes.at(slot);
    const player = ++this.created;
    this.memory.set(code, origin);
    this.owners.fill(player, origin, origin + code.length);
    process.id = process.player = player;
    process.pc = origin;
    process.setRegister(1, -player);
    this.processes.schedule(slot, 1, 0);
  }

  /** Becomes like another state of the same game, in place, so that its kernels stay valid. */
  copyFrom(other: State): void {
    this.processes.copyFrom(other.processes);
    this.memory.set(other.memory);
    this.owners.set(other.owners);
    for (const name of SCALARS) this[name] = other[name];
    this.processes.reschedule(this.cycle, this.cursor);
  }
}
