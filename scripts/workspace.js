import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ version: string, packageManager?: string, dependencies?: object }} Manifest */

/** The repository's top folder. */
export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Every package of the workspace. `group` is its layer: core, formats, machines, protocols or tools.
 * @returns {{ name: string, group: string, folder: string }[]}
 */
export function listPackages() {
  return listFolders(join(root, "packages")).flatMap((group) =>
    listFolders(join(root, "packages", group))
      .map((name) => ({ name, group, folder: join(root, "packages", group, name) }))
      .filter(({ folder }) => existsSync(join(folder, "package.json"))),
  );
}

/**
 * The packages that are published. The playground is not: it goes out inside the command.
 * @returns {ReturnType<typeof listPackages>}
 */
export function listPublished() {
  return listPackages().filter(({ name }) => name !== "playground");
}

/**
 * The published packages that are named, with or without `@vm/`, and all that they need. No names
 * stand for every package. A name that is none ends the process with the list of those that are.
 * @param {string[]} names
 * @returns {ReturnType<typeof listPackages>}
 */
export function selectPublished(names) {
  const all = listPublished();
  const wanted = new Set(names.map((name) => name.replace(/^@vm\//, "")));
  for (const name of wanted) {
    const found = all.find((each) => each.name === name);
    if (!found) {
      console.error(
        `There is no package ${name}. There are ${all.map((each) => each.name).join(", ")}.`,
      );
      process.exit(2);
    }
    for (const dependency of dependenciesOf(found.folder)) wanted.add(dependency);
  }
  return all.filter(({ name }) => wanted.size === 0 || wanted.has(name));
}

/**
 * @param {string} folder
 * @returns {Manifest}
 */
export function readManifest(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return /** @type {Manifest} */ (manifest);
}

/**
 * The workspace's packages that one depends on directly, by their names without `@vm/`.
 * @param {string} folder
 * @returns {string[]}
 */
export function dependenciesOf(folder) {
  const names = Object.keys(readManifest(folder).dependencies ?? {});
  return names.flatMap((name) => /^@vm\/(.*)/.exec(name)?.[1] ?? []);
}

/**
 * The source files that a package's users can import, from its folder.
 * @param {string} folder
 * @returns {string[]}
 */
export function entriesOf(folder) {
  return [
    "src/index.ts",
    "src/node.ts",
    "src/system.ts",
    "src/vocabulary.ts",
    "src/dump.ts",
    "src/recording.ts",
    "src/editing.ts",
    "src/jar.ts",
    "src/light.ts",
  ].filter((path) => existsSync(join(folder, path)));
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function listFolders(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);
}
