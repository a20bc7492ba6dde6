import {
  identify as identifySystem,
  identifyArchive,
  summarize,
  summarizeArchive,
} from "@vm/catalog";
import type { Summary, System } from "@vm/catalog";
import { inputFailure, oneLine, toFailure } from "../errors.js";
import { adapterFor, readFor, toInput } from "../io/input.js";
import { stderr, stdout } from "../io/streams.js";
import { systemOption, type SystemOptions } from "../options.js";
import { formatHeadline } from "../views/summary.js";
import { tolerating } from "../warnings.js";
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
  const file = readFor(chosen, path);
  const { name } = file;
  if (identifyArchive(file)) return report(name, "archive", () => summarizeArchive(file));
  const system = chosen ?? identifySystem(file.bytes, name);
  if (!system) {
    stdout.line(`${oneLine(name)}: unknown`);
    throw inputFailure(name, "not a file of any known system");
  }
  const input = toInput(system, file);
  const adapter = await adapterFor(system, [input]);
  report(name, system.id, () =>
    tolerating(name, (warnings) => summarize(adapter, input, { warnings })),
  );
}

function report(name: string, subject: string, read: () => Summary): void {
  try {
    stdout.line(formatHeadline(name, subject, read()));
  } catch (error) {
    stdout.line(`${oneLine(name)}: ${subject} damaged`);
    throw toFailure(error, name);
  }
}
