import { readOptionText } from "@vm/catalog";
import type { Capability, Options, System, SystemOption } from "@vm/catalog";

/** Each option as its field has it. An empty one is not given. */
export type OptionTexts = Record<string, string>;

/** The options of some commands that are typed or chosen. The others name files, or need a terminal. */
export function typedOptions({ options }: System, ...wanted: Capability[]): SystemOption[] {
  return options.filter(
    ({ name, kind, commands }) =>
      commands.some((command) => wanted.includes(command)) &&
      !["input", "output", "folder"].includes(kind) &&
      name !== "watch",
  );
}

export function textOf(texts: OptionTexts, name: string): string {
  return Object.hasOwn(texts, name) ? texts[name] : "";
}

/** Each use of an option, as the command line would have it. */
export function usesOf({ name, kind }: SystemOption, texts: OptionTexts): string[] {
  const text = textOf(texts, name);
  const uses = kind === "texts" ? text.split("\n") : [text.trim()];
  return uses.filter((use) => use.trim());
}

/** The values of the options that are given. Throws for a text that `vm` would refuse. */
export function optionsOf(options: SystemOption[], texts: OptionTexts): Options {
  const values: Options = {};
  for (const option of options) {
    const uses = usesOf(option, texts);
    if (uses.length === 0) continue;
    const { name, kind } = option;
    values[name] = kind === "flag" || (kind === "texts" ? uses : readOptionText(option, uses[0]));
  }
  return values;
}
