import { countOf, formatDiagnostic } from "@vm/asm";
import type { Host, Stop, TraceEvent } from "@vm/machine";
import { blame, oneLine, toFailure } from "../errors.js";
import type { Opened } from "../io/input.js";
import { writeOutput } from "../io/output.js";
import { readSome, stderr, STDIN, stdout } from "../io/streams.js";
import { Status } from "../status.js";
import { formatReport } from "../views/report.js";
import type { Definition } from "./command.js";
import { defineStart, openProgram, start, type StartOptions } from "./start.js";

interface Options extends StartOptions {
  trace?: boolean;
  report?: string;
}

const MAX_STATUS = 255;

export const run: Definition = (program, invocation) => {
  defineStart(program, "run")
    .description("run a binary file or its source")
    .option("--trace", "print each instruction on standard error before it runs")
    .option("--report <file>", "write how the run ended, as JSON")
    .action(async (paths: string[], options: Options) => {
      const opened = await openProgram(paths, options);
      invocation.status = await execute(opened, invocation.guestArgs, options).catch(
        (error: unknown) => {
          throw toFailure(error, opened.inputs[0].name);
        },
      );
    });
};

async function execute(opened: Opened, args: string[], options: Options): Promise<number> {
  const { system, inputs } = opened;
  const host: Host = {
    write: (bytes) => stdout.write(bytes),
    read: (maxLength) => blame("standard input", () => readSome(STDIN, maxLength)),
    trace: options.trace ? (event) => stderr.line(formatTrace(event)) : undefined,
  };
  const started = start(opened, host, args, options);
  for (const warning of started.warnings ?? []) stderr.line(formatDiagnostic(warning));
  const { machine, animation } = started;
  const stop = animation
    ? await (await import("../views/animation.js")).animate(machine, animation, options.maxSteps)
    : machine.run(options.maxSteps);

  const [status, message] = outcomeOf(stop, machine.steps);
  if (message) stderr.line(oneLine(`${inputs[0].name}: ${message}`));
  for (const remark of started.finish?.(stop) ?? []) stderr.line(oneLine(remark));
  if (options.report !== undefined) {
    writeOutput(options.report, Buffer.from(formatReport(system.id, machine, stop)));
  }
  return status;
}

function outcomeOf(stop: Stop, steps: number): [status: number, message?: string] {
  switch (stop.status) {
    case "halted": {
      // A process's status has eight bits, so a code of 256 would pass for success.
      const { exitCode = Status.Success } = stop;
      if (stop.unhandled) return [exitCode, `halted: ${stop.unhandled.message}`];
      if (exitCode >= 0 && exitCode <= MAX_STATUS) return [exitCode];
      return [exitCode & MAX_STATUS || MAX_STATUS, `exited with code ${exitCode}`];
    }
    case "fault":
      return [Status.GuestFault, `fault: ${stop.fault.message}`];
    case "budget":
      return [Status.BudgetSpent, `stopped after ${countOf(steps, "step")}: the budget is spent`];
    case "waiting":
      return [
        Status.BudgetSpent,
        stop.reason === "time"
          ? "stopped: the time is up"
          : "stopped: it waits for input that will not come",
      ];
    case "breakpoint":
      throw new TypeError("a run has no breakpoints");
  }
}

function formatTrace({ step, pc, scope, text }: TraceEvent): string {
  const place = `${scope === undefined ? "" : `${scope} `}0x${pc.toString(16).padStart(4, "0")}`;
  return oneLine(`${String(step).padStart(8)}  ${place.padEnd(16)}  ${text}`);
}
