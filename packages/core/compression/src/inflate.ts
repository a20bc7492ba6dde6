import type { Bytes, DecodeErrorCode, Reader } from "@vm/binary";
import { FAST_BITS, HuffmanCode, LENGTH_BITS } from "./huffman.js";

/** The sizes that bound one stream. */
export interface InflateOptions {
  /** The most bytes that the stream may inflate to. */
  limit: number;
  /** The exact inflated size, where the format announces it. */
  size?: number;
}

/** No stream inflates to more than this many times its own size. */
export const MAX_RATIO = 1032;

const END_OF_BLOCK = 256;
const LITERAL_ALPHABET = 288;
const DISTANCE_ALPHABET = 32;
const LENGTH_SYMBOLS = 29;
const DISTANCE_SYMBOLS = 30;
const LONGEST_MATCH = 258;
/** The bytes that one match can span, and a word to read beyond them. */
const LONGEST_SYMBOL = 12;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const FAST_MASK = (1 << FAST_BITS) - 1;
const LENGTH_MASK = (1 << LENGTH_BITS) - 1;
/** Matches are copied in steps of this many bytes, so the output has as many to spare. */
const COPY_STEP = 16;

enum BlockType {
  Stored,
  Fixed,
  Dynamic,
}

/** Reads a raw DEFLATE stream (RFC 1951), and leaves the reader just after it. */
export function readDeflate(reader: Reader, options: InflateOptions): Bytes {
  const { limit, size } = options;
  if (size !== undefined && size > limit) {
    reader.fail("limit", `the stream inflates to ${size} bytes, past the limit of ${limit}`);
  }
  if (reader.remaining < 0) {
    reader.fail("truncated", "the compressed stream starts past the end of the data", reader.end);
  }
  if (size !== undefined && size > MAX_RATIO * reader.remaining) {
    reader.fail("truncated", `${reader.remaining} bytes cannot inflate to ${size}`);
  }
  return new Inflater(reader, options).run();
}

class Inflater {
  readonly #reader: Reader;
  readonly #options: InflateOptions;
  readonly #literals = new HuffmanCode(LITERAL_ALPHABET);
  readonly #distances = new HuffmanCode(DISTANCE_ALPHABET);
  #hasFixedCodes = false;
  /** The byte that holds the next bit, and how many of its bits are used. */
  #offset: number;
  #bit = 0;
  #output: Bytes;
  #outputView: DataView;
  #length = 0;

  constructor(reader: Reader, options: InflateOptions) {
    this.#reader = reader;
    this.#options = options;
    this.#offset = reader.offset;
    const capacity = options.size ?? Math.min(options.limit, 4 * reader.remaining, 2 ** 20);
    this.#output = new Uint8Array(capacity + COPY_STEP);
    this.#outputView = new DataView(this.#output.buffer);
  }

  run(): Bytes {
    for (let isLast = false; !isLast;) {
      isLast = this.#bits(1) === 1;
      this.#readBlock(this.#bits(2));
    }
    const { size = this.#length } = this.#options;
    if (size !== this.#length) {
      this.#fail("invalid", `the stream inflates to ${this.#length} bytes, not the stated ${size}`);
    }
    this.#reader.offset = this.#offset + Math.sign(this.#bit);
    return this.#output.subarray(0, this.#length);
  }

  #readBlock(type: BlockType): void {
    switch (type) {
      case BlockType.Stored:
        return this.#readStored();
      case BlockType.Fixed:
        this.#useFixedCodes();
        return this.#readSymbols();
      case BlockType.Dynamic:
        this.#readDynamicCodes();
        return this.#readSymbols();
      default:
        this.#fail("invalid", "a compressed block has the reserved type 3");
    }
  }

  #readStored(): void {
    this.#bits(-this.#bit & 7);
    const length = this.#bits(16);
    if ((length ^ this.#bits(16)) !== 0xffff) {
      this.#fail("invalid", "a stored block's length does not match its complement");
    }
    const start = this.#offset;
    this.#offset += length;
    this.#checkEnd();
    this.#makeRoom(this.#length + length);
    this.#output.set(this.#reader.source.subarray(start, this.#offset), this.#length);
    this.#length += length;
  }

