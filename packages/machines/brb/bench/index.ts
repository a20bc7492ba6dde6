import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Engine } from "@vm/machine";
import * as bench from "#testing/bench";
import { createMachine, memoryHost, parse } from "../src/index.js";

interface Sample {
  name: string;
  args: string[];
  source: string;
  json: string;
  output: string;
}

const ROUNDS = 7;
const CHILD = "--child";

/** Where a run has breakpoints. `unused` has the same added code as the others, and no breakpoint. */
type Trap = "none" | "unused" | "cold" | "hot";

/** Adds code that is never reached: a function, and a branch after every label. */
function addTraps(text: string, trap: string): string {
  if (trap === "none") return text;
  const branch = (label: string, name: string): string =>
    `${label} br never .trap.hot.${name} .on.${name}; .trap.hot.${name}: nop; .on.${name}:`;
  const trapped = text
    .replace(/^@.*\{$/gm, "$& never: bool = const false;")
    .replace(/^\.(\w+):/gm, branch);
  return `${trapped}\n@unused { .trap.cold.start: nop; }`;
}

/** V8 keeps the WebAssembly that it has compiled, so each timed run needs a process of its own. */
function runAsChild([engine, trap, path, ...args]: string[]): void {
  const text = addTraps(readFileSync(path, "utf8"), trap);
  const host = memoryHost();
  const options = { args, engine: engine === "default" ? undefined : (engine as Engine) };
  const elapsed = bench.time(() => {
    const machine = createMachine(parse(text), host, options);
    for (const [name, pc] of trap === "none" ? [] : machine.labels()) {
      if (name.includes(`.trap.${trap}.`)) machine.breakpoints.add(pc);
    }
    machine.run();
  });
  process.stdout.write(host.text());
  process.stderr.write(String(elapsed));
}

function readSamples(folder: string): Sample[] {
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  return (JSON.parse(read("manifest.json")) as { name: string; args: string[] }[])
    .filter(({ name }) => name.startsWith("perf/"))
    .map(({ name, args }) => ({
      name: name.slice("perf/".length),
      args,
      source: join(folder, `${name}.bril`),
      json: read(`${name}.json`),
      output: read(`${name}.out`),
    }));
}

function runChecked(sample: Sample, line: string[]): ReturnType<typeof bench.execute> {
  const result = bench.execute([...line, ...sample.args], sample.json);
  if (result.stdout !== sample.output) throw new Error(`${line[0]} is wrong on ${sample.name}`);
  return result;
}

function wholeProcess(sample: Sample, line: string[]): bench.Trial {
  return () => runChecked(sample, line).milliseconds;
}

function library(sample: Sample, engine: Engine | "default", trap: Trap = "none"): bench.Trial {
  const line = [process.execPath, process.argv[1], CHILD, engine, trap, sample.source];
  return () => Number(runChecked(sample, line).stderr);
}

/** Each sample's first trial is the peer's. It returns the mean ratio of each other. */
function compare(
  title: string,
  columns: string[],
  samples: Sample[],
  times: bench.Measurement[][],
): bench.Measurement[] {
  const ratios = times.map(([peer, ...ours]) => ours.map((value) => peer.over(value)));
  const rows = times.map(([peer, ...ours], row) => [
    samples[row].name,
    bench.milliseconds(peer),
    ...ours.map((value) => bench.timeAndRatio(value, peer.over(value))),
  ]);
  const means = ratios[0].map((_, index) => bench.geometricMean(ratios.map((row) => row[index])));
  const last = ["geometric mean", "", ...means.map(bench.ratio)];
  bench.printTable(title, [["program", ...columns], ...rows, last]);
  return means;
}

function compareBreakpoints(samples: Sample[]): void {
  const traps: Trap[] = ["unused", "cold", "hot"];
  const times = samples.map((sample) =>
    bench.race(
      ROUNDS,
      traps.map((trap) => library(sample, "default", trap)),
    ),
  );
  const rows = times.map(([plain, ...others], row) => [
    samples[row].name,
    bench.milliseconds(plain),
    ...others.map((value) => bench.timeAndRatio(value, value.over(plain))),
  ]);
  const what = "Bril, unreached breakpoints";
  bench.printTable(what, [["program", "none", "in cold code", "in every loop"], ...rows]);
  const ratios = times.flatMap(([plain, ...others]) => others.map((value) => value.over(plain)));
  bench.reportTarget({ what, peer: "No breakpoint", ratios, asLong: 2 });
}

function runAll(samples: Sample[]): void {
  compareBreakpoints(samples);
  const fastbrili = bench.setting("VM_FASTBRILI", "the path of fastbrili");
  if (fastbrili) {
    const times = samples.map((sample) =>
      bench.race(ROUNDS, [
        wholeProcess(sample, [fastbrili]),
        library(sample, "default"),
        wholeProcess(sample, [process.execPath, bench.command, "run", sample.source, "--"]),
      ]),
    );
    const columns = ["fastbrili", "library", "`vm run`"];
    const [mean, asCommand] = compare("Bril, compiled", columns, samples, times);
    const [peer, each] = ["fastbrili", times.map(([theirs, ours]) => theirs.over(ours))];
    bench.reportTarget({ what: "Bril, compiled", peer, ratios: [mean], asFast: 5 });
    bench.reportTarget({ what: "Bril, compiled, each program", peer, ratios: each, asFast: 2 });
    bench.reportTarget({ what: "Bril, `vm run`", peer, ratios: [asCommand], asFast: 3 });
  }
  const brili = bench.setting("VM_BRILI", "the command that runs brili");
  if (brili) {
    const times = samples.map((sample) =>
      bench.race(1, [wholeProcess(sample, brili.split(" ")), library(sample, "interpreter")]),
    );
    const ratios = compare("Bril, interpreted", ["brili", "library"], samples, times);
    bench.reportTarget({ what: "Bril, interpreted", peer: "brili", ratios, asFast: 5 });
  }
}

if (process.argv[2] === CHILD) {
  runAsChild(process.argv.slice(3));
} else {
  const folder = bench.corpusFolder("brb");
  if (folder) runAll(readSamples(folder));
}
