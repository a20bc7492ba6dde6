import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as bench from "#testing/bench";
import { compareWithRelease, type Job, type ReleaseRaces } from "#testing/bench-release";
import type * as Meld from "../src/index.js";
import { compareJoins, compareRings, EXAMPLES, finish, measureRing, RING } from "./growth.js";

type Library = typeof Meld;

/** The longest runs of the corpus. The engine was not tuned on the last. */
const PROGRAMS = ["8queens", "belief-propagation", "heat-transfer"];
const ROUNDS = 5;
/** A process runs a program for this long, and is then timed on so many more runs. */
const WARM_UP_MILLISECONDS = 1000;
const RUNS = 8;

const pathOf = (file: string): string => join(process.env.VM_CORPUS ?? "", "meld/upstream", file);

function checkerOf(name: string): (dump: string) => void {
  const expected = readFileSync(pathOf(`${name}.expected`), "utf8");
  return (dump) => {
    if (dump !== expected) throw new Error(`a dump of ${name} is wrong`);
  };
}

function repeat<Result>(work: () => Result): Result[] {
  return Array.from({ length: RUNS }, work);
}

function jobOf(name: string): Job<Library> {
  return ({ createMachine, DEFAULT_LIMITS }) => {
    const bytes = readFileSync(pathOf(`${name}.m`));
    const check = checkerOf(name);
    // The limit is part of the compiled code, so V8 has never seen the module of the next run.
    let { maxFacts } = DEFAULT_LIMITS;
    function run(): number {
      const machine = finish(createMachine(bytes, {}, { maxFacts: --maxFacts }));
      check(machine.dump());
      return machine.steps;
    }
    for (let spent = 0; spent < WARM_UP_MILLISECONDS;) spent += bench.time(run);
    return () => [...new Set(repeat(run))].join();
  };
}

function timeCommand(name: string, line: string[]): number {
  const { stdout, milliseconds } = bench.execute([...line, pathOf(`${name}.m`)]);
  checkerOf(name)(stdout);
  return milliseconds;
}

function comparePrograms(races: ReleaseRaces): void {
  const peer = bench.setting("VM_MELD_PEER", "the reference machine, meld");
  const rows = PROGRAMS.map((name) => {
    const trials = [() => timeCommand(name, [process.execPath, bench.command, "run"])];
    if (peer) {
      const once = (): number => timeCommand(name, [peer, "-d", "-c", "sl", "-f"]);
      trials.push(() => repeat(once).reduce((sum, time) => sum + time) / RUNS);
    }
    const { result: steps, others, ...totals } = races.race(ROUNDS, name, trials);
    const [ours, release] = [totals.ours, totals.release].map((all) =>
      all.map((time) => time / RUNS),
    );
    const [command, reference] = [others[0], others.at(1)];
    if (name === "8queens") {
      const ratios = [release.over(ours)];
      bench.reportTarget({ what: "Meld, 8queens", peer: "The release", ratios, asFast: 4.5 });
    }
    if (reference) {
      const ratios = [reference.over(ours)];
      bench.reportTarget({ what: "Meld", peer: "The C++ reference", ratios, asFast: 1.5 });
    }
    const peers = [release, reference].map((time) =>
      time ? bench.timeAndRatio(time, time.over(ours)) : "",
    );
    return [name, steps, bench.milliseconds(ours), ...peers, bench.milliseconds(command)];
  });
  bench.printTable("Meld", [
    ["program", "steps", "ours", "the release", "reference", "`vm run`"],
    ...rows,
  ]);
  races.reportCosts();
}

const races = await compareWithRelease<Library>({
  what: "Meld",
  jobs: Object.fromEntries(PROGRAMS.map((name) => [name, jobOf(name)])),
  start({ assemble, createMachine }) {
    const { bytes } = assemble(readFileSync(join(EXAMPLES, "shortest-paths.melds")));
    return () => createMachine(bytes).run(10);
  },
});

if (process.argv[2] === RING) {
  measureRing(Number(process.argv[3]));
} else if (races) {
  if (bench.corpusFolder("meld")) comparePrograms(races);
  compareRings();
  compareJoins();
}
