import { identify, identifyArchive, summarizeArchive, unpack } from "@vm/catalog";
import type { NamedBytes, System } from "@vm/catalog";
import { blame, inputFailure } from "../errors.js";
import { loadSystem, promised, readFor, systemOf } from "../io/input.js";
import { openOutput, writeAssembly } from "../io/output.js";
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
      const system = options.system ?? (isArchive ? systemIn(file) : systemOf(file));
      const adapter = await loadSystem(system, "strip");
      const own = ownOptions(system, "strip", options);
      const result = blame(file.name, () =>
        isArchive ? adapter.stripArchive?.(file, own) : adapter.strip?.(file, own),
      );
      writeAssembly(output, promised(result));
    });
};

/** The system of the first file in an archive that can be stripped. */
function systemIn(archive: NamedBytes): System {
  return blame(archive.name, () => {
    for (const { bytes, name } of unpack(archive)) {
      const system = identify(bytes, name);
      if (system?.capabilities.includes("strip")) return system;
    }
    const { headline } = summarizeArchive(archive);
    throw inputFailure(archive.name, `found no file to strip in this ${headline}`);
  });
}
