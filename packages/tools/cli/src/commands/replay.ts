import { Option } from "commander";
import { parseCount, systemOption, type SystemOptions } from "../options.js";
import type { Definition } from "./command.js";
import { withConnectOptions, type ConnectOptions } from "./protocol.js";

export interface ReplayOptions extends SystemOptions, ConnectOptions {
  timeout?: number;
  exact?: boolean;
  print?: boolean;
}

export const replay: Definition = (program, invocation) => {
  withConnectOptions(program.command("replay"))
    .description("play a recording's host side, and fail if the device answers otherwise")
    .argument("<file>", "what vm proxy --record wrote")
    .addOption(systemOption())
    .option("--timeout <ms>", "how late a message may be (default: 2000)", parseCount)
    .option("--exact", "also compare what depends on time or on the outside world")
    .addOption(
      new Option("--print", "only print the recording's messages").conflicts(["tcp", "serial"]),
    )
    .action(async (path: string, options: ReplayOptions) => {
      invocation.status = await (await import("../bench/replay.js")).runReplay(path, options);
    });
};