  #useFixedCodes(): void {
    if (this.#hasFixedCodes) return;
    this.#literals.build(
      new Uint8Array(LITERAL_ALPHABET).fill(8).fill(9, 144, 256).fill(7, 256, 280),
    );
    this.#distances.build(new Uint8Array(DISTANCE_ALPHABET).fill(5));
    this.#hasFixedCodes = true;
  }

  #readDynamicCodes(): void {
    this.#hasFixedCodes = false;
    const literalCount = this.#bits(5) + 257;
    const distanceCount = this.#bits(5) + 1;
    const codeLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, this.#bits(4) + 4)) {
      codeLengths[symbol] = this.#bits(3);
    }
    // The distance code is not needed yet, so it lends its tables to the code of lengths.
    this.#build(this.#distances, codeLengths);
    const lengths = this.#readCodeLengths(this.#distances, literalCount + distanceCount);
    this.#build(this.#literals, lengths.subarray(0, literalCount));
    this.#build(this.#distances, lengths.subarray(literalCount));
  }

  #readCodeLengths(code: HuffmanCode, count: number): Uint8Array {
    const lengths = new Uint8Array(count);
    for (let index = 0; index < count;) {
      const entry = code.fast[this.#peek(this.#offset, this.#bit) & FAST_MASK];
      if (entry === 0) this.#fail("invalid", "the stream uses a code that it does not define");
      this.#bits(entry & LENGTH_MASK);
      const symbol = entry >> LENGTH_BITS;
      if (symbol < 16) {
        lengths[index++] = symbol;
        continue;
      }
      // 16 repeats the last length; 17 and 18 are a short and a long run of zeros.
      const run = symbol === 18 ? 11 + this.#bits(7) : 3 + this.#bits(symbol === 16 ? 2 : 3);
      if (index + run > count || (symbol === 16 && index === 0)) {
        this.#fail("invalid", "a run of code lengths leaves the table");
      }
      if (symbol === 16) lengths.fill(lengths[index - 1], index, index + run);
      index += run;
    }
    return lengths;
  }

  #build(code: HuffmanCode, lengths: Uint8Array): void {
    if (!code.build(lengths)) this.#fail("invalid", "a block's code lengths form no Huffman code");
  }

  /** The hot loop. It keeps its state in locals, and stores it before anything cold. */
  #readSymbols(): void {
    const literals = this.#literals;
    const distances = this.#distances;
    const fastLiterals = literals.fast;
    const fastDistances = distances.fast;
    const { view: input, end } = this.#reader;
    let output = this.#output;
    let view = this.#outputView;
    let capacity = output.length - COPY_STEP;
    let length = this.#length;
    let offset = this.#offset;
    let bit = this.#bit;

    while (offset < end) {
      const isNearEnd = offset + LONGEST_SYMBOL > end;
      let bits = isNearEnd ? this.#peek(offset, bit) : input.getInt32(offset, true) >> bit;
      let entry = fastLiterals[bits & FAST_MASK] || literals.search(bits);
      let symbol = entry >> LENGTH_BITS;
      bit += entry & LENGTH_MASK;

      let run = 1;
      let distance = 0;
      if (symbol > END_OF_BLOCK) {
        // Lengths come in groups of four symbols, each group with one more extra bit.
        symbol -= END_OF_BLOCK + 1;
        if (symbol < 8) {
          run = 3 + symbol;
        } else if (symbol < LENGTH_SYMBOLS - 1) {
          const extra = (symbol >> 2) - 1;
          bits >>= entry & LENGTH_MASK;
          run = 3 + ((4 | (symbol & 3)) << extra) + (bits & ((1 << extra) - 1));
          bit += extra;
        } else if (symbol === LENGTH_SYMBOLS - 1) {
          run = LONGEST_MATCH;
        } else {
          this.#fail("invalid", "the stream uses a reserved length symbol", offset);
        }
        offset += bit >> 3;
        bit &= 7;

        // Distances do the same in groups of two.
        bits = isNearEnd ? this.#peek(offset, bit) : input.getInt32(offset, true) >> bit;
        entry = fastDistances[bits & FAST_MASK] || distances.search(bits);
        const group = entry >> LENGTH_BITS;
        bit += entry & LENGTH_MASK;
        distance = 1 + group;
        if (group >= 4) {
          const extra = (group >> 1) - 1;
          const isBuffered = bit + extra <= 32;
          bits = isBuffered
            ? bits >> (entry & LENGTH_MASK)
            : this.#peek(offset + (bit >> 3), bit & 7);
          distance = 1 + ((2 | (group & 1)) << extra) + (bits & ((1 << extra) - 1));
          bit += extra;
        }
        if (distance > length || group >= DISTANCE_SYMBOLS) {
          this.#fail("invalid", "a match reaches back before the start of the data", offset);
        }
      }
      if (entry === 0) {
        this.#fail("invalid", "the stream uses a code that it does not define", offset);
      }
      offset += bit >> 3;
      bit &= 7;

      if (symbol === END_OF_BLOCK) {
        this.#offset = offset;
        this.#bit = bit;
        this.#length = length;
        return this.#checkEnd();
      }
      if (length + run > capacity) {
        this.#offset = offset;
        this.#makeRoom(length + run);
        output = this.#output;
        view = this.#outputView;
        capacity = output.length - COPY_STEP;
      }

      const stop = length + run;
      if (distance === 0) {
        output[length] = symbol;
      } else if (distance >= 4) {
        for (; length < stop; length += COPY_STEP) {
          view.setInt32(length, view.getInt32(length - distance, true), true);
          view.setInt32(length + 4, view.getInt32(length + 4 - distance, true), true);
          view.setInt32(length + 8, view.getInt32(length + 8 - distance, true), true);
          view.setInt32(length + 12, view.getInt32(length + 12 - distance, true), true);
        }
      } else {
        for (; length < stop; length++) output[length] = output[length - distance];
      }
      length = stop;
    }
    this.#failTruncated();
  }

  /** At least the next 25 bits, with zeros for any past the end of the input. */
  #peek(offset: number, bit: number): number {
    const { view, end } = this.#reader;
    return (offset + 4 <= end ? view.getInt32(offset, true) : this.#lastBytes(offset)) >> bit;
  }

  #lastBytes(offset: number): number {
    const { source, end } = this.#reader;
    let word = 0;
    for (let at = end - 1; at >= offset; at--) word = (word << 8) | source[at];
    return word;
  }

  #bits(count: number): number {
    const value = this.#peek(this.#offset, this.#bit) & ((1 << count) - 1);
    this.#offset += (this.#bit + count) >> 3;
    this.#bit = (this.#bit + count) & 7;
    this.#checkEnd();
    return value;
  }

  #makeRoom(needed: number): void {
    const capacity = this.#output.length - COPY_STEP;
    if (needed <= capacity) return;
    const { size, limit } = this.#options;
    if (size !== undefined) {
      this.#fail("invalid", `the stream inflates past its stated size of ${size} bytes`);
    }
    if (needed > limit) this.#fail("limit", `the stream inflates past the limit of ${limit} bytes`);
    const grown = new Uint8Array(Math.min(limit, Math.max(needed, 4 * capacity)) + COPY_STEP);
    grown.set(this.#output);
    this.#output = grown;
    this.#outputView = new DataView(grown.buffer);
  }

  #checkEnd(): void {
    if (this.#offset + Math.sign(this.#bit) > this.#reader.end) this.#failTruncated();
  }

  #failTruncated(): never {
    this.#fail("truncated", "the compressed stream is cut short", this.#reader.end);
  }

  #fail(code: DecodeErrorCode, reason: string, offset = this.#offset): never {
    this.#reader.fail(code, reason, Math.min(offset, this.#reader.end));
  }
}
