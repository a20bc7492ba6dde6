import { extname } from "node:path";
import type { Contest, Input, System } from "@vm/catalog";
import { Failure, inputFailure, toFailure } from "../errors.js";
import { loadSystem, promised, toInput } from "../io/input.js";
import { readInput } from "../io/read.js";
import { stderr, stdout } from "../io/streams.js";
import { isFolder, listFiles } from "../io/walk.js";
import { Status } from "../status.js";
import { ownOptions } from "../system-options.js";
import { Progress } from "../views/progress.js";
import { formatPlain } from "../views/report.js";
import { formatTable } from "../views/table.js";
import { playAll, type Pairing } from "./pool.js";

export interface TournamentOptions {
  system: System;
  json?: boolean;
}

interface Entrant {
  input: Input;
  name: string;
}

/** A file that cannot play is reported and left out, and makes the status that of bad input. */
export async function holdTournament(paths: string[], given: TournamentOptions): Promise<Status> {
  const { system } = given;
  const contest = promised((await loadSystem(system, "tournament")).contest);
  const options = ownOptions(system, "tournament", given);
  const entries = paths
    .flatMap((path) => (isFolder(path) ? findPlayers(path, system) : path))
    .map((path) => enter(path, system, contest));
  const entrants = entries.filter((entry): entry is Entrant => !(entry instanceof Failure));
  for (const entry of entries) if (entry instanceof Failure) stderr.line(entry.message);
  if (entrants.length < 2)
    throw inputFailure(paths.join(", "), "a tournament needs two players or more");

  // A folder is made of functions, which cannot be sent to a worker.
  const inputs = entrants.map(({ input }) => ({ ...input, folder: undefined }));
  const pairings = inputs.flatMap((_, first) =>
    inputs.flatMap((_, second): Pairing[] => (first === second ? [] : [[first, second]])),
  );
  const progress = new Progress();
  const results = await playAll({ system: system.id, inputs, options }, pairings, (done) =>
    progress.show(done, pairings.length, "games"),
  );
  progress.erase();

  const games = pairings.map((pairing, at) => {
    const players = pairing.map((index) => inputs[index].name);
    return { players, winner: results[at] === undefined ? null : players[results[at]] };
  });
  const ranking = rank(entrants, games);
  const rows = ranking.map(({ rank, wins, losses, stopped, name, file }) =>
    [rank, wins, losses, stopped, name, file].map(String),
  );
  if (given.json) stdout.write(formatPlain({ ranking, games }));
  else
    stdout.writeAll(formatTable([["rank", "wins", "losses", "stopped", "name", "file"], ...rows]));
  return entrants.length < entries.length ? Status.BadInput : Status.Success;
}

/** A folder's players. A source is passed over if its binary is beside it. */
function findPlayers(folder: string, system: System): (string | Failure)[] {
  const found = [...listFiles(folder)];
  const paths = new Set(found);
  return found.filter((path) => {
    if (path instanceof Failure) return true;
    const extension = extname(path);
    if (system.extensions.includes(extension.toLowerCase())) return true;
    const hasBinary = system.extensions.some((other) =>
      paths.has(path.slice(0, -extension.length) + other),
    );
    return system.sourceExtensions.includes(extension.toLowerCase()) && !hasBinary;
  });
}

function enter(path: string | Failure, system: System, contest: Contest): Entrant | Failure {
  if (path instanceof Failure) return path;
  try {
    const input = toInput(system, readInput(path));
    return { input, name: contest.nameOf(input) };
  } catch (error) {
    return toFailure(error, path);
  }
}

interface Standing {
  rank: number;
  name: string;
  file: string;
  wins: number;
  losses: number;
  /** The games that a limit has ended with no winner. */
  stopped: number;
}

function rank(
  entrants: Entrant[],
  games: { players: string[]; winner: string | null }[],
): Standing[] {
  const standings = new Map(
    entrants.map(({ name, input }) => [
      input.name,
      { rank: 0, name, file: input.name, wins: 0, losses: 0, stopped: 0 },
    ]),
  );
  for (const { players, winner } of games) {
    for (const file of players)
      promised(standings.get(file))[
        winner === null ? "stopped" : winner === file ? "wins" : "losses"
      ]++;
  }
  const sorted = [...standings.values()].sort((a, b) => b.wins - a.wins);
  return sorted.map((standing) => ({
    ...standing,
    rank: 1 + sorted.findIndex(({ wins }) => wins === standing.wins),
  }));
}
