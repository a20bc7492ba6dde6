import { identify, identifyArchive, summarizeArchive, unpack } from "@vm/catalog";
import type { NamedBytes, System } from "@vm/catalog";
import { blame, inputFailure, toFailure } from "../errors.js";
import { loadSystem, promised, readFor, systemOf } from "../io/input.js";
import { isPrinted, openOutput, writeAssembly } from "../io/output.js";
import { isExecutable, makeExecutable } from "../io/replace.js";
import { outputOption, systemOption, type OutputOptions, type SystemOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
import type { Definition } from "./command.js";

export const strip: Definition = (program) => {
  addSystemOptions(program.command("strip"), "strip")
    .description("drop the debugging data of a file, or of the files in an archive")
    .argument("<file>")
    .addOption(outputOption())
    .addOption(systemOption())
    .action(async (path: string, options: SystemOptions & OutputOptions) => {
      const file = readFor(options.system, path);
      const output = openOutput(options.output);
      const isArchive = identifyArchive(file) !== undefined;
      const system = options.system ?? (isArchive ? await systemIn(file) : systemOf(file));
      const adapter = await loadSystem(system, "strip");
      const own = ownOptions(system, "strip", options);
      const result = blame(file.name, () =>
        isArchive ? adapter.stripArchive?.(file, own) : adapter.strip?.(file, own),
      );
      if (isArchive && !result) throw inputFailure(file.name, unpackFirst(system));
      writeAssembly(output, promised(result));
      const target = options.output;
      if (path !== "-" && !isPrinted(target) && isExecutable(path))
        blame(target, () => makeExecutable(target));
    });
};

function unpackFirst({ id }: System): string {
  return `${id} files cannot be stripped inside an archive; unpack it first`;
}

/** The system of the first file that can be stripped where it lies in an archive. */
async function systemIn(archive: NamedBytes): Promise<System> {
  let other: System | undefined;
  try {
    for (const { bytes, name } of unpack(archive)) {
      const system = identify(bytes, name);
      if (!system?.capabilities.includes("strip")) continue;
      if ("stripArchive" in (await system.load())) return system;
      other ??= system;
    }
    if (other) return other;
    const { headline } = summarizeArchive(archive);
    throw inputFailure(archive.name, `found no file to strip in this ${headline}`);
  } catch (error) {
    throw toFailure(error, archive.name);
  }
}
