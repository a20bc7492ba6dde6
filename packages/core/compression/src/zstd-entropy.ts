// The two entropy codes of Zstandard (RFC 8878, section 4): finite state entropy, and Huffman's.
import type { Reader } from "@vm/binary";

const SMALLEST_ACCURACY = 5;
const WEIGHT_ACCURACY = 6;
const LONGEST_CODE = 11;
const MOST_WEIGHTS = 255;
/** A description that starts with this byte or a higher one lists its weights as they are. */
const PLAIN_WEIGHTS = 128;
/** The share of a symbol that is rarer than one in the table's size. */
const RARE = -1;

function highestBit(value: number): number {
  return 31 - Math.clz32(value);
}

/** Up to 24 bits, from a position that is counted in bits from the byte `start`. */
function bitsAt(source: Uint8Array, start: number, position: number, count: number): number {
  const at = start + (position >> 3);
  const word = source[at] | (source[at + 1] << 8) | (source[at + 2] << 16) | (source[at + 3] << 24);
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** Reads a stream from its last bit to its first. Past the first it reads zeros. */
export class BackwardBits {
  /** How many bits are unread. It is negative once too many have been read. */
  left: number;
  readonly #reader: Reader;
  readonly #source: Uint8Array;
  readonly #start: number;

  constructor(reader: Reader, length: number) {
    this.#reader = reader;
    this.#source = reader.source;
    this.#start = reader.take(length);
    const last = length > 0 ? reader.source[reader.offset - 1] : 0;
    if (last === 0) reader.fail("invalid", "a stream of bits has no end mark", this.#start);
    this.left = 8 * (length - 1) + highestBit(last);
  }

  /** The next bits, up to 24, which stay unread. */
  peek(count: number): number {
    const position = this.left - count;
    if (position >= 0) return bitsAt(this.#source, this.#start, position, count);
    return this.left > 0 ? bitsAt(this.#source, this.#start, 0, this.left) << -position : 0;
  }

  read(count: number): number {
    const value = this.peek(count);
    this.left -= count;
    return value;
  }

  expectEnd(): void {
    if (this.left === 0) return;
    this.#reader.fail("invalid", "a stream of bits does not end with its symbols", this.#start);
  }
}

/** A table of finite state entropy. Each state gives a symbol, and the way to the next state. */
export class FseTable {
  readonly symbols: Uint8Array;
  readonly #bitCounts: Uint8Array;
  readonly #bases: Uint16Array;

  /** `shares` says how many of the 2^accuracy states each symbol has. */
  constructor(
    readonly accuracy: number,
    shares: readonly number[],
  ) {
    const size = 1 << accuracy;
    this.symbols = new Uint8Array(size);
    this.#bitCounts = new Uint8Array(size);
    this.#bases = new Uint16Array(size);

    let firstRare = size;
    shares.forEach((share, symbol) => {
      if (share === RARE) this.symbols[--firstRare] = symbol;
    });
    const step = (size >> 1) + (size >> 3) + 3;
    let position = 0;
    shares.forEach((share, symbol) => {
      for (let count = 0; count < share; count++) {
        this.symbols[position] = symbol;
        do position = (position + step) & (size - 1);
        while (position >= firstRare);
      }
    });

    const ranks = shares.map(Math.abs);
    for (let state = 0; state < size; state++) {
      const rank = ranks[this.symbols[state]]++;
      this.#bitCounts[state] = accuracy - highestBit(rank);
      this.#bases[state] = (rank << this.#bitCounts[state]) - size;
    }
  }

  /** The table whose one state always gives the same symbol. */
  static of(symbol: number): FseTable {
    return new FseTable(0, [...new Array<number>(symbol).fill(0), 1]);
  }

  /** Reads a table's description. */
  static read(reader: Reader, maxAccuracy: number, alphabetSize: number): FseTable {
    const { source, offset: start } = reader;
    const accuracy = SMALLEST_ACCURACY + bitsAt(source, start, 0, 4);
    if (accuracy > maxAccuracy) reader.fail("invalid", "an entropy table is too large");
    const shares: number[] = [];
    let position = 4;
    let unshared = 1 << accuracy;
    while (unshared > 0 && shares.length < alphabetSize) {
      // A value is at most `unshared + 1`, so the smallest ones can do with a bit less.
      const width = highestBit(unshared + 1);
      const shortValues = (2 << width) - unshared - 2;
      let value = bitsAt(source, start, position, width);
      position += width;
      if (value >= shortValues && bitsAt(source, start, position++, 1) === 1) {
        value += (1 << width) - shortValues;
      }
      shares.push(value - 1);
      unshared -= Math.abs(value - 1);
      // After a share of zero, each two bits count further zeros, and 3 means that more follow.
      for (let zeros = value === 1 ? 3 : 0; zeros === 3 && shares.length < alphabetSize;) {
        zeros = bitsAt(source, start, position, 2);
        position += 2;
        shares.push(...new Array<number>(zeros).fill(0));
      }
    }
    if (unshared > 0) reader.fail("invalid", "an entropy table has too many symbols");
    reader.take((position + 7) >> 3);
    return new FseTable(accuracy, shares);
  }

  next(state: number, bits: BackwardBits): number {
    return this.#bases[state] + bits.read(this.#bitCounts[state]);
  }
}

/** The Huffman code of a block's literals. */
export class LiteralCode {
  /** The length of the longest code. So many bits index the two tables. */
  readonly #width: number;
  readonly #symbols: Uint8Array;
  readonly #lengths: Uint8Array;

  /** Reads the code's description. */
  constructor(reader: Reader) {
    const start = reader.offset;
    const weights = readWeights(reader);
    const total = weights.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
    this.#width = highestBit(total) + 1;
    // The last symbol's weight is not stored: it is the one that fills the table.
    const rest = (1 << this.#width) - total;
    if (total === 0 || this.#width > LONGEST_CODE || (rest & (rest - 1)) !== 0) {
      reader.fail("invalid", "a block's weights form no Huffman code", start);
    }
    weights.push(highestBit(rest) + 1);

    this.#symbols = new Uint8Array(1 << this.#width);
    this.#lengths = new Uint8Array(1 << this.#width);
    for (let weight = 1, slot = 0; weight <= this.#width; weight++) {
      for (let symbol = 0; symbol < weights.length; symbol++) {
        if (weights[symbol] !== weight) continue;
        const end = slot + (1 << (weight - 1));
        this.#symbols.fill(symbol, slot, end);
        this.#lengths.fill(this.#width + 1 - weight, slot, end);
        slot = end;
      }
    }
  }

  /** Fills `literals` from one stream. */
  decode(bits: BackwardBits, literals: Uint8Array): void {
    for (let index = 0; index < literals.length; index++) {
      const slot = bits.peek(this.#width);
      literals[index] = this.#symbols[slot];
      bits.left -= this.#lengths[slot];
    }
    bits.expectEnd();
  }
}

function readWeights(reader: Reader): number[] {
  const first = reader.u8();
  if (first < PLAIN_WEIGHTS) return reader.region(first, readCodedWeights);
  const length = first - PLAIN_WEIGHTS + 1;
  const pairs = reader.bytes((length + 1) >> 1);
  return Array.from({ length }, (_, at) => (pairs[at >> 1] >> (at & 1 ? 0 : 4)) & 15);
}

/** Two states take turns until the bits run out, and then the other one gives its last symbol. */
function readCodedWeights(reader: Reader): number[] {
  const table = FseTable.read(reader, WEIGHT_ACCURACY, LONGEST_CODE + 1);
  const bits = new BackwardBits(reader, reader.remaining);
  let [state, other] = [bits.read(table.accuracy), bits.read(table.accuracy)];
  const weights: number[] = [];
  do {
    if (weights.push(table.symbols[state]) === MOST_WEIGHTS) {
      reader.fail("invalid", `a Huffman code has more than ${MOST_WEIGHTS} weights`);
    }
    [state, other] = [other, table.next(state, bits)];
  } while (bits.left >= 0);
  return [...weights, table.symbols[state]];
}
