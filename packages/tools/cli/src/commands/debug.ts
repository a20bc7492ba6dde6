import { formatDiagnostic } from "@vm/asm";
import { memoryHost, Timeline } from "@vm/machine";
import { blame, usageFailure } from "../errors.js";
import { readInput } from "../io/input.js";
import { stderr, stdout } from "../io/streams.js";
import type { Definition } from "./command.js";
import { defineStart, openProgram, start, type StartOptions } from "./start.js";

interface Options extends StartOptions {
  input?: string;
}

export const debug: Definition = (program, invocation) => {
  defineStart(program, "debug")
    .description("step through a program, forwards and backwards; type `help` in it")
    .option("--input <file>", "the guest's standard input (default: none)")
    .action(async (paths: string[], options: Options) => {
      if ([...paths, options.input].includes("-")) {
        throw usageFailure("the debugger reads its commands from standard input, so name a file");
      }
      const opened = await openProgram(paths, options);
      const [first] = opened.inputs;
      const input = memoryHost(options.input === undefined ? "" : readInput(options.input).bytes);
      const { converse, Session } = await import("../debugger/index.js");
      const host = { ...input, write: (bytes: Uint8Array) => stdout.write(bytes) };
      const timeline = blame(first.name, () => {
        return new Timeline((inner) => {
          const { machine, warnings = [] } = start(opened, inner, invocation.guestArgs, options);
          for (const warning of warnings) stderr.line(formatDiagnostic(warning));
          return machine;
        }, host);
      });
      const source = first.isSource && opened.inputs.length === 1 ? first : undefined;
      invocation.status = await converse(new Session(timeline, source, options.maxSteps));
    });
};
