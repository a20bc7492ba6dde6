import type { Options, OptionValue, System, SystemOption } from "@vm/catalog";

/** Everything that the user has typed for a run. It is what a link holds. */
export interface Project {
  system: string;
  files: { name: string; text: string }[];
  args: string;
  /** Each option as its field has it. An empty one is not given. */
  options: Record<string, string>;
}

/** The options that the page can offer: none that needs a terminal or a disk. */
export function offeredOptions({ options }: System): SystemOption[] {
  return options.filter(
    ({ name, kind, commands }) =>
      commands.includes("run") && kind !== "output" && kind !== "folder" && name !== "watch",
  );
}

export function optionsOf(system: System, project: Project): Options {
  const given = offeredOptions(system).filter(
    ({ name }) => Object.hasOwn(project.options, name) && project.options[name].trim(),
  );
  return Object.fromEntries(
    given.map((option) => [option.name, valueOf(option, project.options[option.name])]),
  );
}

function valueOf({ name, kind }: SystemOption, text: string): OptionValue {
  switch (kind) {
    case "flag":
      return true;
    case "integer":
      if (Number.isSafeInteger(Number(text)) && Number(text) >= 0) return Number(text);
      throw new Error(`${name} takes a whole number from 0, not "${text}"`);
    case "texts":
      return text.split("\n").filter((line) => line.trim());
    case "input":
      return { name, bytes: new TextEncoder().encode(text) };
    default:
      return text;
  }
}
