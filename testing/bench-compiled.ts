import { basename, dirname, join } from "node:path";
import * as bench from "./bench.js";

// What the benchmarks of the machines that compile to WebAssembly share.

/** The milliseconds of one workload: ours, a C `switch` interpreter's, and the algorithm's in C. */
export interface Timing {
  labels: string[];
  ours: bench.Measurement;
  switched: bench.Measurement;
  native: bench.Measurement;
  /** What the row counts towards, if it has a target against C, and how many times as long it may take. */
  target?: [what: string, asLong: number];
}

/** Builds a C file beside the running benchmark, with floats that round as ours do. Returns its path. */
export function buildC(source: string): string {
  const program = join(dirname(process.argv[1]), basename(source, ".c"));
  bench.execute([process.env.CC ?? "cc", "-O2", "-ffp-contract=off", "-o", program, source, "-lm"]);
  return program;
}

/** Each ratio is of a run with a breakpoint that is never reached, to one without. */
export function reportBreakpoints(system: string, ratios: bench.Measurement[]): void {
  console.log(`${system}, unreached breakpoints: ${ratios.map(bench.ratio).join(", ")}\n`);
  bench.reportTarget({ what: "Unreached breakpoints", peer: "No breakpoint", ratios, asLong: 2 });
}

/** `head` names the columns that the labels fill. */
export function reportAgainstC(what: string, head: string[], timings: Timing[]): void {
  const overSwitch = timings.map(({ ours, switched }) => switched.over(ours));
  const underC = timings.map(({ ours, native }) => ours.over(native));
  const rows = timings.map(({ labels, ours, switched, native }, at) => [
    ...labels,
    bench.milliseconds(ours),
    bench.timeAndRatio(switched, overSwitch[at]),
    bench.timeAndRatio(native, underC[at]),
  ]);
  bench.printTable(what, [[...head, "ours", "C `switch`", "direct C"], ...rows]);
  bench.reportTarget({ what, peer: "A C `switch`", ratios: overSwitch, asFast: 2 });
  timings.forEach(({ target }, at) => {
    if (!target) return;
    const [part, asLong] = target;
    const ratios = [underC[at]];
    bench.reportTarget({ what: `${what}, ${part}`, peer: "The algorithm in C", ratios, asLong });
  });
}
