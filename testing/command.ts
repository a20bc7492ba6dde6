import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../scripts/workspace.js";

export const command = join(root, "dist/vm.js");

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
