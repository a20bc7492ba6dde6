import type { ReadLimits } from "@vm/catalog";
import { blame, inputFailure } from "../errors.js";
import { open, promised } from "../io/input.js";
import { writeOutput } from "../io/output.js";
import { limitsOf, outputOption, systemOption, withLimitOptions } from "../options.js";
import type { OutputOptions, SystemOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, OutputOptions, ReadLimits {}

export const disasm: Definition = (program) => {
  const command = addSystemOptions(program.command("disasm"), "disasm")
    .description("print a binary file as text")
    .argument("<file>")
    .addOption(outputOption())
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    const { system, adapter, inputs } = await open([path], "disasm", options.system);
    const [{ name, bytes, isSource }] = inputs;
    if (isSource) throw inputFailure(name, "this is source text, not a binary file");
    const own = ownOptions(system, "disasm", options);
    const text = promised(blame(name, () => adapter.disassemble?.(bytes, limitsOf(options), own)));
    writeOutput(options.output, Buffer.from(text));
  });
};
