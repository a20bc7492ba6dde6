import { formatMessage } from "@vm/catalog";
import type { Message, Side } from "@vm/link";
import type { OffsetBase } from "@vm/link/dump";
import { Option } from "commander";
import { blame } from "../errors.js";
import { readChunks } from "../io/read.js";
import { stdout } from "../io/streams.js";
import { Status } from "../status.js";
import type { Definition } from "./command.js";
import { defineProtocol, fromOption, loadProtocol, type ProtocolOptions } from "./protocol.js";

interface Options extends ProtocolOptions {
  from: Side;
  hex?: boolean;
  as?: string;
  offsets?: OffsetBase;
}

const OFFSET_BASES: OffsetBase[] = ["hexadecimal", "octal", "decimal"];

export const decode: Definition = (program, invocation) => {
  defineProtocol(program, "decode")
    .description("turn a protocol's bytes into one JSON message a line")
    .argument("[file]", "a capture", "-")
    .addOption(fromOption())
    .option("--hex", "the file has the bytes as text: hex, a dump, an array or a string")
    .addOption(
      new Option(
        "--as <notation>",
        "such as decimal or dump-swapped (default: what it looks like)",
      ).implies({ hex: true }),
    )
    .addOption(
      new Option("--offsets <base>", "how a dump counts (default: what agrees with its lines)")
        .choices(OFFSET_BASES)
        .implies({ hex: true }),
    )
    .action(async (path: string, options: Options) => {
      const { protocol, own } = await loadProtocol("decode", options);
      const { readWritten, suggestHex } = await import("./decode-hex.js");
      const { hex, as: notation, offsets } = options;
      const print = (events: Message[]): void => {
        if (events.some(({ type }) => type === "error")) invocation.status = Status.BadInput;
        stdout.writeAll(events.map((event) => `${formatMessage(event)}\n`));
      };
      const decoder = blame(path, () => protocol.createDecoder(options.from, own));
      const chunks = hex ? await readWritten(path, notation, offsets) : readChunks(path);
      let first: Uint8Array | undefined;
      blame(path, () => {
        for (const chunk of chunks) {
          first ??= chunk;
          print(decoder.push(chunk));
          if (stdout.isClosed) return;
        }
        print(decoder.end());
      });
      if (first && !hex && invocation.status === Status.BadInput) await suggestHex(path, first);
    });
};
