import { blame, usageFailure } from "../errors.js";
import { open, promised } from "../io/input.js";
import { writeAssembly } from "../io/output.js";
import { outputOption, systemOption, type OutputOptions, type SystemOptions } from "../options.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, OutputOptions {
  to: string;
}

export const convert: Definition = (program) => {
  program
    .command("convert")
    .description("write a file in another of its system's forms")
    .argument("<inputs...>")
    .requiredOption("--to <target>", "the form to write; `vm systems --json` lists the targets")
    .addOption(outputOption())
    .addOption(systemOption())
    .action(async (paths: string[], options: Options) => {
      const { system, adapter, inputs } = await open(paths, "convert", options.system);
      const { id, targets } = system;
      if (!targets.includes(options.to)) {
        throw usageFailure(`${id} converts to ${targets.join(", ")}, not to "${options.to}"`);
      }
      const result = blame(inputs[0].name, () => adapter.convert?.(inputs, options.to));
      writeAssembly(options.output, promised(result));
    });
};
