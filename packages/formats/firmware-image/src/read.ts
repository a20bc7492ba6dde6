import { toBytes, type BytesLike, type MappableOptions } from "@vm/binary";
import { readElf } from "./elf.js";
import { identifyImage } from "./identify.js";
import { FORMATS, type ImageFile, type ImageFormat } from "./image.js";
import { scanIntelHex } from "./intel-hex.js";
import { readRaw } from "./raw.js";
import { readRecords } from "./records.js";
import { scanSRecords } from "./s-records.js";

/** How {@link readImage} reads. */
export interface ReadOptions extends MappableOptions {
  /** The file's name. Its ending decides the format where the content does not. */
  name?: string;
  /** The file's format. Default: what `identifyImage` says. */
  format?: ImageFormat;
  /** Where raw bytes belong. It does not move the other formats, which have addresses. Default: 0. */
  address?: number;
}

/**
 * Reads and checks a whole image. Throws a `DecodeError` for a damaged file, which for a text format
 * is a `RecordError` with the line. A sound file may have no segments.
 */
export function readImage(input: BytesLike, options: ReadOptions = {}): ImageFile {
  const bytes = toBytes(input);
  const { name, format = identifyImage(bytes, name), address = 0 } = options;
  switch (format) {
    case "ihex":
      return { format, ...readRecords(bytes, scanIntelHex) };
    case "srec":
      return { format, ...readRecords(bytes, scanSRecords) };
    case "elf":
      return { format, ...readElf(bytes) };
    case "bin":
      return { format, ...readRaw(bytes, address) };
    default:
      throw new RangeError(
        `the format must be one of ${FORMATS.join(", ")}, not ${String(format)}`,
      );
  }
}
