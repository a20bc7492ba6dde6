import type { Engine } from "@vm/machine";
import * as bench from "#testing/bench";
import { reportBreakpoints } from "#testing/bench-compiled";
import { assemble, createMachine } from "../src/index.js";
import { GUARDED_LOOP, SHORT_LOOP } from "./programs.js";

const ROUNDS = 5;
const MACHINES = 1000;

/** What is timed in a process of its own, by the flag that starts that process. */
export const CHILDREN: Record<string, (argument: string) => void> = {
  "--breakpoint": runWithBreakpoint,
  "--machines": runMachines,
};

/** With a label that the program does not have, there is no breakpoint. */
function runWithBreakpoint(label: string): void {
  const machine = createMachine(assemble(GUARDED_LOOP));
  const address = machine.labels().get(label);
  if (address !== undefined) machine.breakpoints.add(address);
  const elapsed = bench.time(() => {
    if (machine.run().status !== "halted") throw new Error("the run did not reach its end");
  });
  console.log(elapsed);
}

function runMachines(name: string): void {
  const { bytes } = assemble(SHORT_LOOP);
  const engine = name === "default" ? undefined : (name as Engine);
  const elapsed = bench.time(() =>
    Array.from({ length: MACHINES }, () => {
      const machine = createMachine(bytes, {}, { engine });
      if (machine.run().status !== "halted") throw new Error("the run did not reach its end");
      return machine;
    }),
  );
  console.log(elapsed, peakAddressSpace());
}

function peakAddressSpace(): string {
  const kibibytes = bench.processStatus("VmPeak");
  return kibibytes ? `${(kibibytes / 2 ** 20).toFixed(1)} GiB` : "unknown";
}

function outputOf(flag: string, argument: string): string[] {
  return bench
    .execute([process.execPath, process.argv[1], flag, argument])
    .stdout.trim()
    .split(" ");
}

export function compareBreakpoints(): void {
  const trial = (label: string) => (): number => Number(outputOf("--breakpoint", label)[0]);
  const [plain, ...times] = bench.race(ROUNDS, ["none", "cold", "rare"].map(trial));
  reportBreakpoints(
    "ECI",
    times.map((time) => time.over(plain)),
  );
}

export function compareShortLives(): void {
  const engines = ["interpreter", "default"];
  const spaces: string[] = [];
  const trials = engines.map((engine, at) => (): number => {
    const [elapsed, ...space] = outputOf("--machines", engine);
    spaces[at] = space.join(" ");
    return Number(elapsed);
  });
  const times = bench.race(ROUNDS, trials);
  bench.printTable("ECI, 1,000 short-lived machines", [
    ["engine", "time", "address space"],
    ...engines.map((engine, at) => [
      engine,
      bench.timeAndRatio(times[at], times[at].over(times[0])),
      spaces[at],
    ]),
  ]);
}
