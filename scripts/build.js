// Builds every package's dist/. A package's types are built from those of its dependencies.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { listPublished, root } from "./workspace.js";

const tsup = join(root, "node_modules/tsup/dist/cli-default.js");
const config = join(root, "tsup.config.ts");
const unbuilt = new Map(listPublished().map(({ name, folder }) => [`@vm/${name}`, folder]));

/**
 * @param {string} folder
 * @returns {boolean}
 */
function isReady(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const { dependencies = {} } = /** @type {{ dependencies?: object }} */ (manifest);
  return Object.keys(dependencies).every((name) => !unbuilt.has(name));
}

/**
 * @param {[name: string, folder: string]} entry
 * @returns {Promise<void>}
 */
async function build([name, folder]) {
  await promisify(execFile)(process.execPath, [tsup, "--config", config], { cwd: folder });
  unbuilt.delete(name);
  console.log(`built ${name}`);
}

while (unbuilt.size > 0) {
  const ready = [...unbuilt].filter(([, folder]) => isReady(folder));
  if (ready.length === 0) throw new Error(`a cycle among ${[...unbuilt.keys()].join(", ")}`);
  await Promise.all(ready.slice(0, availableParallelism()).map(build));
}
