import type { Reader } from "@vm/binary";

/** What any file's compressed data may hold. */
const FREE_VALUES = 2 ** 21;
/** What each byte of a compressed stream adds to that. */
const VALUES_FOR_EACH_BYTE = 16;

/**
 * How many values a file's compressed data may still turn into. A few kilobytes can inflate to
 * millions of values, and each takes far more memory than its bytes, so the budget follows the size
 * of the streams. The unit is one small value; a decoder counts a larger one as several.
 */
export class ExpansionBudget {
  /** How many values are left. */
  left = FREE_VALUES;
  readonly #option: string;

  /** `option` names the decoder's own limit, which a caller can set in this budget's place. */
  constructor(option: string) {
    this.#option = option;
  }

  /**
   * Adds what a stream of the file earns. Returns true if that pays for a value in each inflated
   * byte, as it does for ordinary data. Such a stream's values need not be counted.
   */
  admit(streamLength: number, inflatedLength: number): boolean {
    const earned = VALUES_FOR_EACH_BYTE * streamLength;
    const isPaid = inflatedLength <= earned;
    this.left += isPaid ? earned - inflatedLength : earned;
    return isPaid;
  }

  /** Counts values, and refuses the file if there are too many. */
  spend(reader: Reader, values: number): void {
    this.left -= values;
    if (this.left < 0) this.refuse(reader);
  }

  /** Throws the `DecodeError` that says how to read the file all the same. */
  refuse(reader: Reader): never {
    const reason = "the compressed data holds more values than a file of this size may";
    return reader.fail("limit", `${reason}; set ${this.#option} (--max-items) to read it`);
  }
}
