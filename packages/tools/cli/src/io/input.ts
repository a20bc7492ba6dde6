import { dirname } from "node:path";
import { identify, identifyArchive, isSource } from "@vm/catalog";
import type { Adapter, Capability, Input, NamedBytes, System } from "@vm/catalog";
import { loadForSource } from "@vm/catalog/node";
import { inputFailure, usageFailure } from "../errors.js";
import { openFolder } from "./folder.js";
import { readCandidate, readInput } from "./read.js";

/** Files, and the system that they are for. */
export interface Opened {
  system: System;
  adapter: Adapter;
  inputs: Input[];
}

/** Reads a file of the system that the user chose, or else of one that has yet to be found. */
export function readFor(chosen: System | undefined, path: string): NamedBytes {
  return chosen ? readInput(path) : readCandidate(path);
}

/** The system that the user chose, or else the one that the file is recognised as. */
export function systemOf({ name, bytes }: NamedBytes, chosen?: System): System {
  const system = chosen ?? identify(bytes, name);
  if (system) return system;
  const reason = identifyArchive({ name, bytes })
    ? "this is an archive, and the command takes one file"
    : "not a file of any known system; name one with --system";
  throw inputFailure(name, bytes.length === 0 ? "the file is empty" : reason);
}

export function toInput(system: System, { name, bytes }: NamedBytes): Input {
  return {
    name,
    bytes,
    isSource: isSource(system, bytes, name),
    folder: openFolder(dirname(name)),
  };
}

/** Reads the files of a command, and loads their system if that has the command. */
export async function open(paths: string[], command: Capability, chosen?: System): Promise<Opened> {
  return openFiles(
    paths.map((path) => readFor(chosen, path)),
    command,
    chosen,
  );
}

/** As {@link open}. The system is that of the first file which has one. */
export async function openFiles(
  files: NamedBytes[],
  command: Capability,
  chosen?: System,
): Promise<Opened> {
  const system = systemOf(
    files.find(({ bytes, name }) => identify(bytes, name)) ?? files[0],
    chosen,
  );
  await loadSystem(system, command);
  const { id, maxInputs = 1 } = system;
  if (files.length > maxInputs) {
    throw usageFailure(`${id} takes at most ${maxInputs} of the ${files.length} files at once`);
  }
  const inputs = files.map((file) => toInput(system, file));
  // It would make an empty program, which hides a failed export or a wrong redirection.
  const empty = inputs.find(({ bytes }) => bytes.length === 0);
  if (empty && (command === "asm" || command === "run"))
    throw inputFailure(empty.name, "the file is empty");
  return { system, adapter: await adapterFor(system, inputs), inputs };
}

/** A source may refer to what is installed here, which the catalog finds through its Node entry. */
export function adapterFor(system: System, inputs: Input[]): Promise<Adapter> {
  return inputs.some((input) => input.isSource) ? loadForSource(system) : system.load();
}

export async function loadSystem(system: System, command: Capability): Promise<Adapter> {
  const { id, capabilities } = system;
  if (capabilities.includes(command)) return system.load();
  throw usageFailure(`${id} has no "${command}"; it has ${capabilities.join(", ")}`);
}

/** A part of an adapter that the system's capabilities promise. */
export function promised<Part>(part: Part | undefined): Part {
  if (part === undefined) throw new TypeError("the system lacks a capability that it lists");
  return part;
}
