// Turns a job into what an adapter takes, as the command does with its files and flags.
import { decodeLatin1 } from "@vm/binary";
import { findSystem, identify, InputError, isSource } from "@vm/catalog";
import type { Adapter, Capability, Folder, Input, NamedBytes, Options, System } from "@vm/catalog";
import { isText } from "@vm/asm";
import { optionsOf, textOf, typedOptions } from "../../parts/options.js";
import { sheetFor } from "../../run/command-line.js";
import { fileOptions, type Job, type Role } from "../../run/sheets.js";
import { optionFor } from "../sorter.js";

export interface Setup {
  job: Job;
  system: System;
  adapter: Adapter;
}

export function systemOf(id: string): System {
  const system = findSystem(id);
  if (!system) throw new Error(`There is no system ${id}.`);
  return system;
}

export async function setUp(job: Job): Promise<Setup> {
  const system = systemOf(job.system);
  return { job, system, adapter: await system.load() };
}

export function inputOf({ job, system }: Setup, { name, bytes }: NamedBytes): Input {
  if (bytes.length === 0) throw new InputError(`${name} is empty`);
  return { name, bytes, isSource: isSource(system, bytes, name), folder: folderOf(job) };
}

/** The options of one command. Each result that is asked for is put into `results`. */
export function optionsFor(
  { job, system }: Setup,
  command: Capability,
  results = new Map<string, Uint8Array>(),
): Options {
  const options = optionsOf(typedOptions(system, command), job.options);
  for (const { name, kind, commands } of system.options) {
    if (!commands.includes(command)) continue;
    const sheet = kind === "input" ? sheetFor(job, name) : undefined;
    if (sheet) options[name] = { name: sheet.name, bytes: sheet.bytes };
    if (kind === "folder") options[name] = folderOf(job);
    if (kind === "output" && textOf(job.options, name))
      options[name] = {
        write: (bytes: Uint8Array) => void results.set(name + endingOf(bytes), bytes),
      };
  }
  return options;
}

/** The data files. What a run writes is asked of the run, and never replaces one of them. */
function folderOf({ sheets }: Job): Folder {
  const data = sheets.filter(({ role }) => role === "data");
  return {
    list: () => data.map(({ name }) => name),
    read(path) {
      const found = [path, path.split("/").at(-1)].flatMap(
        (wanted) => data.find(({ name }) => name === wanted) ?? [],
      );
      if (found.length === 0) throw new InputError(`drop ${path} on the page to add it`);
      return found[0].bytes;
    },
    write: () => undefined,
  };
}

function endingOf(bytes: Uint8Array): string {
  const start = decodeLatin1(bytes.subarray(0, 4));
  return start === "\x89PNG" ? ".png" : start.startsWith("<") ? ".svg" : "";
}

/** What a file that is dropped on a system's page is most likely meant for. */
export async function roleOf(system: System, file: NamedBytes): Promise<Role> {
  const { name, bytes } = file;
  const endings = [system.extensions[0], ...system.sourceExtensions];
  const isNamedSo = endings.some((ending) => name.toLowerCase().endsWith(ending));
  const isOwn = identify(bytes, name) === system;
  if (isOwn && (system.hasMagic?.(bytes) || isSource(system, bytes, name))) return "program";
  const option = await optionFor(system, file);
  if (option) return `--${option}`;
  if (isNamedSo) return "program";
  const [taking, hasFolder] = [
    fileOptions(system, "input"),
    fileOptions(system, "folder").length > 0,
  ];
  // A script or a world with a mistake in it should get the error that says so.
  const isMeant = /\.(json|world|rob)$/i.test(name) || (!hasFolder && isText(bytes));
  if (taking.length > 0 && isMeant && !isOwn) return `--${taking[0].name}`;
  return hasFolder ? "data" : "program";
}
