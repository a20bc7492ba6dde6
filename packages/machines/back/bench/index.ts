import * as bench from "#testing/bench";
import { compareWithRelease, type Job } from "#testing/bench-release";
import type * as Back from "../src/index.js";
import { ARITHMETIC, MESSAGES, type Workload } from "./programs.js";

type Library = typeof Back;

const ROUNDS = 7;
const WORKLOADS = [...ARITHMETIC, ...MESSAGES];

function jobOf({ source, seed }: Workload): Job<Library> {
  return ({ assemble, createMachine, memoryHost }) => {
    const { bytes } = assemble(source);
    return () => {
      const host = memoryHost();
      const machine = createMachine(bytes, host, { seed });
      const { status } = machine.run();
      if (status !== "halted") throw new Error(`the run ended as ${status}`);
      return `${host.text()} in ${machine.steps} steps`;
    };
  };
}

const races = await compareWithRelease<Library>({
  what: "Back",
  jobs: Object.fromEntries(WORKLOADS.map((each) => [each.name, jobOf(each)])),
  start({ assemble, createMachine }) {
    const { bytes } = assemble("main [ 1 2 + 3 * 4 - dup * drop ]");
    return () => createMachine(bytes).run();
  },
});

if (races) {
  const rows: string[][] = [];
  for (const [kind, workloads] of Object.entries({ arithmetic: ARITHMETIC, messages: MESSAGES })) {
    const ratios = workloads.map(({ name }) => {
      const { ours, release } = races.race(ROUNDS, name);
      rows.push([name, bench.milliseconds(release), bench.timeAndRatio(ours, release.over(ours))]);
      return release.over(ours);
    });
    bench.reportTarget({ what: `Back, ${kind}`, peer: "The release", ratios, asFast: 4 });
  }
  bench.printTable("Back", [["program", "the release", "ours"], ...rows]);
  races.reportCosts();
}
