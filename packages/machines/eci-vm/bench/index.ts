import { join } from "node:path";
import * as bench from "#testing/bench";
import { buildC, reportAgainstC, type Timing } from "#testing/bench-compiled";
import { compareWithRelease, type Job, type ReleaseRaces } from "#testing/bench-release";
import { assemble, decodeCode, encodeCode, load } from "../src/index.js";
import type * as Eci from "../src/index.js";
import { CHILDREN, compareBreakpoints, compareShortLives } from "./overheads.js";
import { TEN_INSTRUCTIONS, WORKLOADS, type Workload } from "./programs.js";

type Library = typeof Eci;

const ROUNDS = 5;
/** A start takes up to four times as long in one process as in another, with either library. */
const START_ROUNDS = 17;
const FOLDER = "packages/machines/eci-vm/bench";

function jobOf({ source }: Workload): Job<Library> {
  return (library) => {
    const { bytes } = library.assemble(source);
    return () => {
      const machine = library.createMachine(bytes);
      const stop = machine.run();
      if (stop.status !== "halted") throw new Error(`the run ended as ${stop.status}`);
      return `${stop.exitCode} in ${machine.steps} steps`;
    };
  };
}

/** The code as switch.c reads it. */
function predecode({ source }: Workload): string {
  const instructions = decodeCode(load(assemble(source).bytes).code);
  const addresses = instructions.map((_, index) => encodeCode(instructions.slice(0, index)).length);
  const lines = instructions.map(({ op, operands }, index) => {
    const last = operands.length - 1;
    if (/^(J|CALL)/.test(op)) {
      const end = encodeCode(instructions.slice(0, index + 1)).length;
      operands[last] = addresses.indexOf(end + operands[last]);
    }
    return [op, ...[0, 1, 2].map((at) => operands[at] >>> 0)].join(" ");
  });
  return lines.join("\n");
}

function compareWithC(races: ReleaseRaces): void {
  const [interpreter, direct] = ["switch", "direct"].map((name) =>
    buildC(join(FOLDER, `${name}.c`)),
  );
  const timings = WORKLOADS.flatMap((workload): Timing[] => {
    const { name, kind, everyCall } = workload;
    const results = new Set<string>();
    const trial =
      (line: string[], input?: string): bench.Trial =>
      () => {
        const [result, elapsed] = bench.execute(line, input).stdout.split(" ");
        results.add(result);
        return Number(elapsed);
      };
    const { ours, others, result } = races.race(ROUNDS, name, [
      trial([interpreter], predecode(workload)),
      trial([direct, name]),
      ...(everyCall ? [trial([direct, everyCall])] : []),
    ]);
    if (results.add(result.split(" ")[0]).size > 1) {
      throw new Error(`the results of ${name} differ: ${[...results].join(" and ")}`);
    }

    const [switched, native, calling] = others;
    const target: Timing["target"] = kind === "calls" ? ["calls", 2.5] : ["loops", 4];
    const row = { labels: [name, kind], ours, switched, native, target };
    if (!everyCall) return [row];
    return [row, { labels: [`${name}, every call in C`, kind], ours, switched, native: calling }];
  });
  reportAgainstC("ECI", ["workload", "kind"], timings);
}

const races = await compareWithRelease<Library>({
  what: "ECI",
  jobs: Object.fromEntries(WORKLOADS.map((each) => [each.name, jobOf(each)])),
  start(library) {
    const { bytes } = library.assemble(TEN_INSTRUCTIONS);
    return () => library.createMachine(bytes).run();
  },
});

const [flag, argument] = process.argv.slice(2);
if (flag in CHILDREN) {
  CHILDREN[flag](argument);
} else if (races) {
  compareWithC(races);
  races.reportCosts(START_ROUNDS);
  compareShortLives();
  compareBreakpoints();
}
