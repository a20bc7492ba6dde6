import { blame, inputFailure, usageFailure } from "../errors.js";
import { open, promised } from "../io/input.js";
import { openOutput, writeAssembly } from "../io/output.js";
import { outputOption, systemOption, type OutputOptions, type SystemOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, OutputOptions {
  listing?: string;
}

export const asm: Definition = (program) => {
  addSystemOptions(program.command("asm"), "asm")
    .description("assemble source text")
    .argument("<source>")
    .addOption(outputOption())
    .option("--listing <file>", "write each line with its address and bytes")
    .addOption(systemOption())
    .action(async (path: string, options: Options) => {
      const { system, adapter, inputs } = await open([path], "asm", options.system);
      const [input] = inputs;
      if (!input.isSource) throw inputFailure(input.name, "this is a binary file, not source text");
      const own = ownOptions(system, "asm", options);
      const output = openOutput(options.output);
      const listing =
        options.listing === undefined ? undefined : openOutput(options.listing, "--listing");
      const assembly = promised(blame(input.name, () => adapter.assemble?.(input, own)));
      if (listing) {
        if (!assembly.listing) throw usageFailure(`${system.id} has no listing`);
        listing.write(Buffer.from(assembly.listing()));
      }
      writeAssembly(output, assembly);
    });
};
