import { longFlag, type Capability, type System, type SystemOption } from "@vm/catalog";
import { typedOptions, usesOf } from "../parts/options.js";
import { fileOptions, type Job, type Sheet } from "./sheets.js";

const WORD = /"([^"]*)"(?!\S)|'([^']*)'(?!\S)|(\S+)/g;

/** The words of a line. Quotes make one word of several. */
export function wordsOf(line: string): string[] {
  return Array.from(line.matchAll(WORD), (match) => match.slice(1).join(""));
}

/** The options that Settings has a field for. One that names a result is a box to tick. */
export function settingsOf(system: System): SystemOption[] {
  const results = fileOptions(system, "output").map((option): SystemOption => ({
    ...option,
    kind: "flag",
  }));
  return [...typedOptions(system, "run", "asm"), ...results];
}

/** The file that an option is given. An empty one stands for none. */
export function sheetFor({ sheets }: Job, option: string): Sheet | undefined {
  return sheets.find(({ role, bytes }) => role === `--${option}` && bytes.length > 0);
}

/** The command that does the same as the page, once the files are saved. */
export function commandLineOf(
  system: System,
  job: Job,
  command: Capability,
  files: Sheet[],
  output?: string,
): string {
  const hasData = job.sheets.some(({ role }) => role === "data");
  const flags = system.options.flatMap((option) => {
    const { name, kind, commands } = option;
    const flag = longFlag(name);
    if (!commands.includes(command)) return [];
    if (kind === "folder") return hasData ? [flag, "FOLDER"] : [];
    const uses =
      kind === "input" ? [sheetFor(job, name)?.name ?? []].flat() : usesOf(option, job.options);
    return uses.flatMap((use) =>
      kind === "flag" ? flag : [flag, kind === "output" ? "FILE" : use],
    );
  });
  const args = command === "run" ? wordsOf(job.args) : [];
  const words = [
    ...["vm", command, "-s", system.id, ...files.map(({ name }) => name), ...flags],
    ...(output === undefined ? [] : ["-o", output]),
    ...(args.length > 0 ? ["--", ...args] : []),
  ];
  return words.map(quote).join(" ");
}

function quote(word: string): string {
  return /^[\w.,:=/+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
