import { countOf, formatDiagnostic } from "@vm/asm";
import type { Sink } from "@vm/catalog";
import type { Stop } from "@vm/machine";
import { oneLine, toFailure } from "../errors.js";
import type { Opened } from "../io/input.js";
import { openOutput } from "../io/output.js";
import { claimInput } from "../io/read.js";
import { HeldSignals } from "../io/signals.js";
import { stderr, STDIN } from "../io/streams.js";
import { Status } from "../status.js";
import { hasOutputs } from "../system-options.js";
import { formatReport } from "../views/report.js";
import type { Definition } from "./command.js";
import { Driver } from "./drive.js";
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
      claimInput(STDIN, "-");
      const report =
        options.report === undefined ? undefined : openOutput(options.report, "--report");
      // With nothing to save, Ctrl-C may end the process at once.
      const signals =
        (report ?? hasOutputs(opened.system, options)) ? new HeldSignals() : undefined;
      try {
        const driver = new Driver(options.trace ?? false, signals);
        invocation.status = await execute(opened, invocation.guestArgs, options, driver, report);
      } catch (error) {
        const failure = toFailure(error, opened.inputs[0].name);
        stderr.line(failure.message);
        invocation.status = failure.status;
      } finally {
        await signals?.release();
      }
    });
};

async function execute(
  opened: Opened,
  args: string[],
  options: Options,
  driver: Driver,
  report?: Sink,
): Promise<number> {
  const { system, inputs } = opened;
  const started = start(opened, driver.host, args, options);
  for (const warning of started.warnings ?? []) stderr.line(formatDiagnostic(warning));
  const { machine } = started;
  let stop: Stop | undefined;
  // However the run ends, and whichever result cannot be written, the others are saved.
  try {
    stop = await driver.run(machine, options.maxSteps, started.animation);
    const [status, message] = stop ? outcomeOf(stop, machine.steps) : [Status.Success];
    if (message) stderr.line(oneLine(`${inputs[0].name}: ${message}`));
    return status;
  } finally {
    try {
      const remarks = started.finish?.(stop ?? { status: "budget" }) ?? [];
      for (const remark of remarks) stderr.line(oneLine(remark));
    } finally {
      report?.write(Buffer.from(formatReport(system.id, machine, stop)));
    }
  }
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
