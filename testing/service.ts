import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, vi } from "vitest";
import { command } from "./command.js";

const PATIENCE = { timeout: 60_000, interval: 10 };

/** Waits until a check passes, for long enough on a busy machine. */
export const eventually = (check) => vi.waitFor(check, PATIENCE);

/** Runs a program for the length of a test at most, and collects what it prints. */
export function launch(program, args, options = {}) {
  const child = spawn(program, args, options);
  onTestFinished(() => void child.kill("SIGKILL"));
  const running = {
    child,
    stdout: "",
    stderr: "",
    /** Its exit status, or the signal that has ended it. */
    ended: once(child, "close").then(([status, signal]) => status ?? signal),
    stop: (signal = "SIGINT") => (child.kill(signal), running.ended),
    /** Types each value as a line of JSON. */
    type: (...values) =>
      child.stdin.write(values.map((each) => `${JSON.stringify(each)}\n`).join("")),
    /** The whole lines of its output, as JSON. */
    objects: () =>
      running.stdout
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
  };
  for (const name of ["stdout", "stderr"])
    child[name]?.setEncoding("utf8").on("data", (text) => (running[name] += text));
  return running;
}

/** Runs `vm` to its end, while this process goes on serving. */
export async function runVm(...args) {
  const running = launch(process.execPath, [command, ...args]);
  return { status: await running.ended, stdout: running.stdout, stderr: running.stderr };
}

/** Starts a command of `vm` that listens, and waits until it does. */
export async function startVm(args, options) {
  const running = launch(process.execPath, [command, ...args], options);
  await eventually(() => expect(running.stderr).toContain("\n"));
  expect(running.stderr).toMatch(/^listening on /);
  const [, address] = /^listening on (.*)/.exec(running.stderr);
  return Object.assign(running, { address, port: Number(address.split(":").at(-1)) });
}
