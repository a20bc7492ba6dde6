import { formatDiagnostic } from "@vm/asm";
import { blame, usageFailure } from "../errors.js";
import { readInput } from "../io/read.js";
import { stderr, stdout } from "../io/streams.js";
import { parseCount } from "../options.js";
import type { Definition } from "./command.js";
import { defineStart, openProgram, start, type StartOptions } from "./start.js";

interface Options extends StartOptions {
  input?: string;
  maxHistory?: number;
}

export const debug: Definition = (program, invocation) => {
  defineStart(program, "debug")
    .description("step through a program, forwards and backwards; type `help` in it")
    .option("--input <file>", "the guest's standard input (default: none)")
    .option(
      "--max-history <bytes>",
      "how much memory going back may take (default: 256 MiB)",
      parseCount,
    )
    .action(async (paths: string[], options: Options) => {
      if ([...paths, options.input].includes("-")) {
        throw usageFailure("the debugger reads its commands from standard input, so name a file");
      }
      const opened = await openProgram(paths, options);
      const [first] = opened.inputs;
      const { converse, memoryHost, Screen, Session, Timeline } =
        await import("../debugger/index.js");
      const input = memoryHost(options.input === undefined ? "" : readInput(options.input).bytes);
      const host = { ...input, write: (bytes: Uint8Array) => stdout.feed(bytes) };
      const timeline = blame(first.name, () => {
        return new Timeline(
          (inner) => {
            const { machine, warnings = [] } = start(opened, inner, invocation.guestArgs, options);
            for (const warning of warnings) stderr.line(formatDiagnostic(warning));
            return machine;
          },
          host,
          { maxHistory: options.maxHistory },
        );
      });
      const session = new Session(timeline, { maxSteps: options.maxSteps });
      invocation.status = await converse({ session, screen: new Screen(session, opened.inputs) });
    });
};
