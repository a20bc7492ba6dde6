import { escapeControls } from "@vm/asm";
import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { asm } from "./commands/asm.js";
import type { Definition, Invocation } from "./commands/command.js";
import { convert } from "./commands/convert.js";
import { debug } from "./commands/debug.js";
import { decode } from "./commands/decode.js";
import { diff } from "./commands/diff.js";
import { disasm } from "./commands/disasm.js";
import { encode } from "./commands/encode.js";
import { flash } from "./commands/flash.js";
import { identify } from "./commands/identify.js";
import { inspect } from "./commands/inspect.js";
import { pack } from "./commands/pack.js";
import { playground } from "./commands/playground.js";
import { ports } from "./commands/ports.js";
import { proxy } from "./commands/proxy.js";
import { replay } from "./commands/replay.js";
import { run } from "./commands/run.js";
import { send } from "./commands/send.js";
import { serve } from "./commands/serve.js";
import { simulate } from "./commands/simulate.js";
import { strip } from "./commands/strip.js";
import { systems } from "./commands/systems.js";
import { tournament } from "./commands/tournament.js";
import { verify } from "./commands/verify.js";
import { ClosedPipe, toFailure } from "./errors.js";
import { releaseClaims } from "./io/claims.js";
import { stderr, stdout } from "./io/streams.js";
import { Status } from "./status.js";

const COMMANDS: Record<string, Definition> = {
  systems,
  identify,
  inspect,
  pack,
  verify,
  asm,
  disasm,
  convert,
  strip,
  diff,
  run,
  debug,
  tournament,
  serve,
  decode,
  encode,
  simulate,
  send,
  flash,
  proxy,
  replay,
  ports,
  playground,
};

/** Runs the `vm` command on this process's standard streams, and returns its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  // Other commands leave `--` its usual job of shielding a file name that starts with a dash.
  const hasGuest = argv[0] === "run" || argv[0] === "debug";
  const split = hasGuest && argv.includes("--") ? argv.indexOf("--") : argv.length;
  const invocation: Invocation = { guestArgs: argv.slice(split + 1), status: Status.Success };
  releaseClaims();
  try {
    const parse = async (): Promise<unknown> =>
      createProgram(invocation, argv[0]).parseAsync(argv.slice(0, split), { from: "user" });
    await parse().catch((error: unknown) => report(error, invocation));
  } catch (error) {
    if (!(error instanceof ClosedPipe)) invocation.status = toFailure(error, "vm").status;
  }
  return invocation.status;
}

function createProgram(invocation: Invocation, name: string): Command {
  const program = new Command("vm")
    .description("Read, write and run bytecode. A file named - is standard input.")
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(escapeControls(text)),
    });
  // Defining them all takes as long as a short run, and only help and suggestions need that.
  const definitions = Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS);
  for (const define of definitions) define(program, invocation);
  return program;
}

function report(error: unknown, invocation: Invocation): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    invocation.status = error.exitCode === 0 ? Status.Success : Status.BadUsage;
    return;
  }
  const failure = toFailure(error, "vm");
  invocation.status = failure.status;
  stderr.line(failure.message);
}
