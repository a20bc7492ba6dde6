import type { AssembleOptions } from "@vm/edison";
import type { Folder, Options } from "../adapter.js";

/** Lets a listing insert the files of `--insert-from`. An editor needs this without the machine. */
export function insertsOf({ insertFrom }: Options): AssembleOptions {
  const folder = insertFrom as Folder | undefined;
  const readFile = (name: string): Uint8Array | undefined =>
    folder?.list().includes(name) ? folder.read(name) : undefined;
  return { readFile: folder && readFile };
}
