import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Engine } from "@vm/machine";
import * as bench from "#testing/bench";
import { reportBreakpoints } from "#testing/bench-compiled";
import { compareWithRelease } from "#testing/bench-release";
import type * as Corewar from "../src/index.js";
import { assemble, createMachine, decode, memoryHost } from "../src/index.js";

interface Battle {
  players: string[];
  winner: number;
  processes: number;
}

const ROUNDS = 11;
const CROWD_PATH = "packages/machines/corewar/bench/crowd.s";
/** The labels of crowd.s that no process reaches: one in cold code, and one in the hot loop. */
const UNREACHED = ["cold", "never"];
const [inLibrary, asCommand]: bench.Measurement[][] = [[], []];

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
  inLibrary.push(theirs.over(ours[0]));
  asCommand.push(theirs.over(ours[1]));
  const names = players.map((path) => basename(path, ".cor")).join(", ");
  return [
    names,
    String(processes),
    bench.milliseconds(theirs),
    ...ours.map((time) => bench.timeAndRatio(time, theirs.over(time))),
  ];
}

function compareBreakpoints(): void {
  const crowd = assemble(readFileSync(CROWD_PATH));
  const trial = (label?: string) => (): number => {
    const arena = createMachine(crowd);
    for (const [name, address] of arena.labels())
      if (name === label) arena.breakpoints.add(address);
    return bench.time(() => {
      const { status } = arena.run();
      if (status !== "halted") throw new Error(`the game ended as ${status}`);
    });
  };
  const [plain, ...times] = bench.race(ROUNDS, [
    trial(),
    ...UNREACHED.map((label) => trial(label)),
  ]);
  reportBreakpoints(
    "Corewar",
    times.map((time) => time.over(plain)),
  );
}

function compareWithKurval(): void {
  const folder = bench.corpusFolder("corewar");
  const peer = bench.setting("VM_COREWAR", "the path of kurval's arena");
  if (!folder || !peer) return;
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
  bench.reportTarget({ what: "Corewar", peer: "kurval's arena", ratios: inLibrary, asFast: 10 });
  bench.reportTarget({
    what: "Corewar, `vm run`",
    peer: "kurval's arena",
    ratios: asCommand,
    asFast: 2,
  });
}

const races = await compareWithRelease<typeof Corewar>({
  what: "Corewar",
  jobs: {
    crowd(corewar) {
      const champion = corewar.decode(corewar.assemble(readFileSync(CROWD_PATH, "utf8")).bytes);
      return () => {
        const arena = corewar.createMachine([champion]);
        return `${arena.run().status} after ${arena.steps} steps`;
      };
    },
  },
  start(corewar) {
    const champion = corewar.decode(corewar.assemble(readFileSync(CROWD_PATH, "utf8")).bytes);
    return () => corewar.createMachine([champion]).run(10);
  },
});

if (races) {
  compareWithKurval();
  compareBreakpoints();
  races.race(3, "crowd");
  races.reportCosts();
}
