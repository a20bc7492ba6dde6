// npm run fuzz -- [--seconds N] [--seed N] [--jobs N] [NAME…] fuzzes each target whose name starts so.
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, renameSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs, promisify } from "node:util";
import { countOf } from "@vm/asm";
import { crc32 } from "@vm/binary";
import { build } from "esbuild";
import { TARGET_NAMES } from "#testing/fuzz-targets";
import type { Job, Outcome } from "./fuzz-worker.js";

const FINDINGS = "test/findings";
const WORK_FOLDER = "node_modules/.cache/fuzz";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: String(Date.now() % 1e9) },
    jobs: { type: "string", default: String(availableParallelism()) },
  },
});
const [seconds, seed, jobs] = [values.seconds, values.seed, values.jobs].map(Number);
if (!(seconds > 0 && Number.isInteger(seed) && jobs >= 1)) {
  throw new Error("--seconds and --jobs take a number above 0, and --seed a whole number");
}
const names = TARGET_NAMES.filter(
  (name) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);
if (names.length === 0) throw new Error(`no such target; there are ${TARGET_NAMES.join(", ")}`);

const outfile = `${WORK_FOLDER}/worker.mjs`;
await build({
  entryPoints: ["scripts/fuzz-worker.ts"],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
  },
});

async function perform(job: Job): Promise<Outcome> {
  // With one thread for garbage, the processor time is the same on any number of cores.
  const args = ["--single-threaded-gc", outfile, JSON.stringify(job)];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  return JSON.parse(stdout) as Outcome;
}

/** A suspect input is a finding only if it fails again, alone in a new process. */
async function fuzz(name: string): Promise<void> {
  const path = `${WORK_FOLDER}/${name}`;
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  let [inputs, findings] = [0, 0];
  for (let round = 0; elapsed() < seconds; round++) {
    const search = { seconds: seconds - elapsed(), seed: seed + round };
    const first = await perform({ name, path, search });
    inputs += first.inputs;
    const { suspicion } = first.suspicion ? await perform({ name, path }) : first;
    if (!suspicion) continue;
    const kept = `${FINDINGS}/${name}.${crc32(readFileSync(path)).toString(16)}`;
    mkdirSync(FINDINGS, { recursive: true });
    renameSync(path, kept);
    console.log(`${kept}, after ${Math.round(elapsed())} s: ${suspicion}`);
    findings++;
    process.exitCode = 1;
  }
  console.log(`${name}: ${inputs} inputs, ${countOf(findings, "finding")}`);
}

console.log(`${names.length} targets, ${seconds} seconds each, seed ${seed}`);
const queue = names.values();
async function work(): Promise<void> {
  for (const name of queue) {
    await fuzz(name).catch((error: unknown) => {
      console.log(`${name}: the fuzzer failed: ${String(error)}`);
      process.exitCode = 1;
    });
  }
}
await Promise.all(Array.from({ length: jobs }, work));
