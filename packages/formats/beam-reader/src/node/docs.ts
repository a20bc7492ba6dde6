import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { DecodeError, readDocs, type ModuleDocs } from "@vm/beam-reader";

/**
 * The documentation of the module in a `.beam` file, found as `code:get_doc` finds it: in its `Docs`
 * chunk, or else in `doc/chunks/MODULE.chunk` under the nearest folder above it that has one.
 */
export function loadDocs(file: string | URL): ModuleDocs | undefined {
  const path = resolve(typeof file === "string" ? file : fileURLToPath(file));
  return readFrom(path) ?? findAbove(dirname(path), `${basename(path, ".beam")}.chunk`);
}

function findAbove(folder: string, name: string): ModuleDocs | undefined {
  const path = join(folder, "doc", "chunks", name);
  if (existsSync(path)) return readFrom(path);
  return dirname(folder) === folder ? undefined : findAbove(dirname(folder), name);
}

/** The caller cannot know which of two files was read, so an error names it. */
function readFrom(path: string): ModuleDocs | undefined {
  try {
    return readDocs(readFileSync(path));
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new DecodeError(error.code, error.offset, error.path, `${error.reason} (in ${path})`);
  }
}
