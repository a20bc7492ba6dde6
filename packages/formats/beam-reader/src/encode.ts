import { paddingFor, Writer, type Bytes } from "@vm/binary";
import { gzip } from "@vm/compression";
import { CODECS, isKnownId } from "./chunks/index.js";
import { CompactWriter } from "./compact.js";
import { CHUNK_ALIGNMENT, FORM_TAG, FORM_TYPE, ID_SIZE } from "./container.js";
import type { BeamFile, Chunk } from "./model.js";
import { chunkName } from "./tables.js";

/** Encodes a `.beam` file. Every size and count is worked out from the model. */
export function encode(file: BeamFile): Bytes {
  const bytes = Writer.encode((writer) => {
    writer.latin1(FORM_TAG);
    const sizeAt = writer.length;
    writer.u32(0);
    const start = writer.length;
    writer.latin1(FORM_TYPE);
    writer.list("chunks", file.chunks, (_, chunk) => {
      writeChunk(writer, chunk, !file.unread && writer.path.at(-1) === file.chunks.length - 1);
    });
    if (file.unread) writer.bytes(file.unread, "unread");
    const size = writer.length - start + (file.missing ?? 0);
    writer.patch(sizeAt, () => writer.u32(size, "missing"));
    if (file.trailing) writer.bytes(file.trailing, "trailing");
  });
  return file.gzip ? gzip(bytes, file.gzip) : bytes;
}

function writeChunk(writer: Writer, chunk: Chunk, isLast: boolean): void {
  if (chunk.id !== "raw" && !isKnownId(chunk.id)) {
    writer.expected('the id of a known chunk, or "raw"', chunk.id, "id");
  }
  const name = chunkName(chunk);
  if (name.length !== ID_SIZE) writer.expected(`${ID_SIZE} characters`, name, "name");
  writer.latin1(name, "name");
  writer.sized32(() => {
    if (chunk.id === "raw") writer.bytes(chunk.data, "data");
    else
      CODECS[chunk.id].write(
        { writer, compact: new CompactWriter(writer, chunk.wideNumbers) },
        chunk,
      );
    if (chunk.trailing) writer.bytes(chunk.trailing, "trailing");
  });

  const usual = paddingFor(writer.length, CHUNK_ALIGNMENT);
  const { padding } = chunk;
  if (padding && (isLast ? padding.length <= usual : padding.length === usual)) {
    writer.bytes(padding, "padding");
  } else {
    writer.zeros(usual);
  }
}
