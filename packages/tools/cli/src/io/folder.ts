import { lstatSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Folder } from "@vm/catalog";
import { blame, inputFailure } from "../errors.js";
import { openOutput } from "./output.js";
import { listNames, systemPath } from "./paths.js";
import { readInput } from "./read.js";
import { isFinderData } from "./walk.js";

/** A step that leaves its folder, or that some file system reads as more than a name. */
const UNSAFE_STEP = /^\.{0,2}$|[\\:\0]/;

/**
 * A folder that no name leads out of, by its own steps or through a symbolic link. A program's own
 * store `isChangeable`: its files may be read and then written, as no other input may.
 */
export function openFolder(root: string, flag = "-o", isChangeable = false): Folder {
  function resolve(name: string): string {
    let path = root;
    for (const step of name.split("/")) {
      if (UNSAFE_STEP.test(step)) throw inputFailure(root, `"${name}" is not a safe name in it`);
      const next = join(path, step);
      if (
        blame(next, () => lstatSync(systemPath(next), { throwIfNoEntry: false }))?.isSymbolicLink()
      ) {
        throw inputFailure(next, "a symbolic link is not followed out of the folder");
      }
      path = next;
    }
    // A bare "-" would mean a standard stream.
    return path === "-" ? "./-" : path;
  }

  return {
    list: () =>
      blame(root, () => listNames(root, (entry) => entry.isFile())).filter(
        (name) => !isFinderData(join(root, name)),
      ),
    read(name) {
      const path = resolve(name);
      return isChangeable
        ? blame(path, () => readFileSync(systemPath(path)))
        : readInput(path).bytes;
    },
    write(files) {
      // Every name, and then every file that is there already, is checked before one is written.
      const paths = files.map(({ name }) => resolve(name));
      const outputs = paths.map((path) => {
        blame(path, () => mkdirSync(systemPath(join(path, "..")), { recursive: true }));
        return openOutput(path, flag);
      });
      outputs.forEach((output, index) => output.write(files[index].bytes));
    },
  };
}
