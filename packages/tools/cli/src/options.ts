import { suggest } from "@vm/asm";
import {
  findSystem,
  SYSTEMS,
  toCount,
  type Capability,
  type ReadLimits,
  type System,
} from "@vm/catalog";
import { InvalidArgumentError, Option, type Command } from "commander";

export interface SystemOptions {
  system?: System;
}

export interface OutputOptions {
  output?: string;
}

export function systemOption(): Option {
  const description = "the system, where no file tells it";
  return new Option("-s, --system <id>", description).argParser(parseSystem);
}

/** For a command that few systems have: the first of them is the default. */
export function defaultSystemOption(command: Capability): Option {
  const usual = SYSTEMS.find(({ capabilities }) => capabilities.includes(command));
  return systemOption().default(usual, usual?.id);
}

export function outputOption(): Option {
  return new Option("-o, --output <file>", "where to write (default: standard output)");
}

export function withLimitOptions(command: Command): Command {
  return command
    .option("--max-depth <n>", "how deep values may nest", parseCount)
    .option("--max-items <n>", "how many values a file may hold", parseCount)
    .option("--max-inflated-size <n>", "how many bytes compressed data may grow to", parseCount);
}

export function limitsOf({ maxDepth, maxItems, maxInflatedSize }: ReadLimits): ReadLimits {
  return { maxDepth, maxItems, maxInflatedSize };
}

export function parseCount(text: string): number {
  const count = toCount(text);
  if (count !== undefined) return count;
  throw new InvalidArgumentError(`Expected a whole number from 0 to ${Number.MAX_SAFE_INTEGER}.`);
}

function parseSystem(id: string): System {
  const system = findSystem(id);
  if (system) return system;
  const ids = SYSTEMS.map((known) => known.id);
  const guess = suggest(id, ids);
  throw new InvalidArgumentError(
    guess ? `Did you mean "${guess}"?` : `The systems are ${ids.join(", ")}.`,
  );
}

/** Gathers the values of an option that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
