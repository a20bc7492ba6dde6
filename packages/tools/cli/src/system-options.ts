import { InputError, longFlag, readOptionText, SYSTEMS } from "@vm/catalog";
import type { Capability, Options, OptionValue, System, SystemOption } from "@vm/catalog";
import { Option, type Command } from "commander";
import { usageFailure } from "./errors.js";
import { openFolder } from "./io/folder.js";
import { openOutput } from "./io/output.js";
import { readInput } from "./io/read.js";
import { collect, type SystemOptions } from "./options.js";
import { formatTable } from "./views/table.js";

// The line is parsed before the file says which system it is for. So every system's options are
// accepted at first, as text, and are checked once the system is known.

const PLACEHOLDERS: Record<SystemOption["kind"], string> = {
  flag: "",
  integer: " <n>",
  text: " <text>",
  texts: " <text>",
  input: " <file>",
  output: " <file>",
  folder: " <folder>",
};

function optionsOf({ options }: System, command: Capability): SystemOption[] {
  return options.filter(({ commands }) => commands.includes(command));
}

function allOptions(command: Capability): Map<string, SystemOption> {
  const all = SYSTEMS.flatMap((system) => optionsOf(system, command));
  return new Map(all.map((option) => [option.name, option]));
}

/** Lets a command take the options that systems have for a capability. */
export function addSystemOptions(command: Command, capability: Capability): Command {
  const all = allOptions(capability);
  for (const option of all.values()) {
    const parsed = new Option(flagsOf(option)).hideHelp();
    command.addOption(option.kind === "flag" ? parsed : parsed.argParser(collect));
  }
  return command.addHelpText("after", () => {
    const { system } = command.opts<SystemOptions>();
    if (system) return formatHelp(system, capability);
    const hint = `\nA system adds options of its own, which \`vm ${command.name()} -s ID --help\` lists.`;
    return all.size > 0 ? hint : "";
  });
}

/** The values of a system's own options among all that were given. */
export function ownOptions(system: System, capability: Capability, given: object): Options {
  const all = allOptions(capability);
  const entries = (Object.entries(given) as [string, true | string[]][])
    .filter(([name]) => all.has(name))
    .map(([name, texts]): [string, OptionValue] => {
      const option = optionsOf(system, capability).find((own) => own.name === name);
      if (!option) throw usageFailure(`${system.id} has no option ${longFlag(name)}`);
      return [name, texts === true ? true : valueOf(option, capability, texts)];
    });
  return Object.fromEntries(entries);
}

/** Checks the values of a system's own options that were stored, as if they had been typed. */
export function checkStoredOptions(system: System, capability: Capability, stored: Options): void {
  for (const [name, value] of Object.entries(stored)) {
    const option = optionsOf(system, capability).find((own) => own.name === name);
    if (!option) throw new InputError(`${system.id} has no option ${longFlag(name)}`);
    const text = typeof value === "string" ? value : JSON.stringify(value);
    const expected = option.kind === "flag" ? true : readOptionText(option, text);
    if (value !== expected)
      throw new InputError(`${longFlag(name)} cannot be ${JSON.stringify(value)}`);
  }
}

/** Whether any option that was given names a place for a run's results. */
export function hasOutputs(system: System, given: object): boolean {
  return optionsOf(system, "run").some(
    ({ name, kind }) => name in given && (kind === "output" || kind === "folder"),
  );
}

function valueOf(option: SystemOption, capability: Capability, texts: string[]): OptionValue {
  const { name, kind } = option;
  const text = texts[texts.length - 1];
  const value = checked(option, text);
  switch (kind) {
    case "texts":
      return texts;
    case "input":
      return readInput(text);
    case "output":
      return openOutput(text, longFlag(name));
    case "folder":
      return openFolder(text, longFlag(name), capability === "run");
    default:
      return value;
  }
}

function checked(option: SystemOption, text: string): number | string {
  try {
    return readOptionText(option, text);
  } catch (error) {
    throw error instanceof InputError ? usageFailure(error.message) : error;
  }
}

function formatHelp(system: System, capability: Capability): string {
  const rows = optionsOf(system, capability).map((option) => [flagsOf(option), option.description]);
  if (rows.length === 0) return `\n${system.id} adds no options.`;
  return `\nOptions of ${system.id}:\n${formatTable(rows, "  ").join("").trimEnd()}`;
}

function flagsOf({ name, short, kind, choices }: SystemOption): string {
  const value = choices ? ` <${choices.join("|")}>` : PLACEHOLDERS[kind];
  return `${short ? `-${short}, ` : ""}${longFlag(name)}${value}`;
}
