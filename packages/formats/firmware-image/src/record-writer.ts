import { Writer, type Bytes } from "@vm/binary";

/** How Intel HEX and S-records are written. */
export interface RecordOptions {
  /** The most bytes of data in a record. Default: 16. */
  recordSize?: number;
  /** What ends each line. Default: `"\n"`. */
  lineEnding?: "\n" | "\r\n";
}

export const DEFAULT_RECORD_SIZE = 16;
export const NO_DATA: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

const DIGITS = "0123456789ABCDEF";
/** The longest record, with its mark and its line ending. */
const MAX_LINE_LENGTH = 524;

/** Writes lines of hexadecimal digits that end with a checksum, as both text formats have them. */
export class RecordWriter {
  readonly #output = new Writer();
  readonly #line = new Uint8Array(MAX_LINE_LENGTH);
  #length = 0;
  #sum = 0;

  constructor(
    /** What the checksum makes the low byte of the sum of a record's bytes. */
    private readonly total: number,
    private readonly lineEnding = "\n",
  ) {
    this.#output.choice(["\n", "\r\n"], lineEnding, "lineEnding");
  }

  /** Starts a record with its mark, which the checksum leaves out. */
  begin(mark: string): void {
    this.#length = this.#sum = 0;
    this.#text(mark);
  }

  /** Adds a big-endian number of `size` bytes. */
  number(value: number, size: number): void {
    for (let index = size - 1; index >= 0; index--) this.#byte((value >>> (8 * index)) & 0xff);
  }

  /** Adds the data and the checksum, and ends the line. */
  end(data: Uint8Array): void {
    for (let at = 0; at < data.length; at++) this.#byte(data[at]);
    this.#byte((this.total - this.#sum) & 0xff);
    this.#text(this.lineEnding);
    this.#output.bytes(this.#line.subarray(0, this.#length));
  }

  finish(): Bytes {
    return this.#output.finish();
  }

  #byte(value: number): void {
    this.#line[this.#length++] = DIGITS.charCodeAt(value >> 4);
    this.#line[this.#length++] = DIGITS.charCodeAt(value & 0xf);
    this.#sum += value;
  }

  #text(text: string): void {
    for (let at = 0; at < text.length; at++) this.#line[this.#length++] = text.charCodeAt(at);
  }
}
