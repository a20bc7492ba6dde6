import { Option } from "commander";
import { usageFailure } from "../errors.js";
import type { Definition } from "./command.js";
import { defineProtocol, loadProtocol, parsePort, withSerialOptions } from "./protocol.js";
import type { ProtocolOptions, SerialOptions } from "./protocol.js";

export interface SimulateOptions extends ProtocolOptions, SerialOptions {
  stdio?: boolean;
  tcp?: number | true;
  host?: string;
  events?: boolean;
}

export const simulate: Definition = (program) => {
  withSerialOptions(defineProtocol(program, "simulate"))
    .summary("be the device, until Ctrl-C")
    .description(
      "Be the device, until Ctrl-C. With --tcp or --serial, each line of standard input is " +
        "something that the world does to it, as JSON.",
    )
    .addOption(
      new Option("--stdio", "use standard input and output, until the input ends").conflicts([
        "tcp",
        "serial",
        "events",
      ]),
    )
    .option("--tcp [port]", "listen on a port; 0 picks a free one", parsePort)
    .option("--host <address>", "where to listen (default: 127.0.0.1)")
    .option("--events", "print what the device does, as one JSON object a line")
    .action(async (options: SimulateOptions) => {
      if (!options.stdio && options.tcp === undefined && options.serial === undefined) {
        throw usageFailure("say where the host is, with --stdio, --tcp or --serial");
      }
      const loaded = await loadProtocol("simulate", options);
      await (await import("../bench/simulate.js")).runSimulator(loaded, options);
    });
};
