import type { SourceMap } from "@vm/asm";
import type { Engine, Host, Machine, Stop } from "@vm/machine";
import type { DeprecatedOptions } from "../deprecated.js";
import type { ArenaEvent } from "./events.js";

/** An arena's outside world. With an `event` callback, the interpreter runs. */
export type ArenaHost = Host<ArenaEvent>;

/** How `createMachine` plays. */
export interface MachineOptions extends DeprecatedOptions {
  /** What to print, as a sum: 1 lives, 2 cycles, 4 operations, 8 deaths, 16 moves. Default: 0. */
  verbose?: number;
  /** Whether to print what `aff` shows. Default: false. */
  aff?: boolean;
  /** Prints the memory after this many cycles and halts, unless the game has ended by then. */
  dump?: number;
  /** How many bytes `lld` reads from memory. Default: 2, as in the school's arena. */
  lldSize?: 2 | 4;
  /** How many processes may be alive at once. A fork past it is a fault. Default: 1,000,000. */
  maxProcesses?: number;
  /** By default a game is compiled once that will pay. One that makes events is interpreted. */
  engine?: Engine;
  /** Player 1's labels and lines, or a list with each player's. Default: those of the assemblies. */
  sourceMap?: SourceMap | readonly (SourceMap | undefined)[];
}

/** A game. A step is one instruction of one process, and the processes are its threads. */
export interface Arena extends Machine {
  /** The champions, player 1 first. */
  readonly players: readonly Player[];
  /** The cycle under way, from 1, or the last one. */
  readonly cycle: number;
  /** The cycles between two checks. */
  readonly cycleToDie: number;
  /** The player, from 1, who has won, or would if the game ended now. */
  readonly leader: number;
  /** The 4096 bytes themselves. Only read them. */
  readonly memory: Uint8Array;
  /** For each byte, the player who wrote it last, or 0. Only read them. */
  readonly owners: Uint8Array;
  /** How many processes are alive. */
  readonly processCount: number;
  /** The living processes, in the order of their turns. */
  processes(): Iterable<Process>;
  /** Runs to the end of a cycle, but at most `budget` steps. It stops as `budget` for either. */
  runToCycle(cycle: number, budget?: number): Stop;
}

/** A champion in an arena. */
export interface Player {
  /** Its name. */
  readonly name: string;
  /** Its comment. */
  readonly comment: string;
  /** How many bytes of code it has. */
  readonly size: number;
}

/** A process. */
export interface Process {
  /** The process's number, from 1 in the order of creation. */
  id: number;
  /** The player that it descends from. */
  player: number;
  /** Its address. */
  pc: number;
  /** Whether `zjmp` would jump. */
  carry: boolean;
  /** The cycle of its last `live`, or 0. */
  lastLive: number;
  /** A copy of r1 to r16. */
  registers: Int32Array;
}
