import { lstatSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Folder } from "@vm/catalog";
import { blame, inputFailure } from "../errors.js";
import { readInput } from "./input.js";
import { writeOutput } from "./output.js";

/** A step that leaves its folder, or that some file system reads as more than a name. */
const UNSAFE_STEP = /^\.{0,2}$|[\\:\0]/;

/** A folder that no name leads out of, by its own steps or through a symbolic link. */
export function openFolder(root: string): Folder {
  function resolve(name: string): string {
    let path = root;
    for (const step of name.split("/")) {
      if (UNSAFE_STEP.test(step)) throw inputFailure(root, `"${name}" is not a safe name in it`);
      const next = join(path, step);
      if (blame(next, () => lstatSync(next, { throwIfNoEntry: false }))?.isSymbolicLink()) {
        throw inputFailure(next, "a symbolic link is not followed out of the folder");
      }
      path = next;
    }
    // A bare "-" would mean a standard stream.
    return path === "-" ? "./-" : path;
  }

  return {
    list: () =>
      blame(root, () => readdirSync(root, { withFileTypes: true }))
        .filter((entry) => entry.isFile())
        .map(({ name }) => name)
        .sort(),
    read: (name) => readInput(resolve(name)).bytes,
    write(files) {
      // Every name is checked before the first file is written.
      for (const [path, bytes] of files.map(({ name, bytes }) => [resolve(name), bytes] as const)) {
        blame(path, () => mkdirSync(join(path, ".."), { recursive: true }));
        writeOutput(path, bytes);
      }
    },
  };
}
