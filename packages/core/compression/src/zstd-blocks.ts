// The blocks of a Zstandard frame (RFC 8878, section 3.1.1.2).
import type { Reader } from "@vm/binary";
import { BackwardBits, FseTable, LiteralCode } from "./zstd-entropy.js";

export const LARGEST_BLOCK = 2 ** 17;

/** How a block, or its literals, or one of its tables, is stored. */
export enum Storage {
  /** As it is. For a table this means the predefined one. */
  Plain,
  /** As one byte that repeats. */
  Run,
  Compressed,
  /** With the code or table that was last used. No whole block is stored so. */
  AsBefore,
}

/** One of the three numbers of a sequence. */
interface Field {
  maxAccuracy: number;
  alphabetSize: number;
  /** The accuracy and the shares of its predefined table. */
  predefined: [accuracy: number, shares: number[]];
}

/** In the order in which a block describes them: literal length, offset and match length. */
// prettier-ignore
const FIELDS: readonly Field[] = [
  {
    maxAccuracy: 9,
    alphabetSize: 36,
    predefined: [6, [
      4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1,
      -1, -1, -1, -1,
    ]],
  },
  {
    maxAccuracy: 8,
    alphabetSize: 32,
    predefined: [5, [
      1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
    ]],
  },
  {
    maxAccuracy: 9,
    alphabetSize: 53,
    predefined: [6, [
      1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
    ]],
  },
];

/** The lengths that a field's symbols stand for. The first `exact` have no extra bits. */
class Lengths {
  readonly #extraBits: number[];
  readonly #bases: number[] = [];

  constructor(smallest: number, exact: number, extraBits: number[]) {
    this.#extraBits = [...new Array<number>(exact).fill(0), ...extraBits];
    let base = smallest;
    for (const count of this.#extraBits) {
      this.#bases.push(base);
      base += 1 << count;
    }
  }

  read(symbol: number, bits: BackwardBits): number {
    const count = this.#extraBits[symbol];
    return count === 0 ? this.#bases[symbol] : this.#bases[symbol] + bits.read(count);
  }
}

