import { dirname, join } from "node:path";
import type { Engine } from "@vm/machine";
import * as bench from "#testing/bench";
import { assemble, createMachine, decodeCode, encodeCode, load } from "../src/index.js";
import { TEN_INSTRUCTIONS, WORKLOADS, type Workload } from "./programs.js";

const ROUNDS = 5;
const SHORT_RUNS = 2000;
const CHILD = "--child";
const FOLDER = "packages/machines/eci-vm/bench";

/** V8 keeps the WebAssembly that it has compiled, so each timed run needs a process of its own. */
function runAsChild(index: number): void {
  const { bytes } = assemble(WORKLOADS[index].source);
  let result = NaN;
  const elapsed = bench.time(() => {
    const stop = createMachine(bytes).run();
    if (stop.status === "halted") result = stop.exitCode ?? NaN;
  });
  console.log(result, elapsed);
}

function compile(name: string): string {
  const program = join(dirname(process.argv[1]), `eci-${name}`);
  bench.execute([process.env.CC ?? "cc", "-O2", "-o", program, join(FOLDER, `${name}.c`)]);
  return program;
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

function compareWithC(): void {
  const [interpreter, direct] = ["switch", "direct"].map(compile);
  const [overSwitch, underC]: number[][] = [[], []];
  const rows = WORKLOADS.map((workload, index) => {
    const results = new Set<string>();
    const trial =
      (line: string[], input?: string): bench.Trial =>
      () => {
        const [result, elapsed] = bench.execute(line, input).stdout.split(" ");
        if (results.add(result).size > 1)
          throw new Error(`${line[0]} is wrong on ${workload.name}`);
        return Number(elapsed);
      };
    const [native, baseline, ours] = bench.race(ROUNDS, [
      trial([direct, workload.name]),
      trial([interpreter], predecode(workload)),
      trial([process.execPath, process.argv[1], CHILD, String(index)]),
    ]);
    overSwitch.push(baseline / ours);
    underC.push(ours / native);
    return [
      workload.name,
      workload.kind,
      bench.milliseconds(ours),
      `${bench.milliseconds(baseline)}, ${bench.ratio(baseline / ours)}`,
      `${bench.milliseconds(native)}, ${bench.ratio(ours / native)}`,
    ];
  });
  bench.printTable("ECI", [["workload", "kind", "ours", "C `switch`", "direct C"], ...rows]);
  bench.reportTarget({ what: "ECI", peer: "A C `switch`", ratios: overSwitch, asFast: 2 });
  bench.reportTarget({ what: "ECI", peer: "The algorithm in C", ratios: underC, asLong: 4 });
}

function compareStarts(): void {
  const { bytes } = assemble(TEN_INSTRUCTIONS);
  const trial =
    (engine?: Engine): bench.Trial =>
    () =>
      bench.time(() => {
        for (let run = 0; run < SHORT_RUNS; run++) createMachine(bytes, {}, { engine }).run();
      });
  const [usual, interpreted] = bench.race(2 * ROUNDS + 1, [trial(), trial("interpreter")]);
  const each = (total: number): string => `${((1000 * total) / SHORT_RUNS).toFixed(0)} µs`;
  const cost = usual / interpreted;
  bench.printTable("Ten instructions", [
    ["machine", "interpreter", "default engine"],
    ["ECI", each(interpreted), `${each(usual)}, ${bench.ratio(cost)}`],
  ]);
  bench.reportTarget({
    what: "ECI, ten instructions",
    peer: "Our interpreter",
    ratios: [cost],
    asLong: 2,
  });
}

if (process.argv[2] === CHILD) {
  runAsChild(Number(process.argv[3]));
} else {
  compareWithC();
  compareStarts();
}
