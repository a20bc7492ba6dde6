import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { root } from "../scripts/workspace.js";

export const command = join(root, "dist/vm.cjs");

/** Runs the bundled `vm` command, which `npm test` keeps up to date. */
export function vm(args, options = {}) {
  const result = spawnSync(process.execPath, [command, ...args], {
    cwd: root,
    maxBuffer: 2 ** 30,
    ...options,
  });
  return {
    status: result.status,
    bytes: new Uint8Array(result.stdout),
    stdout: result.stdout.toString(),
    stderr: result.stderr.toString(),
  };
}

/** Starts `vm simulate` for the length of a test, and waits until it listens. */
export async function simulate(args) {
  const child = spawn(process.execPath, [command, "simulate", ...args], { cwd: root });
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  const text = String(await once(child.stderr, "data"));
  expect(text).toMatch(/^listening on /);
  return {
    address: text.trim().split(" ").at(-1),
    /** Presses Ctrl-C, and returns the exit status. */
    stop: async () => (child.kill("SIGINT"), (await closed)[0]),
  };
}
