import type { Folder } from "../adapter.js";

/** Violet keeps its sounds in `audio`, beside the sources. */
export function readSoundIn(folder: Folder, path: string): Uint8Array {
  try {
    return folder.read(`audio/${path}`);
  } catch {
    return folder.read(path);
  }
}
