// Builds the dist/ of the packages that are named and of those that they need, or else of all.
// A package's types are built from those of its dependencies.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { writeModules } from "./modules.js";
import { dependenciesOf, root, selectPublished } from "./workspace.js";

const tsup = join(root, "node_modules/tsup/dist/cli-default.js");
const config = join(root, "tsup.config.ts");
const chosen = selectPublished(process.argv.slice(2));
const unbuilt = new Map(chosen.map(({ name, folder }) => [name, folder]));

/**
 * @param {[name: string, folder: string]} entry
 * @returns {Promise<void>}
 */
async function build([name, folder]) {
  await promisify(execFile)(process.execPath, [tsup, "--config", config], { cwd: folder });
  if (name !== "cli") copyTypesForModules(join(folder, "dist"));
  unbuilt.delete(name);
  console.error(`built @vm/${name}`);
}

/**
 * The types of the ES modules are those of CommonJS, under another ending.
 * @param {string} dist
 * @returns {void}
 */
function copyTypesForModules(dist) {
  for (const file of readdirSync(dist).filter((name) => name.endsWith(".d.cts"))) {
    const text = readFileSync(join(dist, file), "utf8").replace(
      /(['"]\.\/[\w-]+)\.cjs(?=['"])/g,
      "$1.js",
    );
    writeFileSync(join(dist, file.replace(/cts$/, "ts")), text);
  }
}

while (unbuilt.size > 0) {
  const ready = [...unbuilt].filter(([, folder]) =>
    dependenciesOf(folder).every((name) => !unbuilt.has(name)),
  );
  if (ready.length === 0) throw new Error(`a cycle among ${[...unbuilt.keys()].join(", ")}`);
  await Promise.all(ready.slice(0, availableParallelism()).map(build));
}
writeModules(chosen.filter(({ name }) => name !== "cli").map(({ folder }) => folder));
