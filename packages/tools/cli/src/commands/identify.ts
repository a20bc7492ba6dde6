import { identify as identifySystem, summarize, type System } from "@vm/catalog";
import { inputFailure, oneLine, toFailure } from "../errors.js";
import { readInput, toInput } from "../io/input.js";
import { stderr, stdout } from "../io/streams.js";
import { systemOption, type SystemOptions } from "../options.js";
import { formatHeadline } from "../views/summary.js";
import type { Definition } from "./command.js";

export const identify: Definition = (program, invocation) => {
  program
    .command("identify")
    .description("say which system and version each file is for")
    .argument("<files...>")
    .addOption(systemOption())
    .action(async (paths: string[], { system }: SystemOptions) => {
      for (const path of paths) {
        try {
          await identifyFile(path, system);
        } catch (error) {
          const failure = toFailure(error, path);
          stderr.line(failure.message);
          invocation.status = failure.status;
        }
      }
    });
};

async function identifyFile(path: string, chosen: System | undefined): Promise<void> {
  const file = readInput(path);
  const { name } = file;
  const system = chosen ?? identifySystem(file.bytes, name);
  if (!system) {
    stdout.line(`${oneLine(name)}: unknown`);
    throw inputFailure(name, "not a file of any known system");
  }
  try {
    const summary = summarize(await system.load(), toInput(system, file));
    stdout.line(formatHeadline(name, system.id, summary));
  } catch (error) {
    stdout.line(`${oneLine(name)}: ${system.id} damaged`);
    throw toFailure(error, name);
  }
}
