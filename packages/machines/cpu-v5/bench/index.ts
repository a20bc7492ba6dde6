import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as bench from "#testing/bench";
import { compareStarts, reportAgainstC } from "#testing/bench-compiled";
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
const ROUNDS = 5;
const CHILD = "--child";

/** V8 keeps the WebAssembly that it has compiled, so each timed run needs a process of its own. */
function runAsChild(timerPeriod: number): void {
  const image = readFileSync(0);
  const start = performance.now();
  const machine = createMachine(image, {}, { timerPeriod });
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
function raceChecked(lines: string[][], image: Uint8Array): number[] {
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

function compareWithC(): void {
  const [direct, interpreter] = ["direct", "switch"].map(buildC);
  const read = (name: string): string => readFileSync(join(FOLDER, `${name}.asm`), "utf8");
  const timings = WORKLOADS.flatMap(([name, inC]) =>
    PERIODS.map((period) => {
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
      return { labels: [workload, period === 0 ? "off" : String(period)], ours, switched, native };
    }),
  );
  reportAgainstC("CPU v5", ["workload", "timer period"], timings);
}

if (process.argv[2] === CHILD) {
  runAsChild(Number(process.argv[3]));
} else {
  compareWithC();
  const { bytes } = assemble(`MOV_RI R1, 1\n${"ADD R1, R1, R1\n".repeat(8)}HALT`);
  compareStarts("CPU v5", (engine) => createMachine(bytes, {}, { engine }).run());
}
