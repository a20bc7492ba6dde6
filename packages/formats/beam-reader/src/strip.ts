import { EncodeError, type Bytes, type BytesLike, type MappableOptions } from "@vm/binary";
import { ID_SIZE } from "./container.js";
import { encode } from "./encode.js";
import type { RawChunk } from "./model.js";
import { readRawChunks, significantIds } from "./significant.js";

/** The loader reads these too, though they are no part of a module's MD5. */
const ALSO_LOADED = ["Line", "Type"];

/** The options of {@link strip}. */
export interface StripOptions extends MappableOptions {
  /** The ids of more chunks to keep, such as `["Attr", "Docs"]`. Default: none. */
  keep?: readonly string[];
  /** Whether to gzip the result, as `beam_lib` does. Default: true. */
  gzip?: boolean;
}

/**
 * A module with only the chunks that `beam_lib:strip` keeps: its code, its tables, and the lines
 * that stack traces show. Debug information, documentation and attributes go.
 */
export function strip(bytes: BytesLike, options: StripOptions = {}): Bytes {
  const { keep = [], gzip = true } = options;
  for (const id of keep) {
    if (id.length === ID_SIZE) continue;
    const reason = `expected a chunk's id of ${ID_SIZE} characters, found ${JSON.stringify(id)}`;
    throw new EncodeError("keep", reason);
  }
  const all = readRawChunks(bytes);
  const ids = new Set([...keep, ...ALSO_LOADED, ...significantIds(all)]);
  const chunks = [...ids].flatMap((id): RawChunk[] => {
    // Of several chunks with one id, the runtime loads the last.
    const chunk = all.findLast(({ name }) => name === id);
    return chunk ? [{ id: "raw", name: id, data: chunk.data }] : [];
  });
  return encode(gzip ? { chunks, gzip } : { chunks });
}
