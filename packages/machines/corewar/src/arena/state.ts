import type { Listener } from "./events.js";
import { Processes } from "./processes.js";
import { CYCLE_TO_DIE, MEMORY_SIZE } from "./rules.js";

/** The cursor of a cycle in which every process has had its turn. */
export const CYCLE_OVER = -1;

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

  constructor(
    readonly playerCount: number,
    readonly lldSize: number,
    maxProcesses: number,
    readonly listener: Listener | undefined,
  ) {
    this.processes = new Processes(maxProcesses);
    this.leader = playerCount;
  }
}
