import type { Span } from "@vm/binary";
import { identify, isSource, summarize, writeModelFile } from "@vm/catalog";
import type { Format, NamedBytes, ReadLimits } from "@vm/catalog";
import { Option } from "commander";
import { blame, inputFailure, usageFailure } from "../errors.js";
import { openFiles, promised, readInput, type Opened } from "../io/input.js";
import { stdout } from "../io/streams.js";
import { expand, isArchive } from "../io/walk.js";
import { limitsOf, systemOption, withLimitOptions, type SystemOptions } from "../options.js";
import { formatHexDump } from "../views/hex-dump.js";
import { formatSummary } from "../views/summary.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, ReadLimits {
  json?: boolean;
  hex?: boolean;
  entry?: string;
}

export const inspect: Definition = (program) => {
  const command = program
    .command("inspect")
    .description("show a file's summary, its whole model, or its bytes by field")
    .argument("<file>")
    .option("--json", "print the whole model, which `vm pack` turns back into the file")
    .addOption(new Option("--hex", "print a hex dump that names each field").conflicts("json"))
    .option("--entry <name>", "the one file of an archive to show")
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    const files = select(readInput(path), options);
    for (const [index, file] of files.entries()) {
      const opened = await openFiles([file], "inspect", options.system);
      if (index > 0) stdout.line("");
      blame(file.name, () => show(opened, options));
    }
  });
};

/** The file itself, or of an archive the chosen entry, or else each that has a system. */
function select(file: NamedBytes, { entry, system, json, hex }: Options): NamedBytes[] {
  if (!isArchive(file)) {
    if (entry !== undefined)
      throw usageFailure(`--entry is for archives, and ${file.name} is none`);
    return [file];
  }
  const files = expand(file).filter(({ name, bytes }) => {
    if (entry !== undefined) return name === `${file.name}!/${entry}`;
    const found = identify(bytes, name);
    return found && found === (system ?? found) && !isSource(found, bytes, name);
  });
  if (files.length === 0)
    throw inputFailure(file.name, `found no ${entry ?? "file to inspect"} in it`);
  if (files.length > 1 && (json ?? hex)) {
    const example = files[0].name.slice(`${file.name}!/`.length);
    throw usageFailure(
      `the archive has ${files.length} files; choose one, as in --entry ${example}`,
    );
  }
  return files;
}

function show({ system, adapter, inputs: [input] }: Opened, options: Options): void {
  const limits = limitsOf(options);
  if (!options.json && !options.hex) {
    stdout.writeAll(formatSummary(input.name, system.id, summarize(adapter, input, limits)));
    return;
  }
  if (input.isSource) {
    throw usageFailure(`--json and --hex show binary files, and ${input.name} is source text`);
  }
  const format = promised(adapter.format);
  if (options.hex) {
    showBytes(format, input.bytes, limits);
    return;
  }
  const model = format.decode(input.bytes, limits);
  stdout.writeAll(writeModelFile(system.id, format.modelVersion, model));
}

/** A damaged file is dumped too, with names on the fields that come before the damage. */
function showBytes(format: Format, bytes: Uint8Array, limits: ReadLimits): void {
  const spans: Span[] = [];
  try {
    format.decode(bytes, { ...limits, spans });
  } finally {
    stdout.writeAll(formatHexDump(bytes, spans));
  }
}
