import { isText } from "@vm/asm";
import {
  findSystem,
  identify,
  identifyArchive,
  identifyCapture,
  isSource,
  SYSTEMS,
} from "@vm/catalog";
import type { NamedBytes, System } from "@vm/catalog";

/** A page. The one that inspects files takes those of any system, so it names none. */
export interface Destination {
  page: string;
  system: string;
}

const INSPECT: Destination = { page: "inspect", system: "" };

const runs = (system: System | undefined): system is System =>
  system?.capabilities.includes("run") ?? false;

/** Says where dropped files belong. */
export class Sorter {
  /** The page of each file. `here` is the page that they were dropped on. */
  async sort(files: NamedBytes[], here: Destination): Promise<Destination[]> {
    const found: (Destination | undefined)[] = [];
    for (const file of files) found.push(await destinationOf(file, here));
    const bench = [...found, here].find((each) => each?.page === "run");
    return files.map((file, index) => {
      const system = identify(file.bytes, file.name);
      // A machine's binary goes with its sources, and so does any data that came with them.
      const isCompanion = system ? system.id === bench?.system : !identifyArchive(file);
      const isUnclaimed = here.page === "protocol" && !system && !identifyArchive(file);
      return found[index] ?? (isCompanion ? bench : undefined) ?? (isUnclaimed ? here : INSPECT);
    });
  }
}

/** The page of a source, a world, a script or a capture. */
async function destinationOf(
  file: NamedBytes,
  here: Destination,
): Promise<Destination | undefined> {
  const { name, bytes } = file;
  if (identifyArchive(file)) return undefined;
  const system = identify(bytes, name);
  const shown = here.page === "run" ? findSystem(here.system) : undefined;
  if (runs(system) && isSource(system, bytes, name)) return { page: "run", system: system.id };
  if (system) return undefined;
  if (here.page === "protocol") return here;
  for (const each of new Set([shown, ...SYSTEMS].filter(runs))) {
    if (await optionFor(each, file)) return { page: "run", system: each.id };
  }
  const protocol = await identifyCapture(bytes);
  return protocol && { page: "protocol", system: protocol.id };
}

/** The option of a system that takes this file, such as its `world`. */
export async function optionFor(system: System, file: NamedBytes): Promise<string | undefined> {
  if (!isText(file.bytes) || !system.options.some(({ kind }) => kind === "input")) return undefined;
  const { optionFiles = {} } = await system.load();
  return Object.keys(optionFiles).find((option) => {
    try {
      optionFiles[option](file);
      return true;
    } catch {
      return false;
    }
  });
}
