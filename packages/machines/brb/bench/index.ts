import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Engine } from "@vm/machine";
import * as bench from "#testing/bench";
import { buildC, reportBreakpoints } from "#testing/bench-compiled";
import { compareWithRelease, type Job } from "#testing/bench-release";
import type * as Brb from "../src/index.js";
import { createMachine, formatJson, memoryHost, parse } from "../src/index.js";

interface Sample {
  name: string;
  args: string[];
  source: string;
  json: string;
  output: string;
}

const ROUNDS = 7;
const CHILD = "--child";
const FOLDER = "packages/machines/brb/bench";
/** Our own programs, which join the corpus's, and the argument of each. */
const OWN = {
  collatz: "150000",
  trees: "1000",
  sorting: "500000",
  paths: "270",
  queens: "11",
  mandelbrot: "500",
};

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

/** The output that these must give is that of the same algorithm in C. */
function readOwnSamples(direct: string): Sample[] {
  return Object.entries(OWN).map(([name, argument]) => {
    const source = join(FOLDER, `${name}.bril`);
    const json = formatJson(parse(readFileSync(source, "utf8")));
    const output = bench.execute([direct, name, argument]).stdout;
    return { name, args: [argument], source, json, output };
  });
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

/** fastbrili and `vm run` are whole processes. The library and C time their own work. */
function compareWithNative(samples: Sample[], fastbrili: string, direct: string): void {
  const results = samples.map((sample) => {
    const [theirs, command, ours, native] = bench.race(ROUNDS, [
      wholeProcess(sample, [fastbrili]),
      wholeProcess(sample, [process.execPath, bench.command, "run", sample.source, "--"]),
      library(sample, "default"),
      () => Number(runChecked(sample, [direct, sample.name]).stderr),
    ]);
    const ratios = [theirs.over(command), theirs.over(ours), ours.over(native)];
    const cells = [command, ours, native].map((time, at) => bench.timeAndRatio(time, ratios[at]));
    return { ratios, row: [sample.name, bench.milliseconds(theirs), ...cells] };
  });
  const [asCommand, asLibrary, underC] = [0, 1, 2].map((at) =>
    results.map(({ ratios }) => ratios[at]),
  );
  const means = [asCommand, asLibrary, underC].map(bench.geometricMean);
  bench.printTable("Bril", [
    ["program", "fastbrili", "`vm run`", "library", "direct C"],
    ...results.map(({ row }) => row),
    ["geometric mean", "", ...means.map(bench.ratio)],
  ]);
  const peer = "fastbrili";
  bench.reportTarget({ what: "Bril, `vm run`, mean", peer, ratios: [means[0]], asFast: 8 });
  bench.reportTarget({ what: "Bril, mean", peer, ratios: [means[1]], asFast: 5 });
  bench.reportTarget({ what: "Bril", peer, ratios: asLibrary, asFast: 2 });
  bench.reportTarget({ what: "Bril", peer: "The algorithm in C", ratios: underC, asLong: 2 });
}

/** brili takes up to a minute on a program, so each runs once. */
function compareInterpreters(samples: Sample[], brili: string): void {
  const ratios = samples.map((sample) => {
    const trials = [wholeProcess(sample, brili.split(" ")), library(sample, "interpreter")];
    const [theirs, ours] = bench.race(1, trials);
    return theirs.over(ours);
  });
  bench.reportTarget({ what: "Bril, interpreted", peer: "brili", ratios, asFast: 5 });
}

function compareBreakpoints(samples: Sample[]): void {
  const traps: Trap[] = ["unused", "cold", "hot"];
  const ratios = samples.flatMap((sample) => {
    const trials = traps.map((trap) => library(sample, "default", trap));
    const [plain, ...others] = bench.race(ROUNDS, trials);
    return others.map((time) => time.over(plain));
  });
  reportBreakpoints("Bril", ratios);
}

function runAll(samples: Sample[]): void {
  const direct = buildC(join(FOLDER, "direct.c"));
  const fastbrili = bench.setting("VM_FASTBRILI", "the path of fastbrili");
  if (fastbrili) compareWithNative([...samples, ...readOwnSamples(direct)], fastbrili, direct);
  compareBreakpoints(samples);
  const brili = bench.setting("VM_BRILI", "the command that runs brili");
  if (brili) compareInterpreters(samples, brili);
}

function jobOf(name: string, argument: string): Job<typeof Brb> {
  return (brb) => {
    const program = brb.parse(readFileSync(join(FOLDER, `${name}.bril`), "utf8"));
    return () => {
      const host = brb.memoryHost();
      brb.createMachine(program, host, { args: [argument] }).run();
      return host.text();
    };
  };
}

/** The jobs serve only to compare the peaks of memory. */
const races = await compareWithRelease<typeof Brb>({
  what: "Bril",
  jobs: Object.fromEntries(
    Object.entries(OWN).map(([name, argument]) => [name, jobOf(name, argument)]),
  ),
  start(brb) {
    const program = brb.parse(`@main { x: int = const 1; ${"x: int = add x x; ".repeat(9)} }`);
    return () => brb.createMachine(program).run();
  },
});

if (process.argv[2] === CHILD) {
  runAsChild(process.argv.slice(3));
} else if (races) {
  const folder = bench.corpusFolder("brb");
  if (folder) runAll(readSamples(folder));
  for (const name of Object.keys(OWN)) races.race(3, name);
  races.reportCosts();
}
