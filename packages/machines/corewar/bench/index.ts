import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Engine } from "@vm/machine";
import * as bench from "#testing/bench";
import { createMachine, decode, memoryHost } from "../src/index.js";

interface Battle {
  players: string[];
  winner: number;
  processes: number;
}

const ROUNDS = 11;
const folder = bench.corpusFolder("corewar");
const peer = bench.setting("VM_COREWAR", "the path of kurval's arena");

function measure(
  { players, winner, processes }: Battle,
  paths: string[],
  program: string,
): string[] {
  const expectWinner = (output: string): void => {
    if (!new RegExp(`\\b${winner}\\b.* won`).test(output))
      throw new Error(`a wrong winner in ${players.join(" ")}`);
  };
  const wholeProcess = (line: string[]) => (): number => {
    const { milliseconds, stdout } = bench.execute([...line, ...paths]);
    expectWinner(stdout);
    return milliseconds;
  };
  const library = (engine?: Engine) => (): number => {
    const host = memoryHost();
    const elapsed = bench.time(() =>
      createMachine(
        paths.map((path) => decode(readFileSync(path))),
        host,
        { engine },
      ).run(),
    );
    expectWinner(host.text());
    return elapsed;
  };
  const [theirs, ...ours] = bench.race(ROUNDS, [
    wholeProcess([program]),
    library(),
    wholeProcess([process.execPath, bench.command, "run"]),
    library("interpreter"),
  ]);
  const names = players.map((path) => basename(path, ".cor")).join(", ");
  return [
    names,
    String(processes),
    bench.milliseconds(theirs),
    ...ours.map((time) => `${bench.milliseconds(time)}, ${bench.ratio(theirs / time)}`),
  ];
}

if (folder && peer) {
  const battles = JSON.parse(readFileSync(join(folder, "battles.json"), "utf8")) as Battle[];
  const rows = battles
    .sort((a, b) => b.processes - a.processes)
    .slice(0, 3)
    .map((battle) =>
      measure(
        battle,
        battle.players.map((path) => join(folder, path)),
        peer,
      ),
    );
  bench.printTable("Corewar", [
    ["players", "processes", "kurval", "library", "`vm run`", "interpreter"],
    ...rows,
  ]);
}
