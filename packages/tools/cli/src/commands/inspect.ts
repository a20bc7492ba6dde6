import type { DecodeError, Span } from "@vm/binary";
import { summarize, summarizeArchive, writeModelFile } from "@vm/catalog";
import type { ArchivedFile, NamedBytes } from "@vm/catalog";
import { Option } from "commander";
import { blame, inputFailure, toFailure, usageFailure, type Failure } from "../errors.js";
import { openFiles, promised, readFor } from "../io/input.js";
import { readInput } from "../io/read.js";
import { stdout } from "../io/streams.js";
import { collect, limitsOf, systemOption, withLimitOptions } from "../options.js";
import { formatHexDump } from "../views/hex-dump.js";
import { formatSummary } from "../views/summary.js";
import { salvaging, warn } from "../warnings.js";
import type { Definition, Invocation } from "./command.js";
import { entriesOf, entryOption, isArchive, showEntry, type EntryOptions } from "./entries.js";

interface Options extends EntryOptions {
  json?: boolean;
  hex?: boolean;
  type?: string[];
  types?: string[];
}

export const inspect: Definition = (program, invocation) => {
  const command = program
    .command("inspect")
    .description("show a file's summary, its whole model, or its bytes by field")
    .argument("<file>")
    .option("--json", "print the whole model, which `vm pack` turns back into the file")
    .addOption(new Option("--hex", "print a hex dump that names each field").conflicts("json"))
    .addOption(
      new Option("--type <type>", "print OCaml data as this type; with --json, as plain JSON")
        .argParser(collect)
        .conflicts("hex"),
    )
    .option("--types <file>", "a source file that declares types; may be repeated", collect)
    .addOption(entryOption())
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    if (options.types && !options.type) throw usageFailure("--types needs a --type to print");
    const file = readFor(options.system, path);
    if (!isArchive(file, options)) await show(file, options, invocation);
    else if (options.json ?? options.hex ?? options.type)
      await showInFull(onlyEntry(file, options), options, invocation);
    else await showArchive(file, options, invocation);
  });
};

async function showArchive(
  archive: NamedBytes,
  options: Options,
  invocation: Invocation,
): Promise<void> {
  let gap = "";
  if (options.entry === undefined) {
    const summary = blame(archive.name, () => summarizeArchive(archive, options));
    stdout.writeAll(formatSummary(archive.name, "archive", summary));
    gap = "\n";
  }
  for (const file of entriesOf(archive, "inspect", options)) {
    const text = await showEntry(file, invocation, () => summaryOf(file, options, invocation));
    stdout.writeAll([gap, ...text]);
    if (stdout.isClosed) return;
    gap = "\n";
  }
}

/** A model or a dump is of one file. Of several with the name that was given, the last counts. */
function onlyEntry(archive: NamedBytes, options: Options): ArchivedFile {
  const paths = new Set<string>();
  let last: ArchivedFile | undefined;
  for (last of entriesOf(archive, "inspect", options)) paths.add(last.path);
  if (!last) throw inputFailure(archive.name, "found no file to inspect in it");
  if (paths.size === 1) return last;
  const [example] = paths;
  throw usageFailure(`the archive has ${paths.size} files; choose one, as in --entry ${example}`);
}

async function showInFull(
  file: ArchivedFile,
  options: Options,
  invocation: Invocation,
): Promise<void> {
  if (file.isRaw) {
    if (options.hex) stdout.writeAll(formatHexDump(file.bytes, []));
    throw toFailure(file.damage, file.name);
  }
  if (file.damage) warn(file.name, file.damage);
  await show(file, options, invocation);
}

async function summaryOf(
  file: NamedBytes,
  options: Options,
  invocation: Invocation,
): Promise<Iterable<string>> {
  const { system, adapter, inputs } = await openFiles([file], "inspect", options.system);
  const summary = salvaging(file.name, invocation, (warnings) =>
    summarize(adapter, inputs[0], { ...limitsOf(options), warnings }),
  );
  return formatSummary(file.name, system.id, summary);
}

/** The values before one that cannot be read are still printed. */
async function showTyped(file: NamedBytes, types: string[], options: Options): Promise<void> {
  const { system, adapter } = await openFiles([file], "inspect", options.system);
  if (!adapter.formatTyped)
    throw usageFailure(`--type is for data that has no types, and ${file.name} is ${system.id}`);
  const declarations = (options.types ?? []).map((path) => readInput(path));
  const request = { types, declarations, json: options.json ?? false };
  const warnings: DecodeError[] = [];
  let failure: Failure | undefined;
  function* lines(): Generator<string> {
    try {
      yield* promised(
        adapter.formatTyped?.(file.bytes, request, { ...limitsOf(options), warnings }),
      );
    } catch (error) {
      failure = toFailure(error, file.name);
    }
  }
  stdout.writeAll(lines());
  for (const warning of warnings) warn(file.name, warning);
  if (failure) throw failure;
}

async function show(file: NamedBytes, options: Options, invocation: Invocation): Promise<void> {
  if (options.type) return showTyped(file, options.type, options);
  if (!options.json && !options.hex)
    return stdout.writeAll(await summaryOf(file, options, invocation));
  const { system, adapter, inputs } = await openFiles([file], "inspect", options.system);
  const [{ name, bytes, isSource }] = inputs;
  if (isSource)
    throw usageFailure(`--json and --hex show binary files, and ${name} is source text`);
  const format = promised(adapter.format);
  const decode = (spans?: Span[]): unknown =>
    salvaging(name, invocation, (warnings) =>
      // The second reading of a damaged file, which has no warnings, must add no spans.
      format.decode(bytes, { ...limitsOf(options), ...(warnings && { warnings, spans }) }),
    );
  if (options.json) {
    const model = decode();
    return blame(name, () =>
      stdout.writeAll(
        writeModelFile(system.id, format.modelVersion, format.toStored?.(model) ?? model),
      ),
    );
  }
  // A damaged file is dumped too, with names on the fields that come before the damage.
  const spans: Span[] = [];
  try {
    decode(spans);
  } finally {
    stdout.writeAll(formatHexDump(bytes, spans));
  }
}
