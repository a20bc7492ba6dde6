import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as bench from "#testing/bench";
import { compareStarts, reportAgainstC, type Timing } from "#testing/bench-compiled";
import { assemble, createMachine } from "../src/index.js";

const FOLDER = "packages/machines/cpu-v5/bench";
/** Each workload, and the function of direct.c that it is compared with. */
const WORKLOADS = [
  ["alu", "alu"],
  ["memory", "memory"],
  ["calls", "calls"],
  ["calls", "folded"],
];
const PERIODS = [0, 256];
/** The labels of breakpoints.asm that no run reaches, and where each is. */
const UNREACHED = [
  ["cold", "in cold code"],
  ["never", "on a branch of the hot loop"],
];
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

function buildC(name: string): string {
  const program = join(dirname(process.argv[1]), `cpu-v5-${name}`);
  bench.execute(["cc", "-O2", "-o", program, join(FOLDER, `${name}.c`)]);
  return program;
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
  const line = [process.execPath, process.argv[1], CHILD, String(PERIODS.at(-1))];
  const lines = UNREACHED.map(([label]) => [...line, String(sourceMap.labels.get(label))]);
  const [plain, ...times] = raceChecked([line, ...lines], bytes);
  const ratios = times.map((time) => time.over(plain));
  bench.printTable("CPU v5, unreached breakpoints", [
    ["breakpoint", "without", "with"],
    ...UNREACHED.map(([, place], at) => [
      place,
      bench.milliseconds(plain),
      bench.timeAndRatio(times[at], ratios[at]),
    ]),
  ]);
  const what = "CPU v5, unreached breakpoint";
  bench.reportTarget({ what, peer: "No breakpoint", ratios, asLong: 2 });
}

function compareWithC(): void {
  const [direct, interpreter] = ["direct", "switch"].map(buildC);
  const timings = WORKLOADS.flatMap(([name, inC]) =>
    PERIODS.map((period): Timing => {
      const lines = [
        [process.execPath, process.argv[1], CHILD, String(period)],
        [interpreter, String(period)],
        [direct, inC],
      ];
      const [ours, switched, native] = raceChecked(
        lines,
        assemble(read(name) + read("timer")).bytes,
      );
      const workload = name === inC ? name : `${name}, ${inC} in C`;
      const labels = [workload, period === 0 ? "off" : String(period)];
      const part = period === 0 ? "timer off" : "timer on";
      return { labels, ours, switched, native, target: name === inC ? [part, 3] : undefined };
    }),
  );
  reportAgainstC("CPU v5", ["workload", "timer period"], timings);
}

if (process.argv[2] === CHILD) {
  runAsChild(Number(process.argv[3]), process.argv.slice(4).map(Number));
} else {
  compareWithC();
  compareBreakpoints();
  const { bytes } = assemble(`MOV_RI R1, 1\n${"ADD R1, R1, R1\n".repeat(8)}HALT`);
  compareStarts("CPU v5", (engine) => createMachine(bytes, {}, { engine }).run());
}
