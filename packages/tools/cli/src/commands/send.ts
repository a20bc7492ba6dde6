import { Source } from "@vm/asm";
import { formatMessage, readMessage } from "@vm/catalog";
import { blame, oneLine } from "../errors.js";
import { stderr, stdout } from "../io/streams.js";
import { parseCount } from "../options.js";
import { Status } from "../status.js";
import type { Definition } from "./command.js";
import { connect, defineProtocol, loadProtocol, withConnectOptions } from "./protocol.js";
import type { ConnectOptions, ProtocolOptions } from "./protocol.js";

interface Options extends ProtocolOptions, ConnectOptions {
  wait: number;
  timeout: number;
  detach?: boolean;
}

export const send: Definition = (program, invocation) => {
  withConnectOptions(defineProtocol(program, "send"))
    .description("send messages to a device, and print its replies")
    .argument("<json...>", "one message each")
    .option("--wait <ms>", "how long to listen on after each reply", parseCount, 300)
    .option("--timeout <ms>", "how long a reply may take, if more than --wait", parseCount, 1000)
    .option("--detach", "do not follow a job, such as a robot's move, to its end")
    .action(async (texts: string[], options: Options) => {
      const { protocol, own } = await loadProtocol("send", options);
      // Every message is checked before the first is sent.
      const steps = texts.map((text, index) => {
        const name = `message ${index + 1}`;
        return blame(name, () => {
          const message = readMessage(new Source(text, name));
          const bytes = protocol.encode(message, "host", own);
          return { name, bytes, expectation: protocol.expectationOf?.(message) };
        });
      });
      const { sendAll } = await import("./sender.js");
      const decoder = protocol.createDecoder("device", own);
      await sendAll(await connect(options, protocol), steps, {
        ...options,
        decoder,
        onEvent: (event) => stdout.write(`${formatMessage(event)}\n`),
        onFailure(name, reason) {
          invocation.status = Status.BadInput;
          stderr.line(oneLine(`${name}: ${reason}`));
        },
      });
    });
};
