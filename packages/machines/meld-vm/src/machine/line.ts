import { formatGeneral, PRECISION, SMALLEST_PLAIN_EXPONENT } from "./floats.js";

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
/** How many characters are gathered before they become a string. A call takes only so many. */
const CHUNK = 1024;
const SHORT = 128;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];
/** A float that is scaled to six digits is off by far less than this. */
const ROUNDING_MARGIN = 1e-6;

/** Builds lines of text from character codes, which is much faster than joining short strings. */
export class LineWriter {
  readonly #codes: number[] = [];
  /** An array of each short length, for the arguments of that call. */
  readonly #exact = new Array<number[] | undefined>(SHORT + 1);
  #length = 0;
  #text = "";

  text(text: string): void {
    if (text.length > CHUNK || this.#length > CHUNK) {
      this.#text = this.take() + text;
      return;
    }
    for (let index = 0; index < text.length; index++) this.#put(text.charCodeAt(index));
  }

  /** Writes an int or a node's id. */
  integer(value: number): void {
    if (value < 0) this.#put(MINUS);
    this.#digits(Math.abs(value), 0);
  }

  /** Writes a float as C's `%g` does. One with an exponent, or close to a tie, takes the slow way. */
  float(value: number): void {
    const magnitude = Math.abs(value);
    const least = POWERS_OF_TEN[PRECISION - 1];
    let decimals = 0;
    while (
      magnitude * POWERS_OF_TEN[decimals] < least &&
      decimals < PRECISION - 1 - SMALLEST_PLAIN_EXPONENT
    )
      decimals++;
    const scaled = magnitude * POWERS_OF_TEN[decimals];
    const rounded = Math.floor(scaled + 0.5);
    const isPlain = scaled >= least && rounded < 10 * least;
    if (!isPlain || Math.abs(scaled - rounded) > 0.5 - ROUNDING_MARGIN)
      return this.text(Object.is(value, 0) ? "0" : formatGeneral(value));
    let digits = rounded | 0;
    for (; decimals > 0 && digits % 10 === 0; decimals--) digits = (digits / 10) | 0;
    if (value < 0) this.#put(MINUS);
    this.#digits(digits, decimals);
  }

  /** Returns what has been written, and starts afresh. */
  take(): string {
    const length = this.#length;
    const codes =
      length > SHORT
        ? new Array<number>(length)
        : (this.#exact[length] ??= new Array<number>(length));
    for (let index = 0; index < length; index++) codes[index] = this.#codes[index];
    const text = this.#text + String.fromCharCode.apply(null, codes);
    this.#text = "";
    this.#length = 0;
    return text;
  }

  #put(code: number): void {
    this.#codes[this.#length++] = code;
  }

  /** Writes a number below 2^32, with a point before its last `decimals` digits. */
  #digits(value: number, decimals: number): void {
    let count = decimals + 1;
    while (value >= POWERS_OF_TEN[count]) count++;
    const codes = this.#codes;
    let at = (this.#length += decimals > 0 ? count + 1 : count);
    while (codes.length < at) codes.push(ZERO);
    for (let place = 1, rest = value >>> 0; place <= count; place++) {
      codes[--at] = ZERO + (rest % 10);
      rest = (rest / 10) >>> 0;
      if (place === decimals) codes[--at] = POINT;
    }
  }
}
