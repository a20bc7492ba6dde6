import { Reader, toBytes, type BytesLike, type SpanOptions } from "@vm/binary";
import { decodeInflated, readZlib } from "@vm/compression";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import type { RootTerm } from "./model.js";
import { QuickReader } from "./quick-reader.js";
import { Tag, VERSION } from "./tags.js";
import { TreeReader } from "./tree-reader.js";

/** The options of {@link decode}. */
export interface DecodeOptions extends SpanOptions, Partial<Limits> {}

/** Decodes what `term_to_binary` wrote. */
export function decode(input: BytesLike, options: DecodeOptions = {}): RootTerm {
  const bytes = toBytes(input);
  // Most terms are small, and making a Reader takes longer than reading one of them.
  if (bytes[0] === VERSION && bytes[1] !== Tag.Compressed && !options.spans) {
    const { maxDepth = DEFAULT_LIMITS.maxDepth, maxTerms = DEFAULT_LIMITS.maxTerms } = options;
    const quick = new QuickReader(bytes, 1, bytes.length, maxTerms);
    const term = quick.read(maxDepth);
    if (term && quick.offset === bytes.length) return term;
  }
  return new TermDecoder(options).readToEnd(new Reader(bytes, { spans: options.spans }));
}

/** Reads the terms inside another format or a stream. All that it reads shares one set of limits. */
export class TermDecoder {
  readonly #trees: TreeReader;
  /** How many more bytes compressed data may inflate to. */
  inflateBudget: number;

  constructor(limits: Partial<Limits> = {}) {
    this.inflateBudget = limits.maxInflatedSize ?? DEFAULT_LIMITS.maxInflatedSize;
    this.#trees = new TreeReader(
      limits.maxDepth ?? DEFAULT_LIMITS.maxDepth,
      limits.maxTerms ?? DEFAULT_LIMITS.maxTerms,
    );
  }

  /** Reads one term from its version byte on, and leaves the reader just after it. */
  read(reader: Reader): RootTerm {
    const { value, stream } = this.#open(reader, (inner) => this.#trees.read(inner));
    return stream ? { ...value, compressed: stream } : value;
  }

  /** Moves past one term, and refuses whatever {@link read} would, in a fraction of its time. */
  skip(reader: Reader): void {
    this.#open(reader, (inner) => this.#trees.skip(inner));
  }

  /** Reads one term, and keeps whatever follows it as its `trailing` bytes. */
  readToEnd(reader: Reader): RootTerm {
    const term = this.read(reader);
    const trailing = reader.rest("trailing");
    return trailing ? { ...term, trailing } : term;
  }

  /** Inflates a zlib stream of a known size within the limits, and reads all that it holds. */
  readCompressed<T>(
    reader: Reader,
    size: number,
    read: (inner: Reader) => T,
  ): { value: T; stream: Uint8Array } {
    const start = reader.offset;
    const limit = this.inflateBudget;
    const data = reader.field("compressed", () => readZlib(reader, { limit, size }));
    this.inflateBudget -= size;
    const stream = reader.source.slice(start, reader.offset);
    const value = decodeInflated(reader, start, data, (inner) => inner.region(size, read));
    return { value, stream };
  }

  #open<T>(reader: Reader, read: (inner: Reader) => T): { value: T; stream?: Uint8Array } {
    const version = reader.u8("version");
    if (version !== VERSION) {
      const reason = `expected a term, which starts with the byte ${VERSION}, but found ${version}`;
      reader.fail("bad-magic", reason, reader.offset - 1);
    }
    if (reader.remaining === 0 || reader.source[reader.offset] !== Tag.Compressed) {
      return { value: read(reader) };
    }
    reader.u8("tag");
    return this.readCompressed(reader, reader.u32("size"), read);
  }
}
