import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import * as bench from "#testing/bench";
import { compareWithRelease, type Job, type ReleaseRaces } from "#testing/bench-release";
import type * as Nxt from "../src/index.js";
import * as direct from "./direct.js";

type Library = typeof Nxt;

const ROUNDS = 5;
/** Loading a real program is slow enough that V8 is still optimising, so its time varies more. */
const START_ROUNDS = 13;
const PROGRAMS = resolve("packages/machines/nxt-vm/bench/programs");
/** The programs that have a target. Only `strings` and `calls` have been profiled. */
const KINDS = ["arrays", "floats", "strings", "calls"] as const;
const SIEVE = "heavy-sieve";

/** Compiles one of our NXC programs with Debian's `nbc`. */
function compile(name: string): Uint8Array {
  const folder = mkdtempSync(join(tmpdir(), "nxt-bench-"));
  const output = join(folder, `${name}.rxe`);
  try {
    const source = join(PROGRAMS, `${name}.nxc`);
    bench.execute(["nbc", "-v=128", "-sm-", `-I=${PROGRAMS}`, source, `-O=${output}`]);
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function jobOf(name: string): Job<Library> {
  return ({ createMachine }) => {
    const sieve = join(process.env.VM_CORPUS ?? "", "nxt", `${SIEVE}.rxe`);
    const program = name === SIEVE ? readFileSync(sieve) : compile(name);
    return () => {
      const brick = createMachine(program);
      const { status } = brick.run();
      if (status !== "halted") throw new Error(`the run ended as ${status}`);
      const output = new TextDecoder().decode(brick.files().get("out.txt"));
      return `${output} after ${brick.steps} steps and ${brick.time} ms`;
    };
  };
}

function report(races: ReleaseRaces): void {
  const rows = [["program", "the release", "ours", "TypeScript"]];
  const measure = (name: string, compute: () => string): bench.Measurement => {
    const { ours, release, others, result } = races.race(ROUNDS, name, [() => bench.time(compute)]);
    if (!result.startsWith(`${compute()} after`)) throw new Error(`${name} gave ${result}`);
    const ratio = release.over(ours);
    const times = [bench.milliseconds(release), bench.timeAndRatio(ours, ratio)];
    rows.push([`\`${name}\``, ...times, bench.milliseconds(others[0])]);
    return ratio;
  };
  const ratios = KINDS.map((name) => measure(name, direct[name]));
  measure("tasks", direct.tasks);
  if (bench.corpusFolder("nxt")) measure(SIEVE, direct.heavySieve);
  bench.printTable("NXT", rows);
  bench.reportTarget({ what: "NXT", peer: "The release", ratios, asFast: 3 });
  races.reportCosts(START_ROUNDS);
}

const races = await compareWithRelease<Library>({
  what: "NXT",
  jobs: Object.fromEntries([...KINDS, "tasks", SIEVE].map((name) => [name, jobOf(name)])),
  start({ createMachine }) {
    const bytes = compile("calls");
    return () => createMachine(bytes).run(10);
  },
});
if (races && spawnSync("nbc", ["-help"]).error) console.log("Skipped what needs Debian's nbc.\n");
else if (races) report(races);
