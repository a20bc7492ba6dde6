import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { describe, it } from "vitest";
import { root } from "../scripts/workspace.js";

/** A path inside the corpus that VM_CORPUS names. */
export function corpusPath(...parts) {
  return join(resolve(root, process.env.VM_CORPUS ?? ""), ...parts);
}

function isPresent(need) {
  if (need.startsWith("VM_")) return Boolean(process.env[need]);
  return spawnSync("sh", ["-c", `command -v ${need}`]).status === 0;
}

/**
 * A suite that needs things from outside the repository: commands, or variables such as VM_CORPUS.
 * When one is missing, the suite's body does not run and one skipped test says why.
 */
export function describeWith(needs, name, body) {
  const missing = needs.filter((need) => !isPresent(need));
  if (missing.length === 0) describe(name, body);
  else it.skip(`${name} (needs ${missing.join(", ")})`);
}

/**
 * A suite against a program that has no package, whose checkout a variable such as VM_MPF names.
 * CI has no such checkout, so without the variable the suite is absent, and is not a skip.
 */
export function describeWithPeer(variable, name, body) {
  if (isPresent(variable)) describe(name, body);
}
