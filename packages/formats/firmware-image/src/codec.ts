import { originalOr, withOriginal } from "@vm/asm";
import { toBytes, Writer, type Bytes, type BytesLike } from "@vm/binary";
import type { MappableOptions, Span, SpanOptions } from "@vm/binary";
import { recordFormatOf } from "./appearance.js";
import type { Image } from "./image.js";
import { scanIntelHex } from "./intel-hex.js";
import { readRecords } from "./records.js";
import { scanSRecords } from "./s-records.js";
import { writeImage } from "./write.js";

/** An Intel HEX or S-record file. {@link decode} returns one. */
export interface RecordFile extends Image {
  /** The file's format. */
  format: "ihex" | "srec";
  /** The file, if `writeImage` would write other text. It is used while it means the same. */
  original?: Uint8Array;
}

export const SCANS = { ihex: scanIntelHex, srec: scanSRecords };

/** Reads Intel HEX or S-records so that {@link encode} gives the same bytes back. */
export function decode(input: BytesLike, options: SpanOptions & MappableOptions = {}): RecordFile {
  const bytes = toBytes(input);
  const file = read(bytes, options.spans);
  return withOriginal(file, bytes, write(file));
}

/** Writes a file as it was read, or after an edit as `writeImage` does. */
export function encode(file: RecordFile): Bytes {
  return Writer.encode((writer) => {
    writer.choice(["ihex", "srec"], file.format, "format");
    writer.bytes(originalOr(write(file), file.original, (bytes) => write(read(bytes))));
  });
}

/** A file that looks like neither is read as Intel HEX, whose reader says what is wrong with it. */
export function textFormatOf(bytes: Uint8Array): RecordFile["format"] {
  return recordFormatOf(bytes) ?? "ihex";
}

function read(bytes: Uint8Array, spans?: Span[]): RecordFile {
  const format = textFormatOf(bytes);
  return { format, ...readRecords(bytes, SCANS[format], spans) };
}

function write(file: RecordFile): Bytes {
  return writeImage(file, file.format);
}
