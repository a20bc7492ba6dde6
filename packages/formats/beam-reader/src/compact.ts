import {
  bigintFromBytes,
  bigintToBytes,
  narrowInteger,
  type Reader,
  type Writer,
} from "@vm/binary";
import type { ChunkExtras } from "./model.js";

/** The low three bits of a compact number's first byte. */
export enum Tag {
  Unsigned,
  Integer,
  Atom,
  X,
  Y,
  Label,
  Char,
  Extended,
}

export const TAG_MASK = 7;

// vvvv 0 ttt               0 to 15
// vvv 01 ttt, one byte     up to 2047
// nnn 11 ttt, n + 2 bytes  two's complement; n = 7 means that an unsigned (size - 9) comes first
const IS_LONG = 0x08;
const IS_BYTES = 0x10;
const SHORTEST_BYTES = 2;
const NESTED_SIZE = 7;
const SHORTEST_NESTED = NESTED_SIZE + SHORTEST_BYTES;
/** The most bytes of two's complement that a `number` holds exactly. */
const EXACT_BYTES = 6;
/** The largest integer that Erlang holds, and a byte for its sign. */
const MAX_SIZE = 4 * 2 ** 20 + 1;

type WideNumbers = NonNullable<ChunkExtras["wideNumbers"]>;

/** Reads the compact numbers of one chunk, and notes those that are longer than they need be. */
export class CompactReader {
  readonly wideNumbers: WideNumbers = [];
  #ordinal = 0;

  constructor(readonly reader: Reader) {}

  /** Reads the rest of the number whose first byte is `first`. */
  value(first: number): number | bigint {
    const ordinal = this.#ordinal++;
    if ((first & IS_LONG) === 0) return first >> 4;
    if (first & IS_BYTES) return this.#bytes(first, ordinal);
    const value = ((first >> 5) << 8) | this.reader.u8();
    if (value < 16) this.wideNumbers.push([ordinal, 1]);
    return value;
  }

  /** As {@link value}, for a number that counts or indexes something. */
  index(first: number): number {
    const start = this.reader.offset - 1;
    const value = this.value(first);
    if (typeof value === "number" && value >= 0) return value;
    return this.reader.fail("invalid", "an index or count is negative or beyond 2^53", start);
  }

  /** Reads a whole index that must have the given tag. */
  tagged(tag: Tag): number {
    const first = this.reader.u8();
    if ((first & TAG_MASK) !== tag) {
      const reason = `expected an operand with tag ${tag}, found tag ${first & TAG_MASK}`;
      this.reader.fail("invalid", reason, this.reader.offset - 1);
    }
    return this.index(first);
  }

  #bytes(first: number, ordinal: number): number | bigint {
    const { reader } = this;
    const size = first >> 5 === NESTED_SIZE ? this.#nestedSize() : (first >> 5) + SHORTEST_BYTES;
    const start = reader.take(size);
    let value: number | bigint = reader.view.getInt8(start);
    if (size <= EXACT_BYTES) {
      for (let at = start + 1; at < reader.offset; at++) value = value * 256 + reader.source[at];
    } else {
      const unsigned = bigintFromBytes(reader.source.subarray(start, reader.offset));
      value = narrowInteger(BigInt.asIntN(8 * size, unsigned));
    }
    if (size !== shortestSize(value)) this.wideNumbers.push([ordinal, size]);
    return value;
  }

  #nestedSize(): number {
    const { reader } = this;
    const start = reader.offset;
    const nestsAgain = reader.source[start] >= ((NESTED_SIZE << 5) | IS_BYTES | IS_LONG);
    const size = nestsAgain ? Infinity : this.tagged(Tag.Unsigned) + SHORTEST_NESTED;
    if (size > MAX_SIZE) reader.fail("limit", `a number is longer than ${MAX_SIZE} bytes`, start);
    return size;
  }
}

/** Writes the compact numbers of one chunk. */
export class CompactWriter {
  readonly #sizes: Map<number, number>;
  #ordinal = 0;

  constructor(
    readonly writer: Writer,
    wideNumbers: WideNumbers = [],
  ) {
    this.#sizes = new Map(wideNumbers);
  }

  value(tag: Tag, value: number | bigint): void {
    const { writer } = this;
    if (typeof value !== "bigint" && !Number.isSafeInteger(value)) {
      writer.expected("an integer, as a bigint if it is beyond 2^53", value);
    }
    const size = Math.max(shortestSize(value), this.#sizes.get(this.#ordinal++) ?? 0);
    if (!(size <= MAX_SIZE)) writer.expected(`a number of at most ${MAX_SIZE} bytes`, size);
    if (size === 0) {
      writer.u8((Number(value) << 4) | tag);
    } else if (size === 1) {
      writer.u8(((Number(value) >> 8) << 5) | IS_LONG | tag);
      writer.u8(Number(value) & 0xff);
    } else {
      writer.u8((Math.min(size - SHORTEST_BYTES, NESTED_SIZE) << 5) | IS_BYTES | IS_LONG | tag);
      if (size >= SHORTEST_NESTED) this.value(Tag.Unsigned, size - SHORTEST_NESTED);
      writer.bytes(bigintToBytes(BigInt.asUintN(8 * size, BigInt(value)), size));
    }
  }

  index(tag: Tag, value: number): void {
    if (typeof value !== "number" || value < 0) this.writer.expected("an index from 0", value);
    this.value(tag, value);
  }
}

/** How many bytes follow the first in the encoding that the compiler chooses. */
function shortestSize(value: number | bigint): number {
  if (value >= 0 && value < 2048) return value < 16 ? 0 : 1;
  const digits = (value < 0 ? -BigInt(value) - 1n : value).toString(16);
  const hasRoomForSign = digits.length % 2 === 1 || digits[0] < "8";
  return Math.max(SHORTEST_BYTES, Math.ceil(digits.length / 2) + (hasRoomForSign ? 0 : 1));
}
