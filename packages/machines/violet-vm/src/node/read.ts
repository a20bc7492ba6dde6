import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { ServeError } from "@vm/violet-vm";

/** Reads a file that can be read again. A pipe could not, and would keep the server waiting. */
export function readPlainFile(path: string): Uint8Array {
  if (!statSync(path).isFile()) throw new ServeError(path, "it is not a plain file");
  return readFileSync(path);
}

/** Violet keeps its sounds in `audio`, beside the sources. */
export function readSoundBeside(name: string, sourcePath: string): Uint8Array {
  // Whatever a source names goes out to the network.
  if (isAbsolute(name) || name.split(/[\\/]/).includes("..")) {
    throw new ServeError(name, "the name leads out of the source's folder");
  }
  const inAudio = join(dirname(sourcePath), "audio", name);
  return readPlainFile(existsSync(inAudio) ? inAudio : join(dirname(sourcePath), name));
}
