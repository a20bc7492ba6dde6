import { countOf } from "@vm/asm";
import { toFailure } from "../errors.js";
import { promised } from "../io/input.js";
import { readInput } from "../io/read.js";
import { stderr } from "../io/streams.js";
import { defaultSystemOption } from "../options.js";
import { addSystemOptions } from "../system-options.js";
import { Progress } from "../views/progress.js";
import type { Definition } from "./command.js";
import { connect, loadProtocol, withConnectOptions } from "./protocol.js";
import type { ConnectOptions, ProtocolOptions } from "./protocol.js";

export const flash: Definition = (program) => {
  withConnectOptions(addSystemOptions(program.command("flash"), "flash"))
    .description("load an image into a device")
    .argument("<file>")
    .addOption(defaultSystemOption("flash"))
    .action(async (path: string, options: ProtocolOptions & ConnectOptions) => {
      const { protocol, own } = await loadProtocol("flash", options);
      const image = readInput(path);
      const link = await connect(options, protocol);
      const progress = new Progress();
      try {
        await promised(
          protocol.flash?.(link, image, own, (done, total) => progress.show(done, total, "bytes")),
        );
      } catch (error) {
        throw toFailure(error, image.name);
      } finally {
        progress.erase();
        await link.close();
      }
      stderr.line(`loaded ${countOf(image.bytes.length, "byte")}`);
    });
};
