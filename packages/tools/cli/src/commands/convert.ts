import { formatDiagnostic, type Assembly } from "@vm/asm";
import { identify, type FileSet } from "@vm/catalog";
import { blame, usageFailure } from "../errors.js";
import { openFolder } from "../io/folder.js";
import { openFiles, promised, readInput } from "../io/input.js";
import { writeAssembly } from "../io/output.js";
import { stderr } from "../io/streams.js";
import { expand } from "../io/walk.js";
import { outputOption, systemOption, type OutputOptions, type SystemOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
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
      const files = paths.map(readInput).flatMap(expand);
      // A jar may hold other systems' files too, such as sounds.
      const able = files.find(({ bytes, name }) =>
        identify(bytes, name)?.targets.includes(options.to),
      );
      const chosen = options.system ?? (able && identify(able.bytes, able.name));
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

function writeResult(path: string | undefined, result: Assembly | FileSet): void {
  if ("bytes" in result) return writeAssembly(path, result);
  if (path === undefined || path === "-") throw usageFailure("name a folder for the files with -o");
  for (const warning of result.warnings) stderr.line(formatDiagnostic(warning));
  openFolder(path).write(result.files);
}
