import { EncodeError, isBytesLike, toBytes, Writer, type Bytes } from "@vm/binary";
import { checkInteger } from "./checks.js";
import { writeElf, type ElfOptions } from "./elf.js";
import { FORMATS, hex, type Image, type ImageFormat, type ImageInput } from "./image.js";
import { writeIntelHex } from "./intel-hex.js";
import { writeRaw, type RawOptions } from "./raw.js";
import { writeSRecords, type SRecordOptions } from "./s-records.js";
import { joinPieces, type Piece } from "./segments.js";

/** How {@link writeImage} writes. Each format uses its own options, and passes over the others. */
export interface WriteOptions extends SRecordOptions, ElfOptions, RawOptions {}

const WRITERS: Record<ImageFormat, (image: Image, options: WriteOptions) => Bytes> = {
  ihex: writeIntelHex,
  srec: writeSRecords,
  elf: writeElf,
  bin: writeRaw,
};

/** Writes an image. Throws an `EncodeError` if segments overlap, or the format cannot hold it. */
export function writeImage(
  image: ImageInput,
  format: ImageFormat,
  options: WriteOptions = {},
): Bytes {
  return Writer.encode((writer) => {
    writer.choice(FORMATS, format, "format");
    writer.bytes(WRITERS[format](normalize(image), options));
  });
}

function normalize({ segments, entry, header }: ImageInput): Image {
  if (entry !== undefined) checkInteger("entry", entry, 0, Number.MAX_SAFE_INTEGER);
  const pieces = segments.map(({ address, data }, index): Piece & { path: string } => {
    const path = `segments[${index}]`;
    if (!isBytesLike(data)) throw new EncodeError(`${path}.data`, "expected bytes");
    checkInteger(`${path}.address`, address, 0, Number.MAX_SAFE_INTEGER - data.byteLength);
    return { address, data: toBytes(data), path };
  });
  const joined = joinPieces(pieces, ({ address, path }, other) => {
    throw new EncodeError(path, `the data at ${hex(address)} overlaps ${other.path}`);
  });
  return { segments: joined, entry, header };
}
