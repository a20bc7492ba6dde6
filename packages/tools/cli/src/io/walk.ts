import { closeSync, openSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { isAppleDouble } from "@vm/catalog";
import { toFailure, type Failure } from "../errors.js";
import { listNames, systemPath } from "./paths.js";
import { readSome } from "./streams.js";

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(systemPath(path)).isDirectory();
  } catch {
    // Reading it as a file will say what is wrong.
    return false;
  }
}

/** The files in a folder and all below it, in order. Links are followed, to each folder once. */
export function* listFiles(folder: string, seen = new Set<string>()): Generator<string | Failure> {
  try {
    const real = realpathSync.native(systemPath(folder), "latin1");
    if (seen.has(real)) return;
    seen.add(real);
    for (const name of listNames(folder)) {
      const path = join(folder, name);
      if (isFolder(path)) yield* listFiles(path, seen);
      else if (isFile(path) && !isFinderData(path)) yield path;
    }
  } catch (error) {
    yield toFailure(error, folder);
  }
}

/** Whether a file on disk is one of the `._NAME` files that macOS puts beside the real ones. */
export function isFinderData(path: string): boolean {
  if (!basename(path).startsWith("._")) return false;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(systemPath(path), "r");
    return isAppleDouble({ name: path, bytes: readSome(descriptor) });
  } catch {
    // Reading it as any other file will say what is wrong.
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Whether a path is neither a device, a pipe, nor a link that leads nowhere. */
function isFile(path: string): boolean {
  try {
    return statSync(systemPath(path)).isFile();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code !== "ENOENT" && code !== "ELOOP";
  }
}
