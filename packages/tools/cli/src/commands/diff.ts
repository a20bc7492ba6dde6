import { diff as diffFiles, type DiffOptions, type FileDifference } from "@vm/catalog";
import { Option } from "commander";
import { usageFailure } from "../errors.js";
import { readInput } from "../io/read.js";
import { stdout } from "../io/streams.js";
import { systemOption, withLimitOptions } from "../options.js";
import { formatDifference } from "../views/difference.js";
import type { Definition } from "./command.js";

interface Options extends DiffOptions {
  json?: boolean;
}

/** The status with which `diff` and `cmp` say that files differ. */
const DIFFERENT = 1;

export const diff: Definition = (program, invocation) => {
  const debugging = new Option(
    "--debugging <how>",
    "what to do if debugging data differs; by default note, or for BEAM and OCaml ignore",
  ).choices(["note", "show", "ignore"]);
  const command = program
    .command("diff")
    .description(
      "show what differs between two files or archives; the status is 1 if anything does",
    )
    .argument("<a>")
    .argument("<b>")
    .option("--json", "print JSON")
    .addOption(debugging)
    .addOption(systemOption());
  withLimitOptions(command).action(async (a: string, b: string, options: Options) => {
    if (a === "-" && b === "-") throw usageFailure("only one of the files can be standard input");
    const found: FileDifference[] = [];
    for await (const difference of diffFiles(readInput(a), readInput(b), options)) {
      invocation.status = DIFFERENT;
      if (options.json) found.push(difference);
      else stdout.writeAll(formatDifference(difference));
      if (stdout.isClosed) return;
    }
    if (options.json) stdout.line(JSON.stringify(found, undefined, 2));
  });
};
