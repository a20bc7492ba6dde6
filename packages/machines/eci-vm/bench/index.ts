import { dirname, join } from "node:path";
import * as bench from "#testing/bench";
import { compareStarts, reportAgainstC, type Timing } from "#testing/bench-compiled";
import { assemble, createMachine, decodeCode, encodeCode, load } from "../src/index.js";
import { CHILDREN, compareBreakpoints, compareShortLives } from "./overheads.js";
import { TEN_INSTRUCTIONS, WORKLOADS, type Workload } from "./programs.js";

const ROUNDS = 5;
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
  const timings = WORKLOADS.map((workload, index): Timing => {
    const results = new Set<string>();
    const trial =
      (line: string[], input?: string): bench.Trial =>
      () => {
        const [result, elapsed] = bench.execute(line, input).stdout.split(" ");
        if (results.add(result).size > 1)
          throw new Error(`${line[0]} is wrong on ${workload.name}`);
        return Number(elapsed);
      };
    const [native, switched, ours] = bench.race(ROUNDS, [
      trial([direct, workload.name]),
      trial([interpreter], predecode(workload)),
      trial([process.execPath, process.argv[1], CHILD, String(index)]),
    ]);
    const target: Timing["target"] = workload.kind === "calls" ? ["calls", 2.5] : ["loops", 4];
    return { labels: [workload.name, workload.kind], ours, switched, native, target };
  });
  reportAgainstC("ECI", ["workload", "kind"], timings);
}

const [flag, argument] = process.argv.slice(2);
if (flag === CHILD) {
  runAsChild(Number(argument));
} else if (flag in CHILDREN) {
  CHILDREN[flag](argument);
} else {
  compareWithC();
  const { bytes } = assemble(TEN_INSTRUCTIONS);
  compareStarts("ECI", (engine) => createMachine(bytes, {}, { engine }).run());
  compareShortLives();
  compareBreakpoints();
}
