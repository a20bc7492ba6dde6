import type { ReadLimits } from "@vm/catalog";
import { blame, inputFailure } from "../errors.js";
import { open, promised } from "../io/input.js";
import { writeOutput } from "../io/output.js";
import { limitsOf, outputOption, systemOption, withLimitOptions } from "../options.js";
import type { OutputOptions, SystemOptions } from "../options.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, OutputOptions, ReadLimits {}

export const disasm: Definition = (program) => {
  const command = program
    .command("disasm")
    .description("print a binary file as text")
    .argument("<file>")
    .addOption(outputOption())
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    const { adapter, inputs } = await open([path], "disasm", options.system);
    const [{ name, bytes, isSource }] = inputs;
    if (isSource) throw inputFailure(name, "this is source text, not a binary file");
    const text = promised(blame(name, () => adapter.disassemble?.(bytes, limitsOf(options))));
    writeOutput(options.output, Buffer.from(text));
  });
};
