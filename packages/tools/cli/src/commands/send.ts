import { Source } from "@vm/asm";
import { formatMessage, readMessage } from "@vm/catalog";
import type { Message } from "@vm/link";
import { blame } from "../errors.js";
import { stdout } from "../io/streams.js";
import { parseCount } from "../options.js";
import type { Definition } from "./command.js";
import { connect, defineProtocol, loadProtocol, withConnectOptions } from "./protocol.js";
import type { ConnectOptions, ProtocolOptions } from "./protocol.js";

interface Options extends ProtocolOptions, ConnectOptions {
  wait: number;
}

export const send: Definition = (program) => {
  withConnectOptions(defineProtocol(program, "send"))
    .description("send messages to a device, and print its replies")
    .argument("<json...>", "one message each")
    .option("--wait <ms>", "the silence that ends a message's replies", parseCount, 300)
    .action(async (texts: string[], options: Options) => {
      const { protocol, own } = await loadProtocol("send", options);
      // Every message is checked before the first is sent.
      const frames = texts.map((text, index) => {
        const name = `message ${index + 1}`;
        return blame(name, () => protocol.encode(readMessage(new Source(text, name)), "host", own));
      });
      const decoder = protocol.createDecoder("device", own);
      const link = await connect(options, protocol);
      const print = (events: Message[]): void =>
        stdout.writeAll(events.map((event) => `${formatMessage(event)}\n`));
      try {
        let reading = link.read();
        for (const frame of frames) {
          await link.write(frame);
          for (let bytes; (bytes = await within(options.wait, reading)); reading = link.read()) {
            print(decoder.push(bytes));
          }
        }
        print(decoder.end());
      } finally {
        await link.close();
      }
    });
};

function within<Result>(delay: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), Math.min(delay, 2 ** 31 - 1));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
