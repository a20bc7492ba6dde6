import { Source } from "@vm/asm";
import { toHex } from "@vm/binary";
import { readMessage } from "@vm/catalog";
import type { Side } from "@vm/link";
import { blame } from "../errors.js";
import { readLines } from "../io/lines.js";
import { print } from "../io/output.js";
import { nameOf } from "../io/read.js";
import { stdout } from "../io/streams.js";
import type { Definition } from "./command.js";
import { defineProtocol, fromOption, loadProtocol, type ProtocolOptions } from "./protocol.js";

export const encode: Definition = (program) => {
  defineProtocol(program, "encode")
    .description("turn one JSON message a line into a protocol's bytes")
    .argument("[file]", "the messages", "-")
    .addOption(fromOption())
    .option("--hex", "print each message's bytes as a line of hexadecimal")
    .action(async (path: string, options: ProtocolOptions & { from: Side; hex?: boolean }) => {
      const { protocol, own } = await loadProtocol("encode", options);
      const name = nameOf(path);
      let line = 0;
      // A device may be listening, so nothing is sent after a line that is wrong.
      for (const text of readLines(path)) {
        line++;
        if (text.trim() === "") continue;
        const source = new Source(text, name, line);
        const bytes = blame(`${name}:${line}`, () =>
          protocol.encode(readMessage(source), options.from, own),
        );
        if (options.hex) stdout.line(toHex(bytes, " "));
        else print(bytes);
        if (stdout.isClosed) return;
      }
    });
};
