import { DecodeError, decodeLatin1, paddingFor, Reader, type BytesLike } from "@vm/binary";
import type { SalvageOptions, SpanOptions } from "@vm/binary";
import { isGzip, readGzip } from "@vm/compression";
import type { TermDecoder } from "@vm/erlang-term";
import type { TableInput } from "./chunks/codec.js";
import { CompactReader } from "./compact.js";
import { CHUNK_ALIGNMENT, CHUNK_HEADER_SIZE, FORM_TAG, FORM_TYPE, ID_SIZE } from "./container.js";
import { findLastChunks, isDispensable, isTrueLimit, type ChunkPlace } from "./damage.js";
import { MAX_DAMAGED, maxTableBytes, TABLE_BYTES_PER_CHUNK } from "./limits.js";
import type { BeamFile, Chunk, RawChunk } from "./model.js";
import { HighestIndex } from "./references.js";
import { chunkName, findChunk } from "./tables.js";

/** What a caller wants of a file. It brings its own decoders, so that a bundle has no others. */
export interface Plan extends SpanOptions, SalvageOptions {
  /** Whether a chunk is to be decoded. */
  isWanted(id: string): boolean;
  /** Decodes a wanted chunk. Undefined if its layout is not known. */
  readContent(input: TableInput, id: string): Chunk | undefined;
  /** What bounds the data of a gzipped file. */
  budget: Pick<TermDecoder, "inflateBudget" | "readInflated">;
  /** If the caller has chosen this limit, it is the only one on what gzip may hold. */
  maxInflatedSize?: number;
}

/** A chunk, and what it takes to check its indexes once every table has been read. */
interface Reading {
  place: ChunkPlace;
  chunk: Chunk;
  input?: TableInput;
}

/** The chunks in which nearly every byte becomes an object. */
const TABLES = "Atom AtU8 Code ImpT ExpT LocT FunT Line Type DbgB Recs";

/** Reads a `.beam` file, gzipped or not. */
export function readFile(bytes: BytesLike, plan: Plan): BeamFile {
  const reader = new Reader(bytes, { spans: plan.spans });
  const { budget, warnings } = plan;
  const limit = Math.max(plan.maxInflatedSize ?? 0, maxTableBytes(reader.end));
  if (!isGzip(bytes)) return new FormReader(reader, plan, limit).read();

  const data = reader.field("gzip", () => readGzip(reader, { limit: budget.inflateBudget }));
  reader.rest("trailing");
  const innerWarnings: DecodeError[] | undefined = warnings && [];
  const file = budget.readInflated(reader, 0, data, (inner) =>
    new FormReader(inner, { ...plan, warnings: innerWarnings }, limit).read(),
  );
  // Inflated bytes have no place in the file, so a warning points at its start, as an error does.
  for (const { code, offset, path, reason } of innerWarnings ?? []) {
    const place = `at offset 0x${offset.toString(16)} of the inflated data`;
    warnings?.push(new DecodeError(code, 0, path, `${reason} (${place})`));
  }
  return { ...file, gzip: reader.source.slice() };
}

class FormReader {
  readonly #reader: Reader;
  readonly #plan: Plan;
  readonly #limit: number;
  readonly #readings: Reading[] = [];
  #tableBytes = 0;
  #damagedCount = 0;
  #firstChunk = 0;
  #lastChunks: Map<string, number> | undefined;

  constructor(reader: Reader, plan: Plan, maxTableBytes: number) {
    this.#reader = reader;
    this.#plan = plan;
    this.#limit = maxTableBytes;
  }

