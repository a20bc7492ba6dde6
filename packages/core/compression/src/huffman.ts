/** The longest code that DEFLATE allows. */
export const MAX_CODE_LENGTH = 15;

/** Codes up to this length are decoded with one look-up. */
export const FAST_BITS = 10;

/** An entry holds a symbol above this many bits of code length. Zero means "no code". */
export const LENGTH_BITS = 4;

/** A canonical Huffman code, as RFC 1951 section 3.2.2 defines it. */
export class HuffmanCode {
  /** The entry for each value of the next {@link FAST_BITS} bits; zero where the code is longer. */
  readonly fast = new Uint16Array(1 << FAST_BITS);
  readonly #counts = new Uint16Array(MAX_CODE_LENGTH + 1);
  /** The symbols, ordered by code. */
  readonly #symbols: Uint16Array;

  constructor(alphabetSize: number) {
    this.#symbols = new Uint16Array(alphabetSize);
  }

  /** Builds the code from each symbol's length. False if the lengths describe no prefix code. */
  build(lengths: Uint8Array): boolean {
    const counts = this.#counts.fill(0);
    for (let symbol = 0; symbol < lengths.length; symbol++) counts[lengths[symbol]]++;

    const starts = new Uint16Array(MAX_CODE_LENGTH + 2);
    let unused = 1;
    for (let length = 1; length <= MAX_CODE_LENGTH; length++) {
      unused = 2 * unused - counts[length];
      if (unused < 0) return false;
      starts[length + 1] = starts[length] + counts[length];
    }
    // Like zlib, allow unused codes only where there is no symbol, or one of a single bit.
    if (unused > 0 && starts[MAX_CODE_LENGTH + 1] > counts[1]) return false;

    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] > 0) this.#symbols[starts[lengths[symbol]]++] = symbol;
    }
    this.#fillFastTable();
    return true;
  }

  /** The entry for the code at the low end of `bits`, found one bit at a time. */
  search(bits: number): number {
    let code = 0;
    let firstCode = 0;
    let firstIndex = 0;
    for (let length = 1; length <= MAX_CODE_LENGTH; length++) {
      code |= (bits >> (length - 1)) & 1;
      const count = this.#counts[length];
      if (code - firstCode < count) {
        return (this.#symbols[firstIndex + code - firstCode] << LENGTH_BITS) | length;
      }
      firstIndex += count;
      firstCode = (firstCode + count) << 1;
      code <<= 1;
    }
    return 0;
  }

  #fillFastTable(): void {
    const fast = this.fast.fill(0);
    let index = 0;
    // Codes are stored most significant bit first, so they are counted with the bits reversed.
    let reversed = 0;
    for (let length = 1; length <= FAST_BITS; length++) {
      for (let left = this.#counts[length]; left > 0; left--) {
        const entry = (this.#symbols[index++] << LENGTH_BITS) | length;
        for (let slot = reversed; slot < fast.length; slot += 1 << length) fast[slot] = entry;
        let carry = 1 << (length - 1);
        for (; reversed & carry; carry >>= 1) reversed ^= carry;
        reversed |= carry;
      }
    }
  }
}
