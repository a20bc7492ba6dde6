import { Source } from "@vm/asm";
import { pack as packModel, readModelFile, type ReadLimits } from "@vm/catalog";
import { inputFailure, toFailure } from "../errors.js";
import { openOutput } from "../io/output.js";
import { readInput } from "../io/read.js";
import { limitsOf, outputOption, systemOption, withLimitOptions } from "../options.js";
import type { OutputOptions, SystemOptions } from "../options.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, OutputOptions, ReadLimits {}

export const pack: Definition = (program) => {
  const command = program
    .command("pack")
    .description("turn a model from `vm inspect --json` into a file")
    .argument("<model.json>")
    .addOption(outputOption())
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    const { name, bytes } = readInput(path);
    const output = openOutput(options.output);
    try {
      const file = readModelFile(new Source(bytes, name));
      if (options.system && options.system.id !== file.system) {
        throw inputFailure(name, `the model is of ${file.system}, not of ${options.system.id}`);
      }
      output.write(await packModel(file, limitsOf(options)));
    } catch (error) {
      throw toFailure(error, name);
    }
  });
};
