import { countOf } from "@vm/asm";
import type { PreparedImage } from "@vm/catalog";
import { blame, toFailure } from "../errors.js";
import { promised } from "../io/input.js";
import { readInput } from "../io/read.js";
import { stderr } from "../io/streams.js";
import { defaultSystemOption } from "../options.js";
import { addSystemOptions } from "../system-options.js";
import { Progress } from "../views/progress.js";
import type { Definition } from "./command.js";
import { checkDevice, connect, loadProtocol, withConnectOptions } from "./protocol.js";
import type { ConnectOptions, ProtocolOptions } from "./protocol.js";

const MOST_SEGMENTS_SHOWN = 8;

export const flash: Definition = (program) => {
  withConnectOptions(addSystemOptions(program.command("flash"), "flash"))
    .description("load an image into a device")
    .argument("<file>", "Intel HEX, S-records, ELF or raw bytes")
    .addOption(defaultSystemOption("flash"))
    .action(async (path: string, options: ProtocolOptions & ConnectOptions) => {
      const { protocol, own } = await loadProtocol("flash", options);
      const image = readInput(path);
      checkDevice(options);
      // Opening a port can reset a board, so a bad image is refused before that.
      const prepared = promised(blame(image.name, () => protocol.prepareImage?.(image, own)));
      const link = await connect(options, protocol);
      const progress = new Progress();
      try {
        await prepared.load(link, (done, total) => progress.show(done, total, "bytes"));
      } catch (error) {
        throw toFailure(error, image.name);
      } finally {
        progress.erase();
        await link.close();
      }
      stderr.line(describeLoad(prepared));
    });
};

function describeLoad({ hasAddresses, segments }: PreparedImage): string {
  const total = segments.reduce((sum, { size }) => sum + size, 0);
  const loaded = `loaded ${countOf(total, "byte")}`;
  if (!hasAddresses) return loaded;
  if (segments.length > MOST_SEGMENTS_SHOWN) return `${loaded} in ${segments.length} segments`;
  const places = segments.map(({ address, size }) => `${size} at 0x${address.toString(16)}`);
  return `${loaded}: ${places.join(", ")}`;
}
