import { formatDiagnostic, type Assembly } from "@vm/asm";
import { identify, identifyArchive, SYSTEMS, unpack } from "@vm/catalog";
import type { FileSet, NamedBytes, System } from "@vm/catalog";
import { blame, inputFailure, toFailure, usageFailure } from "../errors.js";
import { openFolder } from "../io/folder.js";
import { openFiles, promised, readFor } from "../io/input.js";
import { isPrinted, openOutput, writeAssembly } from "../io/output.js";
import { stderr } from "../io/streams.js";
import { outputOption, systemOption, type OutputOptions, type SystemOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
import { warn } from "../warnings.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, OutputOptions {
  to: string;
}

export const convert: Definition = (program) => {
  addSystemOptions(program.command("convert"), "convert")
    .description("write a file in another of its system's forms")
    .argument("<inputs...>")
    .requiredOption("--to <target>", "the form to write; `vm systems --json` lists the targets")
    .addOption(outputOption())
    .addOption(systemOption())
    .action(async (paths: string[], options: Options) => {
      const named = namedBy(options);
      const whole = paths.map((path) => readFor(named, path));
      const takesWhole = named?.convertsAnyFile ?? named?.archiveTargets?.includes(options.to);
      const files = takesWhole ? whole : whole.flatMap(expand);
      // A jar may hold other systems' files too, such as sounds.
      const able = files.find(({ bytes, name }) =>
        identify(bytes, name)?.targets.includes(options.to),
      );
      const chosen = named ?? (able && identify(able.bytes, able.name));
      if (!chosen?.targets.length) checkTarget(files[0], options.to);
      const { system, adapter, inputs } = await openFiles(files, "convert", chosen);
      const { id, targets } = system;
      if (!targets.includes(options.to)) {
        throw usageFailure(`${id} converts to ${targets.join(", ")}, not to "${options.to}"`);
      }
      const own = ownOptions(system, "convert", options);
      const result = blame(inputs[0].name, () => adapter.convert?.(inputs, options.to, own));
      writeResult(options.output, promised(result));
    });
};

/** The system that the options decide on, whatever the files are. */
function namedBy({ system, to }: Options): System | undefined {
  if (system?.targets.length) return system;
  const owns = (each: System): boolean =>
    (each.convertsAnyFile ? each.targets : (each.archiveTargets ?? [])).includes(to);
  return SYSTEMS.find(owns) ?? system;
}

/** A file whose system has no targets may still have been meant for one that takes any file. */
function checkTarget({ bytes, name }: NamedBytes, target: string): void {
  const all = [...new Set(SYSTEMS.flatMap(({ targets }) => targets))];
  if (all.includes(target) || identify(bytes, name)?.targets.length) return;
  throw usageFailure(`no system converts to "${target}"; the targets are ${all.join(", ")}`);
}

/** An archive's files, or any other file as it is. A result must not lack one that is unreadable. */
function expand(file: NamedBytes): NamedBytes[] {
  if (!identifyArchive(file)) return [file];
  const entries = blame(file.name, () => [...unpack(file)]);
  for (const { name, damage, isRaw } of entries) {
    if (isRaw) throw toFailure(damage, name);
    if (damage) warn(name, damage);
  }
  if (entries.length === 0) throw inputFailure(file.name, "the archive is empty");
  return entries;
}

function writeResult(path: string | undefined, result: Assembly | FileSet): void {
  if ("bytes" in result) return writeAssembly(openOutput(path), result);
  if (isPrinted(path)) throw usageFailure("name a folder for the files with -o");
  for (const warning of result.warnings) stderr.line(formatDiagnostic(warning));
  openFolder(path).write(result.files);
}