const LITERAL_LENGTHS = /* @__PURE__ */ new Lengths(
  0,
  16,
  [1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
);
const MATCH_LENGTHS = /* @__PURE__ */ new Lengths(
  3,
  32,
  [1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
);
const RECENT_OFFSETS = 3;
/** From this length on, a native copy is quicker than a loop. */
const LONG_COPY = 32;

/** Reads a number whose least significant byte is first. */
export function readLittleEndian(reader: Reader, size: number): number {
  return reader.bytes(size).reduceRight((value, byte) => value * 256 + byte, 0);
}

/**
 * Decodes a frame's blocks into an array of the final size. That array is also the window, and each
 * copy is checked against it first, so the work follows the output whatever a header declares.
 */
export class BlockDecoder {
  /** How much of the output has been written. */
  length = 0;
  readonly #reader: Reader;
  readonly #output: Uint8Array;
  /** The offsets that were last used, the latest first. */
  readonly #recent = [1, 4, 8];
  readonly #tables: (FseTable | undefined)[] = [];
  #literalCode: LiteralCode | undefined;

  constructor(reader: Reader, output: Uint8Array) {
    this.#reader = reader;
    this.#output = output;
  }

  /** Reads what follows a block's header. */
  read(storage: Storage, size: number): void {
    const reader = this.#reader;
    if (storage === Storage.Compressed) {
      reader.region(size, () => this.#readSequences(this.#readLiterals()));
    } else if (storage === Storage.Run) {
      this.#output.fill(reader.u8(), this.#advance(size), this.length);
    } else if (storage === Storage.Plain) {
      this.#append(reader.source, reader.take(size), size);
    } else {
      reader.fail("invalid", "a compressed block has the reserved type 3");
    }
  }

  #readLiterals(): Uint8Array {
    const reader = this.#reader;
    const first = reader.u8();
    const storage: Storage = first & 3;
    const sizeFormat = (first >> 2) & 3;
    const readSizes = (more: number): number => (first >> 4) + 16 * readLittleEndian(reader, more);
    if (storage === Storage.Plain || storage === Storage.Run) {
      const count = sizeFormat & 1 ? readSizes((sizeFormat + 1) >> 1) : first >> 3;
      if (storage === Storage.Run) return this.#allocate(count).fill(reader.u8());
      return reader.source.subarray(reader.take(count), reader.offset);
    }

    // Two numbers of 10, 14 or 18 bits each: how many literals there are, and the bytes they take.
    const headerSize = Math.max(sizeFormat, 1) + 1;
    const range = 2 ** (4 * headerSize + 2);
    const sizes = readSizes(headerSize);
    const literals = this.#allocate(sizes % range);
    reader.region(Math.floor(sizes / range), () => {
      if (storage === Storage.Compressed) this.#literalCode = new LiteralCode(reader);
      const code = this.#literalCode ?? this.#failAsBefore();
      const lengths =
        sizeFormat === 0 ? [] : [2, 2, 2].map((size) => readLittleEndian(reader, size));
      const share = Math.ceil(literals.length / (lengths.length + 1));
      lengths.forEach((length, index) => {
        const part = literals.subarray(index * share, (index + 1) * share);
        code.decode(new BackwardBits(reader, length), part);
      });
      code.decode(
        new BackwardBits(reader, reader.remaining),
        literals.subarray(lengths.length * share),
      );
    });
    return literals;
  }

  /** Each sequence copies some literals, and then a match from earlier in the output. */
  #readSequences(literals: Uint8Array): void {
    const reader = this.#reader;
    const count = this.#readSequenceCount();
    if (count === 0) return this.#append(literals, 0, literals.length);
    const [literalTable, offsetTable, matchTable] = this.#readTables();
    const start = reader.offset;
    const bits = new BackwardBits(reader, reader.remaining);
    let literalState = bits.read(literalTable.accuracy);
    let offsetState = bits.read(offsetTable.accuracy);
    let matchState = bits.read(matchTable.accuracy);
    let used = 0;
    for (let left = count; left > 0; left--) {
      const offsetValue = readOffsetValue(offsetTable.symbols[offsetState], bits);
      const matchLength = MATCH_LENGTHS.read(matchTable.symbols[matchState], bits);
      const literalLength = LITERAL_LENGTHS.read(literalTable.symbols[literalState], bits);
      if (left > 1) {
        literalState = literalTable.next(literalState, bits);
        matchState = matchTable.next(matchState, bits);
        offsetState = offsetTable.next(offsetState, bits);
      }
      if (used + literalLength > literals.length) {
        reader.fail("invalid", "a block uses more literals than it has", start);
      }
      this.#append(literals, used, literalLength);
      used += literalLength;
      const offset = this.#offsetOf(offsetValue, literalLength);
      if (offset === 0 || offset > this.length) {
        reader.fail("invalid", "a match reaches back before the start of the data", start);
      }
      this.#repeat(offset, matchLength);
    }
    bits.expectEnd();
    this.#append(literals, used, literals.length - used);
  }

  #readSequenceCount(): number {
    const reader = this.#reader;
    const first = reader.u8();
    if (first === 0xff) return 0x7f00 + readLittleEndian(reader, 2);
    return first < 0x80 ? first : ((first - 0x80) << 8) + reader.u8();
  }

  #readTables(): FseTable[] {
    const reader = this.#reader;
    const modes = reader.u8();
    if (modes & 3) reader.fail("invalid", "a block sets reserved bits", reader.offset - 1);
    return FIELDS.map((field, index) => {
      const storage: Storage = (modes >> (6 - 2 * index)) & 3;
      if (storage !== Storage.AsBefore) this.#tables[index] = readTable(reader, field, storage);
      return this.#tables[index] ?? this.#failAsBefore();
    });
  }

  /** The values 1 to 3 choose among the recent offsets, and start at the second after no literals. */
  #offsetOf(value: number, literalLength: number): number {
    const recent = this.#recent;
    const isNew = value > RECENT_OFFSETS;
    const rank = isNew ? RECENT_OFFSETS : value - Math.sign(literalLength);
    let offset = value - RECENT_OFFSETS;
    if (!isNew) offset = rank < RECENT_OFFSETS ? recent[rank] : recent[0] - 1;
    if (rank > 1) recent[2] = recent[1];
    if (rank > 0) recent[1] = recent[0];
    return (recent[0] = offset);
  }

  #append(source: Uint8Array, start: number, count: number): void {
    const output = this.#output;
    const at = this.#advance(count);
    if (count >= LONG_COPY) output.set(source.subarray(start, start + count), at);
    else for (let index = 0; index < count; index++) output[at + index] = source[start + index];
  }

  /** A match may overlap its own copy, which then repeats. */
  #repeat(offset: number, count: number): void {
    const output = this.#output;
    const start = this.#advance(count);
    const [from, end] = [start - offset, this.length];
    if (count < LONG_COPY) {
      for (let at = start; at < end; at++) output[at] = output[at - offset];
      return;
    }
    for (let at = start; at < end; at += at - from) {
      output.copyWithin(at, from, from + Math.min(at - from, end - at));
    }
  }

  /** Every literal ends in the output, so there must be room for them there. */
  #allocate(count: number): Uint8Array {
    this.#checkRoom(count);
    return new Uint8Array(count);
  }

  #advance(count: number): number {
    this.#checkRoom(count);
    this.length += count;
    return this.length - count;
  }

  #checkRoom(count: number): void {
    const size = this.#output.length;
    if (this.length + count <= size) return;
    this.#reader.fail("invalid", `the stream inflates past its stated size of ${size} bytes`);
  }

  #failAsBefore(): never {
    return this.#reader.fail("invalid", "a block reuses a table, but no earlier block has one");
  }
}

function readTable(reader: Reader, field: Field, storage: Storage): FseTable {
  const { maxAccuracy, alphabetSize, predefined } = field;
  if (storage === Storage.Plain) return new FseTable(...predefined);
  if (storage === Storage.Compressed) return FseTable.read(reader, maxAccuracy, alphabetSize);
  const symbol = reader.u8();
  if (symbol >= alphabetSize) reader.fail("invalid", "a block uses a reserved symbol");
  return FseTable.of(symbol);
}

/** The symbol is the count of extra bits, which may be more than one read can give. */
function readOffsetValue(symbol: number, bits: BackwardBits): number {
  if (symbol <= 24) return (1 << symbol) + bits.read(symbol);
  return 2 ** symbol + bits.read(symbol - 16) * 2 ** 16 + bits.read(16);
}
