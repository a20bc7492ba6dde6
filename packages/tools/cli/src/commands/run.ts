import { existsSync } from "node:fs";
import { countOf } from "@vm/asm";
import type { Engine, Host, Stop, TraceEvent } from "@vm/machine";
import { Option } from "commander";
import { blame, oneLine, usageFailure } from "../errors.js";
import { open, promised, type Opened } from "../io/input.js";
import { writeOutput } from "../io/output.js";
import { readStdin, stderr, stdout } from "../io/streams.js";
import { parseCount, systemOption, type SystemOptions } from "../options.js";
import { Status } from "../status.js";
import { formatReport } from "../views/report.js";
import type { Definition } from "./command.js";
import { addSystemOptions, ownOptions } from "./run-options.js";

interface Options extends SystemOptions {
  maxSteps?: number;
  engine?: Engine;
  trace?: boolean;
  report?: string;
}

const ENGINES: Engine[] = ["interpreter", "compiled"];
const LITERAL = /^([-+]?[\d.]+|true|false)$/;

export const run: Definition = (program, invocation) => {
  const command = program
    .command("run")
    .description("run a binary file or its source")
    .usage("[options] <files...> [-- arguments...]")
    .argument("<files...>")
    .addOption(systemOption())
    .option("--max-steps <n>", "stop after this many instructions", parseCount)
    .addOption(new Option("--engine <name>", "how to run (default: compiled)").choices(ENGINES))
    .option("--trace", "print each instruction on standard error before it runs")
    .option("--report <file>", "write how the run ended, as JSON")
    .action(async (paths: string[], options: Options) => {
      const stray = paths.slice(1).find((path) => LITERAL.test(path) && !existsSync(path));
      if (stray) throw usageFailure(`"${stray}" is no file; a program's arguments go after --`);
      const opened = await open(paths, "run", options.system);
      invocation.status = blame(opened.inputs[0].name, () =>
        execute(opened, invocation.guestArgs, options),
      );
    });
  addSystemOptions(command);
};

function execute({ system, adapter, inputs }: Opened, args: string[], options: Options): number {
  const host: Host = {
    write: (bytes) => stdout.write(bytes),
    read: readStdin,
    trace: options.trace ? (event) => stderr.line(formatTrace(event)) : undefined,
  };
  const settings = { args, engine: options.engine, options: ownOptions(system, options) };
  const started = promised(adapter.start?.(inputs, host, settings));
  const { machine } = started;
  const stop = machine.run(options.maxSteps);

  const [status, message] = outcomeOf(stop, machine.steps);
  if (message) stderr.line(oneLine(`${inputs[0].name}: ${message}`));
  for (const remark of started.remarks?.(stop) ?? []) stderr.line(oneLine(remark));
  if (options.report !== undefined) {
    writeOutput(options.report, Buffer.from(formatReport(system.id, machine, stop)));
  }
  return status;
}

function outcomeOf(stop: Stop, steps: number): [status: number, message?: string] {
  switch (stop.status) {
    case "halted":
      return [stop.exitCode ?? Status.Success];
    case "fault":
      return [Status.GuestFault, `fault: ${stop.fault.message}`];
    case "budget":
      return [Status.BudgetSpent, `stopped after ${countOf(steps, "step")}: the budget is spent`];
    case "waiting":
      return [Status.BudgetSpent, `stopped: it waits for ${stop.reason} that will not come`];
    case "breakpoint":
      throw new TypeError("a run has no breakpoints");
  }
}

function formatTrace({ step, pc, scope, text }: TraceEvent): string {
  const place = `${scope === undefined ? "" : `${scope} `}${pc}`;
  return oneLine(`${String(step).padStart(8)}  ${place.padEnd(16)}  ${text}`);
}
