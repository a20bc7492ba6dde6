// Builds every package's dist/, or only those of the packages that are named.
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { listPackages, root } from "./workspace.js";

const tsup = join(root, "node_modules/tsup/dist/cli-default.js");
const config = join(root, "tsup.config.ts");
const names = process.argv.slice(2);
const queue = listPackages().filter(({ name }) => names.length === 0 || names.includes(name));

/** @returns {Promise<void>} */
async function work() {
  for (let next = queue.shift(); next; next = queue.shift()) {
    await promisify(execFile)(process.execPath, [tsup, "--config", config], { cwd: next.folder });
    console.log(`built @vm/${next.name}`);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
