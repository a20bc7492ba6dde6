import type { SourceMap } from "@vm/asm";
import { EncodeError } from "@vm/binary";
import { checkArguments, checkEngine, integerOption, openProgram, OptionError } from "@vm/machine";
import type { Runnable, Signature } from "@vm/machine";
import { decode, encodeCode, textOf } from "../codec.js";
import { listenerIn, sourceMapsIn } from "../deprecated.js";
import { MAX_CODE_SIZE, type Champion } from "../model.js";
import type { Arena, ArenaHost, MachineOptions } from "./contract.js";
import { Game, type Settings } from "./machine.js";
import { MAX_PLAYERS, MEMORY_SIZE } from "./rules.js";

const DEFAULT_PROCESSES = 1_000_000;
const MOST_PROCESSES = 16_000_000;
const MOST_VERBOSE = 31;
const SIGNATURE: Signature = {
  options: ["verbose", "aff", "dump", "lldSize", "maxProcesses", "engine", "sourceMap"],
};

/**
 * Loads one champion, or a list of up to four with player 1 first. Each is a file's bytes, a model
 * or an assembly. The host gets what the school's arena prints.
 */
export function createMachine(
  players: Runnable<Champion> | readonly Runnable<Champion>[],
  host: ArenaHost = {},
  options: MachineOptions = {},
): Arena {
  const opened = listOf(players).map((player) => openProgram(player, "code"));
  const sourceMap = options.sourceMap ?? sourceMapsIn(options, opened.length);
  checkArguments(host, { ...options, sourceMap }, SIGNATURE);
  const champions = opened.map(({ program }) => ("code" in program ? program : decode(program)));
  integerOption("the number of players", champions.length, 1, MAX_PLAYERS);
  const settings = settingsOf(options, champions.length);
  const sourceMaps = listOf<SourceMap | undefined>(sourceMap);
  if (sourceMaps.length > champions.length) {
    const counts = `${sourceMaps.length} maps for ${champions.length}`;
    throw new OptionError(`sourceMap has more maps than there are players: ${counts}`);
  }

  const entrants = champions.map((champion, at) => ({
    name: textOf(champion.name),
    comment: textOf(champion.comment),
    code: loadableCode(champion),
    origin: at * Math.floor(MEMORY_SIZE / champions.length),
    sourceMap: sourceMaps.at(at) ?? opened[at].sourceMap,
  }));
  return new Game(entrants, host, settings);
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

function settingsOf(options: MachineOptions, playerCount: number): Settings {
  const { verbose = 0, aff = false, dump, lldSize = 2, engine } = options;
  const { maxProcesses = DEFAULT_PROCESSES } = options;
  integerOption("verbose", verbose, 0, MOST_VERBOSE);
  if (dump !== undefined) integerOption("dump", dump, 0, Number.MAX_SAFE_INTEGER);
  integerOption("maxProcesses", maxProcesses, playerCount, MOST_PROCESSES);
  if (![2, 4].includes(lldSize)) throw new OptionError(`lldSize must be 2 or 4, but is ${lldSize}`);
  checkEngine(engine);
  return { verbose, aff, dump, lldSize, maxProcesses, engine, listener: listenerIn(options) };
}

function listOf<Item>(given: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(given) ? (given as readonly Item[]) : [given as Item];
}
