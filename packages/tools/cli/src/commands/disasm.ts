import { summarizeArchive, type NamedBytes } from "@vm/catalog";
import { inputFailure, oneLine } from "../errors.js";
import { openFiles, promised, readFor } from "../io/input.js";
import { isPrinted, openOutput, print } from "../io/output.js";
import { stdout } from "../io/streams.js";
import { limitsOf, outputOption, systemOption, withLimitOptions } from "../options.js";
import type { OutputOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
import { salvaging } from "../warnings.js";
import type { Definition, Invocation } from "./command.js";
import { entriesOf, entryOption, isArchive, showEntry, type EntryOptions } from "./entries.js";

interface Options extends EntryOptions, OutputOptions {}

export const disasm: Definition = (program, invocation) => {
  const command = addSystemOptions(program.command("disasm"), "disasm")
    .description("print a binary file, or each one in an archive, as text")
    .argument("<file>")
    .addOption(outputOption())
    .addOption(entryOption())
    .addOption(systemOption());
  withLimitOptions(command).action(async (path: string, options: Options) => {
    const file = readFor(options.system, path);
    const output = openOutput(options.output);
    if (!isArchive(file, options))
      return output.write(Buffer.from(await listingOf(file, options, invocation)));
    const listings: Buffer[] = [];
    for await (const text of listingsOf(file, options, invocation)) {
      if (!isPrinted(options.output)) listings.push(Buffer.from(text));
      else if (stdout.isClosed) return;
      else print(Buffer.from(text));
    }
    output.write(Buffer.concat(listings));
  });
};

async function listingOf(
  file: NamedBytes,
  options: Options,
  invocation: Invocation,
): Promise<string> {
  const { system, adapter, inputs } = await openFiles([file], "disasm", options.system);
  const [{ name, bytes, isSource }] = inputs;
  if (isSource) throw inputFailure(name, "this is source text, not a binary file");
  const own = ownOptions(system, "disasm", options);
  return salvaging(name, invocation, (warnings) =>
    promised(adapter.disassemble?.(bytes, { ...limitsOf(options), warnings }, own)),
  );
}

/** Each file's listing follows its name. The one that `--entry` names stands alone, fit for `asm`. */
async function* listingsOf(
  archive: NamedBytes,
  options: Options,
  invocation: Invocation,
): AsyncGenerator<string> {
  let count = 0;
  for (const file of entriesOf(archive, "disasm", options)) {
    const text = await showEntry(file, invocation, async () => [
      await listingOf(file, options, invocation),
    ]);
    const heading = file.isNamed ? "" : `==> ${oneLine(file.name)} <==\n`;
    yield [count++ > 0 ? "\n" : "", heading, ...text].join("");
  }
  if (count > 0) return;
  const { headline } = summarizeArchive(archive, options);
  throw inputFailure(archive.name, `found no file to disassemble in this ${headline}`);
}
