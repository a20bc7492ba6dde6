import { DecodeError } from "@vm/binary";
import { identify, identifyArchive, isSource, unpack } from "@vm/catalog";
import type { ArchivedFile, Capability, NamedBytes, ReadLimits } from "@vm/catalog";
import { Option } from "commander";
import { blame, inputFailure, toFailure, usageFailure } from "../errors.js";
import { stderr } from "../io/streams.js";
import type { SystemOptions } from "../options.js";
import { Status } from "../status.js";
import { formatRaw } from "../views/hex-dump.js";
import { warn } from "../warnings.js";
import type { Invocation } from "./command.js";

// How `inspect` and `disasm` go through an archive.

export interface EntryOptions extends SystemOptions, ReadLimits {
  entry?: string;
}

export function entryOption(): Option {
  return new Option("--entry <name>", "the one file of an archive to show");
}

/** Whether a file is an archive. `--entry` is refused for any other. */
export function isArchive(file: NamedBytes, { entry }: EntryOptions): boolean {
  if (identifyArchive(file)) return true;
  if (entry === undefined) return false;
  throw usageFailure(`--entry is for archives, and ${file.name} is none`);
}

/** The entry that was named, or else each binary file that the command can show and each damaged one. */
export function* entriesOf(
  archive: NamedBytes,
  command: Capability,
  options: EntryOptions,
): Generator<ArchivedFile> {
  const files = unpack(archive, options);
  const next = (): IteratorResult<ArchivedFile> => blame(archive.name, () => files.next());
  let isFound = false;
  for (let step = next(); !step.done; step = next()) {
    const file = step.value;
    if (file.isNamed || file.isRaw || canShow(file, command, options)) yield file;
    else if (file.damage) warn(file.name, file.damage);
    isFound = true;
  }
  if (!isFound && options.entry !== undefined) {
    throw inputFailure(archive.name, `found no ${options.entry} in it`);
  }
}

function canShow({ name, bytes }: NamedBytes, command: Capability, given: EntryOptions): boolean {
  const system = identify(bytes, name);
  if (!system || system !== (given.system ?? system)) return false;
  return system.capabilities.includes(command) && !isSource(system, bytes, name);
}

/**
 * The text that `show` makes of an entry. One that cannot be read is reported and shown raw, so
 * that the others still appear, and the command then ends with the status of bad input.
 */
export async function showEntry(
  file: ArchivedFile,
  invocation: Invocation,
  show: () => Promise<Iterable<string>>,
): Promise<Iterable<string>> {
  if (file.damage) warn(file.name, file.damage);
  try {
    if (!file.isRaw) return await show();
  } catch (error) {
    const failure = toFailure(error, file.name);
    if (failure.status !== Status.BadInput) throw failure;
    if (failure.cause instanceof DecodeError) warn(file.name, failure.cause);
    else stderr.line(failure.message);
  }
  invocation.status = Status.BadInput;
  return formatRaw(file);
}
