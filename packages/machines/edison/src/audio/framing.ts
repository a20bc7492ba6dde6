import { ENVELOPE_SIZE, IMAGE_KINDS, PREAMBLE_SIZE } from "../envelope.js";
import { Sign, signOf, SYMBOLS_PER_BYTE, UNITS_PER_SECOND } from "./symbols.js";

/** The bytes that a run of symbols holds. */
export interface Reception {
  bytes: number[];
  /** The index of each byte's start symbol. */
  starts: number[];
  /** The length that the header announces, the header included, once that is known. */
  length?: number;
  /** Why it ended early, and the index of the symbol at which. */
  flaw?: { symbol: number; cause: "end" | "gap" | "framing" | "preamble" };
}

/** So many zeros in a row are a lead-in, since a byte has at most eight. */
const MIN_LEAD = 12;

/** Symbols, by the times at which they start. */
export class Symbols {
  constructor(readonly onsets: number[]) {}

  /** A symbol's length in units. The last one's is infinite. */
  length(index: number): number {
    const { onsets } = this;
    return index + 1 < onsets.length
      ? (onsets[index + 1] - onsets[index]) * UNITS_PER_SECOND
      : Infinity;
  }

  sign(index: number): Sign | undefined {
    return signOf(this.length(index));
  }

  /** Where a download may start: after the first lead-in, and at the first whole preamble. */
  starts(): number[] {
    let afterLead: number | undefined;
    let zeros = 0;
    for (let index = 0; index < this.onsets.length; index++) {
      const isZero = Math.abs(this.length(index) - Sign.Zero) < 0.3;
      if (!isZero && zeros >= MIN_LEAD && this.sign(index) !== undefined) afterLead ??= index;
      zeros = isZero ? zeros + 1 : 0;
      if (this.sign(index + SYMBOLS_PER_BYTE - 1) !== Sign.Stop) continue;
      if (!this.receive(index, PREAMBLE_SIZE).flaw)
        return [...new Set([afterLead ?? index, index])];
    }
    return afterLead === undefined ? [] : [afterLead];
  }

  /** Reads bytes from a symbol on, until there are `most` or as many as the header announces. */
  receive(start: number, most = Infinity): Reception {
    const reception: Reception = { bytes: [], starts: [] };
    const { bytes, starts } = reception;
    let index = start;
    const flawed = (symbol: number): Reception => {
      const isLast = symbol >= this.onsets.length - 1;
      const cause = this.sign(symbol) === undefined ? "gap" : "framing";
      return { ...reception, flaw: { symbol, cause: isLast ? "end" : cause } };
    };
    while (bytes.length < Math.min(most, reception.length ?? Infinity)) {
      if (bytes.length >= PREAMBLE_SIZE) index = this.#afterPause(index);
      // The specification gives a pulse's start the length of a one.
      if (this.sign(index) !== Sign.Start && this.sign(index) !== Sign.One) return flawed(index);
      starts.push(index++);
      let byte = 0;
      for (let bit = 0; bit < 8; bit++, index++) {
        const sign = this.sign(index);
        if (sign !== Sign.Zero && sign !== Sign.One) return flawed(index);
        byte |= Number(sign === Sign.One) << bit;
      }
      // The last stop has no end if the zeros after it have been cut off.
      const isFinal = bytes.length + 1 === reception.length && this.sign(index) === undefined;
      if (this.sign(index) !== Sign.Stop && !isFinal) return flawed(index);
      index++;
      const pair = ((bytes.at(-1) ?? 0) << 8) | byte;
      bytes.push(byte);
      if (
        bytes.length === PREAMBLE_SIZE &&
        !IMAGE_KINDS.some(({ preamble }) => preamble === pair)
      ) {
        return { ...reception, flaw: { symbol: start, cause: "preamble" } };
      }
      if (bytes.length === PREAMBLE_SIZE + 2) reception.length = ENVELOPE_SIZE + pair;
    }
    return reception;
  }

  /** Whether a whole byte is anywhere from a symbol on. */
  holdsByte(start: number): boolean {
    for (let index = start; index < this.onsets.length; index++) {
      if (this.sign(index) === Sign.Start && !this.receive(index, 1).flaw) return true;
    }
    return false;
  }

  #afterPause(start: number): number {
    let index = start;
    while (this.sign(index) === Sign.Zero) index++;
    return index - start >= MIN_LEAD ? index : start;
  }
}
