import { readFileSync } from "node:fs";
import { join } from "node:path";
import { memoryHost } from "@vm/machine";
import * as bench from "#testing/bench";
import { buildC } from "#testing/bench-compiled";
import { compareWithRelease, type Job, type ReleaseRaces } from "#testing/bench-release";
import { predecode } from "./predecode.js";

type Library = typeof import("../src/index.js");

/** A program reads how much work to do. */
interface Workload {
  name: string;
  kind: string;
  /** The input for about 100 million steps. */
  input: number;
}

const FOLDER = "packages/machines/p-machine/bench";
const WHAT = "P-Machine";
const TEN_INSTRUCTIONS = "ldc i 1  ldc i 2  adi  ldc i 3  mpi  sqi  flt  abr  trc  stp  #start 0";
const ROUNDS = 5;

/** The compiler was not tuned on the last three. */
const WORKLOADS: Workload[] = [
  { name: "sieve", kind: "arrays and loops", input: 200 },
  { name: "queens", kind: "static links", input: 160 },
  { name: "ackermann", kind: "deep recursion", input: 24 },
  { name: "orbit", kind: "reals", input: 1_000_000 },
  { name: "tree", kind: "heap records", input: 54 },
  { name: "scanner", kind: "sets and `case`", input: 3_000_000 },
];

function sourceOf(name: string): string {
  return readFileSync(join(FOLDER, "programs", `${name}.pcd`), "utf8");
}

/** Loading and compiling are timed, and assembling is not. */
function jobOf({ name, input }: Workload): Job<Library> {
  return ({ assemble, createMachine }) => {
    const assembly = assemble(sourceOf(name));
    return () => {
      const host = memoryHost(String(input));
      const machine = createMachine(assembly, host);
      const { status } = machine.run();
      if (status !== "halted") throw new Error(`${name} stopped as ${status}`);
      return `${host.text()} ${machine.steps}`;
    };
  };
}

function compare(races: ReleaseRaces): void {
  const interpreter = buildC(join(FOLDER, "switch.c"));
  const timings = WORKLOADS.map(({ name, kind, input }) => {
    const code = predecode(sourceOf(name), input);
    const results = new Set<string>();
    const inC = (): number => {
      const [output, steps, elapsed] = bench.execute([interpreter], code).stdout.split(" ");
      results.add(`${output} ${steps}`);
      return Number(elapsed);
    };
    const { ours, release, others, result } = races.race(ROUNDS, name, [inC]);
    if (results.add(result).size > 1) throw new Error(`switch.c disagrees on ${name}`);
    const [overRelease, overC] = [release.over(ours), others[0].over(ours)];
    const row = [
      name,
      kind,
      bench.milliseconds(ours),
      bench.timeAndRatio(release, overRelease),
      bench.timeAndRatio(others[0], overC),
    ];
    return { row, overRelease, overC };
  });

  const head = ["program", "kind", "ours", "the release", "C `switch`"];
  bench.printTable(WHAT, [head, ...timings.map(({ row }) => row)]);
  const overRelease = timings.map((timing) => timing.overRelease);
  const overC = timings.map((timing) => timing.overC);
  bench.reportTarget({ what: WHAT, peer: "The release", ratios: overRelease, asFast: 10 });
  bench.reportTarget({ what: WHAT, peer: "A C `switch`", ratios: overC, asFast: 2 });
  races.reportCosts();
}

const races = await compareWithRelease<Library>({
  what: WHAT,
  jobs: Object.fromEntries(WORKLOADS.map((workload) => [workload.name, jobOf(workload)])),
  start({ assemble, createMachine }) {
    const { bytes } = assemble(TEN_INSTRUCTIONS);
    return () => createMachine(bytes).run();
  },
});
if (races) compare(races);
