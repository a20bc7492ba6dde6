import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Measurement } from "./bench-measurement.js";
import { ratio } from "./bench-results.js";

export { geometricMean, Measurement, sum } from "./bench-measurement.js";
export { printTable, ratio, reportTarget } from "./bench-results.js";

// Benchmarks run from the repository's top, each as one bundle in a process of its own.

/** Does some work, and returns the milliseconds that count. */
export type Trial = () => number;

/** The bundled `vm` command. */
export const command = resolve("dist/vm.cjs");

/** Kept so that no engine can drop work whose result is unused. */
export let lastResult: unknown;

export function time(work: () => unknown): number {
  const start = performance.now();
  lastResult = work();
  return performance.now() - start;
}

/** Node parses the certificates that this variable names as it starts, which can treble its time. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a program to its end, and throws unless it succeeds. */
export function execute(
  [program, ...args]: string[],
  input: string | Uint8Array = "",
): { milliseconds: number; stdout: string; stderr: string } {
  const start = performance.now();
  const result = spawnSync(program, args, { input, env, encoding: "utf8", maxBuffer: 2 ** 30 });
  const milliseconds = performance.now() - start;
  if (result.status !== 0) throw result.error ?? new Error(`${program}: ${result.stderr}`);
  return { milliseconds, stdout: result.stdout, stderr: result.stderr };
}

/**
 * Measures each trial once in each round. They take turns, so that a change in the machine's load
 * hits all, and every other round runs backwards, so that none always follows the same one.
 */
export function race(rounds: number, trials: Trial[]): Measurement[] {
  const results = trials.map((): number[] => []);
  const order = [...trials.keys()];
  for (let round = 0; round < rounds; round++) {
    for (const index of order) results[index].push(trials[index]());
    order.reverse();
  }
  return results.map((each) => new Measurement(each));
}

/** A size of this process in KiB, such as `VmPeak`. Only Linux gives them. */
export function processStatus(name: string): number | undefined {
  const path = "/proc/self/status";
  const status = existsSync(path) ? readFileSync(path, "utf8") : "";
  const found = new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(status);
  return found ? Number(found[1]) : undefined;
}

/** The value of a variable that names a peer or the corpus. If it is not set, this says so. */
export function setting(name: string, meaning: string): string | undefined {
  const value = process.env[name];
  if (!value) console.log(`Skipped what needs ${name}, ${meaning}.\n`);
  return value || undefined;
}

export function corpusFolder(name: string): string | undefined {
  const corpus = setting("VM_CORPUS", "the folder of sample files");
  return corpus && join(corpus, name);
}

export function milliseconds(time: Measurement | number): string {
  const value = typeof time === "number" ? time : time.median;
  return `${value.toFixed(value < 10 ? 1 : 0)} ms`;
}

/** A table's cell with a time and its ratio to another. */
export function timeAndRatio(time: Measurement, share: Measurement): string {
  return `${milliseconds(time)}, ${ratio(share)}`;
}
