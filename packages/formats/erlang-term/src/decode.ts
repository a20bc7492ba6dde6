import { Reader, toBytes, type BytesLike, type SpanOptions } from "@vm/binary";
import { decodeInflated, ExpansionBudget, readZlib } from "@vm/compression";
import { VERSION } from "./constants.js";
import type { DecodedTerm } from "./decoded.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { markDecoded } from "./mark.js";
import type { RootTerm } from "./model.js";
import { QuickReader } from "./quick-reader.js";
import { Tag } from "./tags.js";
import { TreeReader } from "./tree-reader.js";
import { weigh } from "./weigh.js";

// What a whole term and a stream inside another stream count for, beside the terms in them.
const ROOT_WEIGHT = 4;
const INNER_STREAM_WEIGHT = 32;
const INNER_STREAM_BYTE_WEIGHT = 1 / 4;

/** The options of {@link decode}. */
export interface DecodeOptions extends SpanOptions, Partial<Limits> {}

/** Decodes what `term_to_binary` wrote. */
export function decode(input: BytesLike, options: DecodeOptions = {}): DecodedTerm {
  const bytes = toBytes(input);
  // Most terms are small, and making a Reader takes longer than reading one of them.
  if (bytes[0] === VERSION && bytes[1] !== Tag.Compressed && !options.spans) {
    const { maxDepth = DEFAULT_LIMITS.maxDepth, maxTerms = DEFAULT_LIMITS.maxTerms } = options;
    const quick = new QuickReader(bytes, 1, bytes.length, maxTerms);
    const term = quick.read(maxDepth);
    if (term && quick.offset === bytes.length) return markDecoded(term);
  }
  return new TermDecoder(options).readToEnd(new Reader(bytes, { spans: options.spans }));
}

/** Reads the terms inside another format or a stream. All that it reads shares one set of limits. */
export class TermDecoder {
  readonly #trees: TreeReader;
  /** Absent if the caller has said how many terms there may be. */
  readonly #expansion: ExpansionBudget | undefined;
  /** Whether inflated data is being read, and if so whether its terms are weighed. */
  #place: "file" | "inflated" | "weighed" = "file";
  /** How many more bytes compressed data may inflate to. */
  inflateBudget: number;

  constructor(limits: Partial<Limits> = {}) {
    this.inflateBudget = limits.maxInflatedSize ?? DEFAULT_LIMITS.maxInflatedSize;
    if (limits.maxTerms === undefined) this.#expansion = new ExpansionBudget("maxTerms");
    this.#trees = new TreeReader(
      limits.maxDepth ?? DEFAULT_LIMITS.maxDepth,
      limits.maxTerms ?? DEFAULT_LIMITS.maxTerms,
    );
  }

  /** Reads one term from its version byte on, and leaves the reader just after it. */
  read(reader: Reader): DecodedTerm {
    const { value, stream } = this.#open(reader, (inner) => this.#trees.read(inner));
    return markDecoded<RootTerm>(stream ? { ...value, compressed: stream } : value);
  }

  /**
   * Moves past a version byte, inflates what follows if need be, and lets `read` take the term from
   * its tag on. The limits on compressed data hold, and the others are left to `read`.
   */
  readAs<T>(reader: Reader, read: (inner: Reader) => T): T {
    return this.#open(reader, read).value;
  }

  /** Moves past one term, and refuses whatever {@link read} would, in a fraction of its time. */
  skip(reader: Reader): void {
    this.#open(reader, (inner) => this.#trees.skip(inner));
  }

  /** Reads one term, and keeps whatever follows it as its `trailing` bytes. */
  readToEnd(reader: Reader): DecodedTerm {
    const term = this.read(reader);
    const trailing = reader.rest("trailing");
    if (trailing) term.trailing = trailing;
    return term;
  }

  /** Inflates a zlib stream of a known size within the limits, and reads all that it holds. */
  readCompressed<T>(
    reader: Reader,
    size: number,
    read: (inner: Reader) => T,
  ): { value: T; stream: Uint8Array } {
    const start = reader.offset;
    const limit = this.inflateBudget;
    if (this.#place !== "file") {
      const weight = INNER_STREAM_WEIGHT + INNER_STREAM_BYTE_WEIGHT * reader.remaining;
      this.#expansion?.spend(reader, weight);
    }
    const data = reader.field("compressed", () => readZlib(reader, { limit, size }));
    const stream = reader.source.slice(start, reader.offset);
    const value = this.readInflated(reader, start, data, (inner) => inner.region(size, read));
    return { value, stream };
  }

  /**
   * Reads data that the caller has inflated from the bytes between `start` and the reader's offset.
   * The data and the terms in it count against the limits.
   */
  readInflated<T>(reader: Reader, start: number, data: Uint8Array, read: (inner: Reader) => T): T {
    const outer = this.#place;
    // A stream inside another is no part of the file's size, so it earns nothing.
    const isPaid = outer === "file" && this.#expansion?.admit(reader.offset - start, data.length);
    this.inflateBudget -= data.length;
    this.#place = isPaid ? "inflated" : "weighed";
    try {
      return decodeInflated(reader, start, data, read);
    } finally {
      this.#place = outer;
    }
  }

  #open<T>(reader: Reader, read: (inner: Reader) => T): { value: T; stream?: Uint8Array } {
    const version = reader.u8("version");
    if (version !== VERSION) {
      const reason = `expected a term, which starts with the byte ${VERSION}, but found ${version}`;
      reader.fail("bad-magic", reason, reader.offset - 1);
    }
    const readTree = (inner: Reader): T => {
      const expansion = this.#place === "weighed" ? this.#expansion : undefined;
      expansion?.spend(inner, ROOT_WEIGHT + weigh(inner, expansion.left));
      return read(inner);
    };
    if (reader.remaining === 0 || reader.source[reader.offset] !== Tag.Compressed) {
      return { value: readTree(reader) };
    }
    reader.u8("tag");
    return this.readCompressed(reader, reader.u32("size"), readTree);
  }
}
