import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";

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

/** The median of each trial. They take turns, so that a change in the machine's load hits all. */
export function race(rounds: number, trials: Trial[]): number[] {
  const results = Array.from({ length: rounds }, () => trials.map((trial) => trial()));
  return trials.map((_, index) => median(results.map((round) => round[index])));
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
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

export function milliseconds(value: number): string {
  return `${value.toFixed(value < 10 ? 1 : 0)} ms`;
}
