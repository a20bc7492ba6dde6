import { existsSync } from "node:fs";
import type { Run } from "@vm/catalog";
import type { Engine, Host } from "@vm/machine";
import { Option, type Command } from "commander";
import { usageFailure } from "../errors.js";
import { open, promised, type Opened } from "../io/input.js";
import { parseCount, systemOption, type SystemOptions } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";

/** What `run` and `debug` share. */
export interface StartOptions extends SystemOptions {
  maxSteps?: number;
  engine?: Engine;
}

const ENGINES: Engine[] = ["interpreter", "compiled"];
const LITERAL = /^([-+]?[\d.]+|true|false)$/;

export function defineStart(program: Command, name: string): Command {
  const command = program
    .command(name)
    .usage("[options] <files...> [-- arguments...]")
    .argument("<files...>")
    .addOption(systemOption())
    .option("--max-steps <n>", "stop after this many instructions", parseCount)
    .addOption(new Option("--engine <name>", "how to run").choices(ENGINES));
  return addSystemOptions(command, "run");
}

export function openProgram(paths: string[], options: StartOptions): Promise<Opened> {
  const stray = paths.slice(1).find((path) => LITERAL.test(path) && !existsSync(path));
  if (stray) throw usageFailure(`"${stray}" is no file; a program's arguments go after --`);
  return open(paths, "run", options.system);
}

export function start(opened: Opened, host: Host, args: string[], given: StartOptions): Run {
  const { system, adapter, inputs } = opened;
  if (args.length > 0 && !system.takesArguments) {
    throw usageFailure(
      `${system.id} programs take no arguments; see \`vm run -s ${system.id} --help\``,
    );
  }
  if (given.engine === "compiled" && !system.hasCompiler)
    throw usageFailure(`${system.id} has no compiled engine`);
  const settings = { args, engine: given.engine, options: ownOptions(system, "run", given) };
  return promised(adapter.start?.(inputs, host, settings));
}
