import { Reader, type BytesLike, type SpanOptions } from "@vm/binary";
import { decodeInflated, ExpansionBudget, readZstd } from "@vm/compression";
import { GraphReader, type CodeObserver } from "./graph-reader.js";
import { isMarshaled, readHeader, type Header } from "./header.js";
import { defer } from "./lazy.js";
import type { CustomCodec, Marshaled, Value } from "./model.js";

/** What one decode may cost. Depth has no limit of its own, since nothing recurses. */
export interface Limits {
  /**
   * How many values, integers and references included, may be read in all. Default: 30,000,000, and
   * in compressed data no more than about 2 million and 16 for each compressed byte.
   */
  maxValues: number;
  /**
   * How many bytes compressed data may inflate to in all. Default: 64 MiB and 64 bytes for each
   * compressed byte, up to 256 MiB.
   */
  maxInflatedSize: number;
}

export const MAX_VALUES = 30_000_000;
const MAX_INFLATED_SIZE = 256 * 2 ** 20;
const FREE_INFLATED_SIZE = 64 * 2 ** 20;
const INFLATED_FOR_EACH_BYTE = 64;

/** The options of {@link decode}. */
export interface DecodeOptions extends SpanOptions, Partial<Limits> {
  /**
   * Whether to check each value, but build it only when it is first used. Until then it costs no
   * memory, and the input must not change. Its data gets one span. Default: false.
   */
  lazy?: boolean;
  /** How to read the custom blocks of other libraries than OCaml's own and Zarith. */
  codecs?: readonly CustomCodec[];
}

const ALREADY_CHECKED = { maxValues: Infinity, maxInflatedSize: Infinity };

/** Decodes what `output_value` or `Marshal.to_bytes` wrote. */
export function decode(bytes: BytesLike, options: DecodeOptions = {}): Marshaled {
  const reader = new Reader(bytes, { spans: options.spans });
  const marshaled = new MarshalDecoder(options).read(reader);
  const trailing = reader.rest("trailing");
  return trailing ? { ...marshaled, trailing } : marshaled;
}

/** A reader that comes with an observer of the codes that it reads. */
export class ObservedReader extends Reader {
  constructor(
    bytes: BytesLike,
    readonly observe: CodeObserver,
  ) {
    super(bytes);
  }
}

/** Reads the values inside another format or a stream. All that it reads shares one set of limits. */
export class MarshalDecoder {
  #values: number;
  #inflatedSize: number;
  /** How many more inflated bytes the streams so far allow, unless the caller has set a limit. */
  #earnedSize: number;
  /** Absent if the caller has said how many values there may be. */
  readonly #expansion: ExpansionBudget | undefined;
  readonly #isLazy: boolean;
  readonly #codecs: readonly CustomCodec[];

  constructor(options: Omit<DecodeOptions, "spans"> = {}) {
    const { maxValues, maxInflatedSize, lazy, codecs = [] } = options;
    this.#codecs = codecs;
    this.#isLazy = lazy ?? false;
    this.#values = maxValues ?? MAX_VALUES;
    this.#inflatedSize = maxInflatedSize ?? MAX_INFLATED_SIZE;
    this.#earnedSize = maxInflatedSize ?? FREE_INFLATED_SIZE;
    if (maxValues === undefined) this.#expansion = new ExpansionBudget("maxValues");
  }

  /** Reads one value from its header on, and leaves the reader, which is big-endian, just after it. */
  read(reader: Reader): Marshaled {
    return this.#isLazy ? this.#readLazily(reader) : this.#readNow(reader);
  }

  #readLazily(reader: Reader): Marshaled {
    const { source, offset, end } = reader;
    const silent = Object.assign(new ObservedReader(source, () => false), { offset, end });
    silent.path.push(...reader.path);
    const checked = this.#readNow(silent);
    readHeader(reader);
    reader.take(silent.offset - reader.offset, "data");
    return defer(checked, source.subarray(offset, silent.offset), this.#buildChecked);
  }

  readonly #buildChecked = (bytes: Uint8Array, observe?: CodeObserver): Value => {
    const reader = observe ? new ObservedReader(bytes, observe) : new Reader(bytes);
    return new MarshalDecoder({ ...ALREADY_CHECKED, codecs: this.#codecs }).read(reader).value;
  };

  #readNow(reader: Reader): Marshaled {
    const header = readHeader(reader);
    const observe = reader instanceof ObservedReader ? reader.observe : undefined;
    if (header.kind === "compressed") return this.#readCompressed(reader, header, observe);
    return reader.region(header.length, () => this.#readData(reader, header, observe));
  }

  /** Reads values for as long as one starts. */
  readAll(reader: Reader): Marshaled[] {
    const all: Marshaled[] = [];
    while (isMarshaled(reader.source.subarray(reader.offset, reader.end)))
      all.push(reader.field(all.length, () => this.read(reader)));
    return all;
  }

  #readCompressed(reader: Reader, header: Header, observe: CodeObserver | undefined): Marshaled {
    const start = reader.offset;
    this.#earnedSize += INFLATED_FOR_EACH_BYTE * header.length;
    const sizes = {
      limit: Math.min(this.#inflatedSize, this.#earnedSize),
      size: header.plainLength,
    };
    const data = reader.field("compressed", () =>
      reader.region(header.length, () => readZstd(reader, sizes)),
    );
    this.#inflatedSize -= data.length;
    this.#earnedSize -= data.length;
    const isPaid = this.#expansion?.admit(header.length, data.length);
    const budget = isPaid ? undefined : this.#expansion;
    const marshaled = decodeInflated(reader, start, data, (inner) =>
      inner.region(data.length, () => this.#readData(inner, header, observe, budget)),
    );
    return { ...marshaled, compressed: reader.source.slice(start, reader.offset) };
  }

  #readData(
    reader: Reader,
    header: Header,
    observe: CodeObserver | undefined,
    budget?: ExpansionBudget,
  ): Marshaled {
    const start = reader.offset;
    if (header.objects > this.#values && header.objects <= reader.remaining) {
      reader.fail("limit", `there are more values than the limit of ${this.#values}`);
    }
    reader.checkCount(header.objects, 1, "objects");
    if (budget && header.objects > budget.left) budget.refuse(reader);
    const graph = new GraphReader(reader, header, this.#values, budget, observe, this.#codecs);
    const marshaled: Marshaled = { value: graph.read() };
    const { objects, words32, words64 } = graph.tally;
    this.#values -= graph.ordinal;
    if (header.objects !== objects && header.objects !== 0) {
      reader.fail(
        "invalid",
        `the header announces ${header.objects} objects, but there are ${objects}`,
        start,
      );
    }
    const extra32 = (header.words32 ?? words32) - words32;
    const extra64 = header.words64 - words64;
    if (header.kind === "big") marshaled.hasBigHeader = true;
    if (header.objects !== objects) marshaled.noSharing = true;
    if (extra32 !== 0 || extra64 !== 0) marshaled.extraWords = [extra32, extra64];
    if (graph.longCodes) marshaled.longCodes = graph.longCodes;
    return marshaled;
  }
}
