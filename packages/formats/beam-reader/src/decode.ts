import { paddingFor, Reader, type BytesLike } from "@vm/binary";
import { decodeInflated, isGzip, readGzip } from "@vm/compression";
import { TermDecoder, type DecodeOptions as TermOptions } from "@vm/erlang-term";
import type { FileInput } from "./chunks/codec.js";
import { CODECS, isKnownId } from "./chunks/index.js";
import { CompactReader } from "./compact.js";
import { CHUNK_ALIGNMENT, FORM_TAG, FORM_TYPE, ID_SIZE } from "./container.js";
import type { BeamFile, Chunk } from "./model.js";
import { HighestIndex } from "./references.js";
import { findAtoms, findChunk } from "./tables.js";

/** The options of {@link decode}. The limits hold for the whole file, not for each term in it. */
export interface DecodeOptions extends TermOptions {
  /** The ids of the chunks to decode. Others stay raw, which costs little. Default: all. */
  only?: readonly string[];
  /** The ids of chunks to leave raw. `["Dbgi"]` saves over half the time of a usual module. */
  except?: readonly string[];
}

type ChunkFilter = (id: string) => boolean;

/** Decodes a `.beam` file, gzipped or not. */
export function decode(bytes: BytesLike, options: DecodeOptions = {}): BeamFile {
  const reader = new Reader(bytes, { spans: options.spans });
  const terms = new TermDecoder(options);
  const { only, except } = options;
  const isWanted: ChunkFilter = (id) => (only?.includes(id) ?? true) && !except?.includes(id);
  if (!isGzip(bytes)) return readForm(reader, terms, isWanted);

  const data = reader.field("gzip", () => readGzip(reader, { limit: terms.inflateBudget }));
  reader.rest("trailing");
  terms.inflateBudget -= data.length;
  const file = decodeInflated(reader, 0, data, (inner) => readForm(inner, terms, isWanted));
  return { ...file, gzip: reader.source.slice() };
}

function readForm(reader: Reader, terms: TermDecoder, isWanted: ChunkFilter): BeamFile {
  const atoms = new HighestIndex("atom", 1);
  const literals = new HighestIndex("literal", 0);
  const file: BeamFile = { chunks: [] };

  reader.magic(FORM_TAG, "magic");
  const size = reader.u32("size");
  if (size > reader.remaining) {
    const reason = `the header announces ${size} more bytes, but ${reader.remaining} remain`;
    reader.fail("truncated", reason, reader.offset - 4, "size");
  }
  reader.region(size, () => {
    reader.magic(FORM_TYPE, "formType");
    while (reader.remaining > 0) {
      file.chunks.push(readChunk({ reader, terms, atoms, literals }, isWanted));
    }
  });

  if (isWanted("Atom") && isWanted("AtU8")) atoms.check(findAtoms(file).length);
  if (isWanted("LitT")) literals.check(findChunk(file, "LitT")?.literals.length ?? 0);
  const trailing = reader.rest("trailing");
  return trailing ? { ...file, trailing } : file;
}

function readChunk(input: FileInput, isWanted: ChunkFilter): Chunk {
  const { reader } = input;
  const start = reader.offset;
  const id = reader.latin1(ID_SIZE);
  reader.offset = start;

  return reader.field(id, () => {
    reader.take(ID_SIZE, "id");
    const size = reader.u32("size");
    const chunk = reader.region(size, () => readContent(input, id, isWanted(id)));

    // The last chunk's padding may be missing.
    const usual = paddingFor(size, CHUNK_ALIGNMENT);
    if (usual === 0) return chunk;
    const padding = reader.bytes(Math.min(usual, reader.remaining), "padding");
    if (padding.length < usual || padding.some(Boolean)) chunk.padding = padding;
    return chunk;
  });
}

function readContent(input: FileInput, id: string, isWanted: boolean): Chunk {
  const { reader } = input;
  if (!isWanted || !isKnownId(id) || CODECS[id].knows?.(reader) === false) {
    return { id: "raw", name: id, data: reader.bytes(reader.remaining, "data") };
  }
  const { terms, atoms, literals } = input;
  const compact = new CompactReader(reader);
  const chunk = CODECS[id].read({ reader, terms, atoms, literals, compact }, id);
  if (compact.wideNumbers.length > 0) chunk.wideNumbers = compact.wideNumbers;
  const trailing = reader.rest("trailing");
  if (trailing) chunk.trailing = trailing;
  return chunk;
}
