import { Writer, type Bytes } from "@vm/binary";
import { zstd } from "@vm/compression";
import { GraphWriter } from "./graph-writer.js";
import { writeHeader } from "./header.js";
import { untouchedBytes } from "./lazy.js";
import type { Marshaled } from "./model.js";

/** Encodes a value for `input_value`. An object that occurs twice is written once, and shared. */
export function encode(marshaled: Marshaled): Bytes {
  return Writer.encode((writer) => writeMarshaled(writer, marshaled));
}

/** Writes a value, from its header on, inside another format. The writer must be big-endian. */
export function writeMarshaled(writer: Writer, marshaled: Marshaled): void {
  const untouched = untouchedBytes(marshaled);
  if (untouched) return writer.bytes(untouched);
  const { compressed, hasBigHeader, noSharing, extraWords = [0, 0], trailing } = marshaled;
  const counts = { objects: 0, words32: extraWords[0], words64: extraWords[1] };
  const plain = writer.nested((inner) => {
    const graph = new GraphWriter(inner, marshaled);
    graph.write();
    counts.objects = noSharing && !graph.hasShared ? 0 : graph.tally.objects;
    counts.words32 += graph.tally.words32;
    counts.words64 += graph.tally.words64;
  });
  const data = compressed ? zstd(plain, compressed) : plain;
  const kind = compressed ? "compressed" : hasBigHeader ? "big" : "small";
  writeHeader(writer, { kind, length: data.length, plainLength: plain.length, ...counts });
  writer.bytes(data);
  if (trailing) writer.bytes(trailing, "trailing");
}
