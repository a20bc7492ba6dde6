import { Option } from "commander";
import type { Definition } from "./command.js";
import { defineProtocol, loadProtocol, parsePort, withConnectOptions } from "./protocol.js";
import type { ConnectOptions, ProtocolOptions } from "./protocol.js";

export interface ProxyOptions extends ProtocolOptions, ConnectOptions {
  listen?: number;
  host?: string;
  listenSerial?: string;
  record?: string;
  json?: boolean;
}

export const proxy: Definition = (program) => {
  const command = defineProtocol(program, "decode", "proxy")
    .description("sit between a host and a device, and print both sides, until Ctrl-C")
    .option("--listen <port>", "where hosts connect; 0 picks a free port", parsePort)
    .option("--host <address>", "where to listen (default: 127.0.0.1)")
    .addOption(
      new Option("--listen-serial <path>", "the host is on a serial port").conflicts([
        "listen",
        "host",
      ]),
    );
  withConnectOptions(command)
    .option("--record <file>", "write the conversation, for vm replay")
    .option("--json", "print one JSON object a line")
    .action(async (options: ProxyOptions) => {
      const loaded = await loadProtocol("decode", options);
      await (await import("../bench/proxy.js")).runProxy(loaded, options);
    });
};
