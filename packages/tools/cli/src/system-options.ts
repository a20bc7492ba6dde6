import { SYSTEMS, type RunOption, type RunSettings, type System } from "@vm/catalog";
import { Option, type Command } from "commander";
import { usageFailure } from "../errors.js";
import { parseCount, type SystemOptions } from "../options.js";
import { formatTable } from "../views/table.js";

// The line is parsed before the file says which system it is for. So every system's options are
// accepted at first, and those of other systems are refused afterwards.

const ALL_OPTIONS = new Map(
  SYSTEMS.flatMap((system) => system.runOptions).map((option) => [option.name, option]),
);

export function addSystemOptions(command: Command): void {
  for (const option of ALL_OPTIONS.values()) {
    const parsed = new Option(flagsOf(option)).hideHelp();
    command.addOption(option.kind === "integer" ? parsed.argParser(parseCount) : parsed);
  }
  command.addHelpText("after", () => formatHelp(command.opts<SystemOptions>().system));
}

/** The values of a system's own options among all that were given. */
export function ownOptions(system: System, given: object): RunSettings["options"] {
  const values = Object.entries(given).filter(([name]) => ALL_OPTIONS.has(name));
  const foreign = values.find(([name]) => !system.runOptions.some((own) => own.name === name));
  if (foreign) throw usageFailure(`${system.id} has no option ${longFlag(foreign[0])}`);
  return Object.fromEntries(values);
}

function formatHelp(system: System | undefined): string {
  if (!system) return "\nA system adds options of its own, which `vm run -s ID --help` lists.";
  if (system.runOptions.length === 0) return `\n${system.id} adds no options.`;
  const rows = system.runOptions.map((option) => [flagsOf(option), option.description]);
  return `\nOptions of ${system.id}:\n${formatTable(rows, "  ").join("").trimEnd()}`;
}

function flagsOf({ name, short, kind }: RunOption): string {
  return `${short ? `-${short}, ` : ""}${longFlag(name)}${kind === "integer" ? " <n>" : ""}`;
}

function longFlag(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
