import { formatMessage } from "@vm/catalog";
import type { Message, Side } from "@vm/link";
import { blame } from "../errors.js";
import { readChunks } from "../io/read.js";
import { stdout } from "../io/streams.js";
import { Status } from "../status.js";
import type { Definition } from "./command.js";
import { defineProtocol, fromOption, loadProtocol, type ProtocolOptions } from "./protocol.js";

export const decode: Definition = (program, invocation) => {
  defineProtocol(program, "decode")
    .description("turn a protocol's bytes into one JSON message a line")
    .argument("[file]", "a capture", "-")
    .addOption(fromOption())
    .action(async (path: string, options: ProtocolOptions & { from: Side }) => {
      const { protocol, own } = await loadProtocol("decode", options);
      const print = (events: Message[]): void => {
        if (events.some(({ type }) => type === "error")) invocation.status = Status.BadInput;
        stdout.writeAll(events.map((event) => `${formatMessage(event)}\n`));
      };
      blame(path, () => {
        const decoder = protocol.createDecoder(options.from, own);
        for (const chunk of readChunks(path)) {
          print(decoder.push(chunk));
          if (stdout.isClosed) return;
        }
        print(decoder.end());
      });
    });
};
