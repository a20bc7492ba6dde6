import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as bench from "#testing/bench";
import { buildC, reportAgainstC, reportBreakpoints, type Timing } from "#testing/bench-compiled";
import { compareWithRelease, type Job, type ReleaseRaces } from "#testing/bench-release";
import type * as Cpu from "../src/index.js";
import { assemble, createMachine } from "../src/index.js";

const FOLDER = "packages/machines/cpu-v5/bench";
/** The compiler is tuned on `memory` and `calls` only. */
const WORKLOADS = ["alu", "memory", "calls", "sort"];
const PERIOD = 256;
/** Each row's workload, timer period and function of direct.c. Only one of the same name sets a target. */
const ROWS: [name: string, period: number, inC: string][] = [
  ...WORKLOADS.flatMap((name): typeof ROWS => [
    [name, 0, name],
    [name, PERIOD, name],
  ]),
  ["memory", PERIOD, "interrupted"],
  ["calls", 0, "folded"],
  ["calls", PERIOD, "folded"],
];
/** The labels of breakpoints.asm that no run reaches: one in cold code, and one in the hot loop. */
const UNREACHED = ["cold", "never"];
const ROUNDS = 5;
const CHILD = "--child";

/** V8 keeps the WebAssembly that it has compiled, so each timed run needs a process of its own. */
function runAsChild(timerPeriod: number, breakpoints: number[]): void {
  const image = readFileSync(0);
  const start = performance.now();
  const machine = createMachine(image, {}, { timerPeriod });
  for (const address of breakpoints) machine.breakpoints.add(address);
  const { status } = machine.run();
  const elapsed = performance.now() - start;
  if (status !== "halted") throw new Error(`the workload ended as ${status}`);
  console.log(`${machine.registers().R0} ${elapsed} ${machine.steps}`);
}

/** The medians of some programs, which must agree in their result, and in their steps if they count. */
function raceChecked(lines: string[][], image: Uint8Array): bench.Measurement[] {
  const results = new Set<string>();
  const counts = new Set<string>();
  const trials = lines.map((line) => () => {
    const [result, elapsed, ...steps] = bench.execute(line, image).stdout.trim().split(" ");
    results.add(result);
    for (const count of steps) counts.add(count);
    if (results.size > 1 || counts.size > 1) throw new Error(`${line.join(" ")} disagrees`);
    return Number(elapsed);
  });
  return bench.race(ROUNDS, trials);
}

function read(name: string): string {
  return readFileSync(join(FOLDER, `${name}.asm`), "utf8");
}

function compareBreakpoints(): void {
  const { bytes, sourceMap } = assemble(read("breakpoints") + read("timer"));
  const line = [process.execPath, process.argv[1], CHILD, String(PERIOD)];
  const lines = UNREACHED.map((label) => [...line, String(sourceMap.labels.get(label))]);
  const [plain, ...times] = raceChecked([line, ...lines], bytes);
  reportBreakpoints(
    "CPU v5",
    times.map((time) => time.over(plain)),
  );
}

function compareWithC(): void {
  const [direct, interpreter] = ["direct", "switch"].map((name) =>
    buildC(join(FOLDER, `${name}.c`)),
  );
  const timings = ROWS.map(([name, period, inC]): Timing => {
    const lines = [
      [process.execPath, process.argv[1], CHILD, String(period)],
      [interpreter, String(period)],
      [direct, inC],
    ];
    const [ours, switched, native] = raceChecked(lines, assemble(read(name) + read("timer")).bytes);
    const workload = name === inC ? name : `${name}, ${inC} in C`;
    const labels = [workload, period === 0 ? "off" : String(period)];
    const target: Timing["target"] = period === 0 ? ["timer off", 4] : ["timer on", 3];
    return { labels, ours, switched, native, target: name === inC ? target : undefined };
  });
  reportAgainstC("CPU v5", ["workload", "timer period"], timings);
}

function jobOf(name: string): Job<typeof Cpu> {
  return (library) => {
    const { bytes } = library.assemble(read(name) + read("timer"));
    return () => {
      const machine = library.createMachine(bytes, {}, { timerPeriod: PERIOD });
      const { status } = machine.run();
      if (status !== "halted") throw new Error(`the workload ended as ${status}`);
      return `${machine.registers().R0} in ${machine.steps} steps`;
    };
  };
}

function reportRelease(races: ReleaseRaces): void {
  const rows = WORKLOADS.map((name) => {
    const { ours, release } = races.race(ROUNDS, name);
    return [name, bench.milliseconds(release), bench.timeAndRatio(ours, release.over(ours))];
  });
  bench.printTable("CPU v5, timer on", [["workload", "the release", "ours"], ...rows]);
  races.reportCosts();
}

const races = await compareWithRelease<typeof Cpu>({
  what: "CPU v5",
  jobs: Object.fromEntries(WORKLOADS.map((name) => [name, jobOf(name)])),
  start(library) {
    const { bytes } = library.assemble(`MOV_RI R1, 1\n${"ADD R1, R1, R1\n".repeat(8)}HALT`);
    return () => library.createMachine(bytes).run();
  },
});

if (process.argv[2] === CHILD) {
  runAsChild(Number(process.argv[3]), process.argv.slice(4).map(Number));
} else if (races) {
  compareWithC();
  compareBreakpoints();
  reportRelease(races);
}