  read(): BeamFile {
    const reader = this.#reader;
    reader.magic(FORM_TAG, "magic");
    const size = reader.u32("size");
    const file: BeamFile = { chunks: [] };
    const missing = size - reader.remaining;
    if (missing > 0) {
      const reason = `the header announces ${size} more bytes, but ${reader.remaining} remain`;
      const error = new DecodeError("truncated", reader.offset - 4, "size", reason);
      if (!this.#plan.warnings) throw error;
      this.#plan.warnings.push(error);
      file.missing = missing;
    }
    reader.region(Math.min(size, reader.remaining), () => {
      reader.magic(FORM_TYPE, "formType");
      this.#firstChunk = reader.offset;
      while (reader.remaining > 0 && !this.#hasLostTrack()) this.#readChunk();
      const unread = reader.rest("unread");
      // A table may lie among the bytes that were not read.
      if (unread) file.unread = unread;
      else if (missing <= 0) this.#checkIndexes();
    });
    file.chunks = this.#readings.map(({ chunk }) => chunk);
    const trailing = reader.rest("trailing");
    return trailing ? { ...file, trailing } : file;
  }

  /** Whether the next chunk runs past the end, and the caller takes a warning for that. */
  #hasLostTrack(): boolean {
    const { view, offset, remaining, source } = this.#reader;
    const size = remaining < CHUNK_HEADER_SIZE ? 0 : view.getUint32(offset + ID_SIZE);
    const needed = CHUNK_HEADER_SIZE + size;
    if (needed <= remaining || !this.#plan.warnings) return false;
    const id = decodeLatin1(source, offset, offset + Math.min(ID_SIZE, remaining));
    const reason = `the chunk needs ${needed} bytes, but ${remaining} remain`;
    this.#plan.warnings.push(new DecodeError("truncated", offset, id, reason));
    return true;
  }

  #readChunk(): void {
    const reader = this.#reader;
    const id = reader.latin1(ID_SIZE);
    reader.offset -= ID_SIZE;

    reader.field(id, () => {
      reader.take(ID_SIZE, "id");
      const size = reader.u32("size");
      const reading = this.#readOrSalvage({ id, start: reader.take(size), size });
      this.#readings.push(reading);

      // The last chunk's padding may be missing.
      const usual = paddingFor(size, CHUNK_ALIGNMENT);
      if (usual === 0) return;
      const padding = reader.bytes(Math.min(usual, reader.remaining), "padding");
      if (padding.length < usual || padding.some(Boolean)) reading.chunk.padding = padding;
    });
  }

  #readOrSalvage(place: ChunkPlace): Reading {
    const reader = this.#reader;
    const { end, path, spans } = reader;
    const [pathLength, spanCount] = [path.length, spans?.length ?? 0];
    const { id, start, size } = place;
    reader.offset = start;
    this.#charge(place);
    try {
      return reader.region(size, () => this.#readContent(place));
    } catch (error) {
      Object.assign(reader, { offset: start, end });
      const damage = this.#excuse(place, error);
      path.length = pathLength;
      spans?.splice(spanCount);
      return { place, chunk: { ...readRaw(reader, id, size), damage } };
    }
  }

  #readContent(place: ChunkPlace): Reading {
    const reader = this.#reader;
    const { id, size } = place;
    if (!this.#plan.isWanted(id)) return { place, chunk: readRaw(reader, id, size) };
    const compact = new CompactReader(reader);
    const atoms = new HighestIndex("atom", 1);
    const input = { reader, compact, atoms, literals: new HighestIndex("literal", 0) };
    const chunk = this.#plan.readContent(input, id);
    if (!chunk) return { place, chunk: readRaw(reader, id, size) };
    if (compact.wideNumbers.length > 0) chunk.wideNumbers = compact.wideNumbers;
    const trailing = reader.rest("trailing");
    if (trailing) chunk.trailing = trailing;
    return { place, chunk, input };
  }

  #charge({ id, size }: ChunkPlace): void {
    const isTable = TABLES.includes(id) && this.#plan.isWanted(id);
    this.#tableBytes += TABLE_BYTES_PER_CHUNK + (isTable ? size : 0);
    if (this.#tableBytes <= this.#limit) return;
    this.#reader.fail("limit", `code and tables inflate past the limit of ${this.#limit} bytes`);
  }

  /** An index cannot be checked against a table that stays raw. */
  #checkIndexes(): void {
    const file = { chunks: this.#readings.map(({ chunk }) => chunk) };
    const countOf = (id: "Atom" | "AtU8" | "LitT"): number | undefined => {
      const table = findChunk(file, id);
      if (table) return ("atoms" in table ? table.atoms : table.literals).length;
      const isRaw = (chunk: Chunk): boolean => chunkName(chunk) === id;
      return file.chunks.some(isRaw) ? Infinity : undefined;
    };
    const atomCount = countOf("AtU8") ?? countOf("Atom") ?? 0;
    const literalCount = countOf("LitT") ?? 0;

    for (const reading of this.#readings) {
      const { place, chunk, input } = reading;
      if (!input) continue;
      try {
        if (this.#plan.isWanted("Atom") && this.#plan.isWanted("AtU8"))
          input.atoms.check(atomCount);
        if (this.#plan.isWanted("LitT")) input.literals.check(literalCount);
      } catch (error) {
        const damage = this.#excuse(place, error);
        const { id, start, size } = place;
        const data = this.#reader.source.slice(start, start + size);
        const { padding } = chunk;
        reading.chunk = { id: "raw", name: id, data, damage, ...(padding && { padding }) };
      }
    }
  }

  /** Throws a chunk's error again unless the chunk may stay raw, and then returns the reason. */
  #excuse(place: ChunkPlace, error: unknown): string {
    const { warnings } = this.#plan;
    if (!(error instanceof DecodeError) || isTrueLimit(error, this.#reader, place)) throw error;
    this.#lastChunks ??= findLastChunks(this.#reader, this.#firstChunk);
    if (!warnings && !isDispensable(place, this.#lastChunks)) throw error;
    if (++this.#damagedCount > MAX_DAMAGED) {
      this.#reader.fail("limit", `more than ${MAX_DAMAGED} chunks are damaged`, place.start);
    }
    warnings?.push(error);
    return error.reason;
  }
}

function readRaw(reader: Reader, name: string, size: number): RawChunk {
  return { id: "raw", name, data: reader.bytes(size, "data") };
}
