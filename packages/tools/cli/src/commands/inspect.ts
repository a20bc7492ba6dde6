import type { Span } from "@vm/binary";
import { summarize, writeModelFile, type Format, type ReadLimits } from "@vm/catalog";
import { Option } from "commander";
import { blame, usageFailure } from "../errors.js";
import { open, promised, type Opened } from "../io/input.js";
import { stdout } from "../io/streams.js";
import { limitsOf, systemOption, withLimitOptions, type SystemOptions } from "../options.js";
import { formatHexDump } from "../views/hex-dump.js";
import { formatSummary } from "../views/summary.js";
import type { Definition } from "./command.js";

interface Options extends SystemOptions, ReadLimits {
  json?: boolean;
  hex?: boolean;
}

export const inspect: Definition = (program) => {
  const command = program
    .command("inspect")
    .description("show a file's summary, its whole model, or its bytes by field")
    .argument("<file>")
    .option("--json", "print the whole model, which `vm pack` turns back into the file")
    .addOption(new Option("--hex", "print a hex dump that names each field").conflicts("json"))
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    const opened = await open([path], "inspect", options.system);
    blame(opened.inputs[0].name, () => show(opened, options));
  });
};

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
