import { blame, inputFailure } from "../errors.js";
import { open, promised } from "../io/input.js";
import { writeAssembly } from "../io/output.js";
import { outputOption, systemOption, type OutputOptions, type SystemOptions } from "../options.js";
import type { Definition } from "./command.js";

export const asm: Definition = (program) => {
  program
    .command("asm")
    .description("assemble source text")
    .argument("<source>")
    .addOption(outputOption())
    .addOption(systemOption())
    .action(async (path: string, { system, output }: SystemOptions & OutputOptions) => {
      const { adapter, inputs } = await open([path], "asm", system);
      const [input] = inputs;
      if (!input.isSource) throw inputFailure(input.name, "this is a binary file, not source text");
      writeAssembly(output, promised(blame(input.name, () => adapter.assemble?.(input))));
    });
};
