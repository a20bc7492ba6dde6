import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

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
 * @param {string} folder
 * @returns {string[]}
 */
function listFolders(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);
}
