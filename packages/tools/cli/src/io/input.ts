import { readFileSync } from "node:fs";
import { Writer } from "@vm/binary";
import { identify, isSource } from "@vm/catalog";
import type { Adapter, Capability, Input, NamedBytes, System } from "@vm/catalog";
import { blame, inputFailure, usageFailure } from "../errors.js";
import { readStdin } from "./streams.js";

/** Files, and the system that they are for. */
export interface Opened {
  system: System;
  adapter: Adapter;
  inputs: Input[];
}

/** Reads a file, or standard input for `-`. */
export function readInput(path: string): NamedBytes {
  if (path !== "-") return { name: path, bytes: blame(path, () => readFileSync(path)) };
  const whole = new Writer();
  for (let bytes = readStdin(); bytes.length > 0; bytes = readStdin()) whole.bytes(bytes);
  return { name: "<stdin>", bytes: whole.finish() };
}

/** The system that the user chose, or else the one that the file is recognised as. */
export function systemOf({ name, bytes }: NamedBytes, chosen?: System): System {
  const system = chosen ?? identify(bytes, name);
  if (system) return system;
  const reason = "not a file of any known system; name one with --system";
  throw inputFailure(name, bytes.length === 0 ? "the file is empty" : reason);
}

export function toInput(system: System, { name, bytes }: NamedBytes): Input {
  return { name, bytes, isSource: isSource(system, bytes, name) };
}

/** Reads the files of a command, and loads the first one's system if that has the command. */
export async function open(paths: string[], command: Capability, chosen?: System): Promise<Opened> {
  const files = paths.map(readInput);
  const system = systemOf(files[0], chosen);
  const { id, capabilities, maxInputs = 1 } = system;
  if (!capabilities.includes(command)) {
    throw usageFailure(`${id} has no "${command}"; it has ${capabilities.join(", ")}`);
  }
  if (files.length > maxInputs) {
    throw usageFailure(`${id} takes at most ${maxInputs} of the ${files.length} files at once`);
  }
  const inputs = files.map((file) => toInput(system, file));
  return { system, adapter: await system.load(), inputs };
}

/** A part of an adapter that the system's capabilities promise. */
export function promised<Part>(part: Part | undefined): Part {
  if (part === undefined) throw new TypeError("the system lacks a capability that it lists");
  return part;
}
