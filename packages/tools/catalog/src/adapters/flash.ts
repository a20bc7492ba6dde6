import { readImage, type ImageFile, type ImageFormat } from "@vm/firmware-image";
import { OptionError } from "@vm/machine";
import { Client, type Dialect } from "@vm/serial-loader";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";
import type { PreparedImage, Protocol } from "../protocol.js";

interface FlashOptions {
  dialect?: Dialect;
  format?: ImageFormat;
  address?: number;
  run?: boolean;
  entry?: number;
  reset?: boolean;
  resetFirst?: boolean;
  blockSize?: number;
  pageSize?: number;
  resume?: boolean;
  autoBaud?: boolean;
  timeout?: number;
}

/** Loading through the serial loader. */
export const flashing: Pick<Protocol, "prepareImage" | "flash"> = {
  prepareImage,
  flash: async (link, file, options, onProgress) =>
    prepareImage(file, options).load(link, onProgress),
};

function prepareImage(file: NamedBytes, options: FlashOptions): PreparedImage {
  const { format, segments, entry } = open(file, options);
  return {
    hasAddresses: format !== "bin",
    segments: segments.map(({ address, data }) => ({ address, size: data.length })),
    async load(link, onProgress) {
      const run = options.entry ?? (options.run && (entry ?? true));
      const client = new Client(link, options);
      await client.loadSegments(segments, { ...options, run, onProgress });
      if (options.reset) await client.reset();
    },
  };
}

function open({ bytes, name }: NamedBytes, options: FlashOptions): ImageFile {
  const { format, address } = options;
  if ((options.entry ?? options.run) !== undefined && options.reset)
    throw new OptionError("a target can run or reset, not both");
  const image = readImage(bytes, { name, format, address });
  if (address !== undefined && image.format !== "bin") {
    throw new OptionError(
      `the image has addresses of its own, as ${image.format}: leave out --address, ` +
        "or load the file's own bytes with --format bin",
    );
  }
  if (image.segments.length === 0) throw new InputError("the image is empty");
  return image;
}
