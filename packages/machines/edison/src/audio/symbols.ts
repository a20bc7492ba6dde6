/** Each symbol's length, in units of about half a millisecond. Section 9.5.1 has the start bit wrong. */
export enum Sign {
  Zero = 2,
  One = 4,
  Start = 8,
  Stop = 10,
}

export const MIN_SAMPLE_RATE = 8000;
export const UNITS_PER_SECOND = 2000;
/** The zeros before the first byte and after the last. */
export const LEAD_SYMBOLS = 22;
/** A start, eight bits and a stop. */
export const SYMBOLS_PER_BYTE = 10;

/**
 * The symbol of a length in units. The limits lie halfway between the lengths, which lets the
 * longer timings of Python 3 pass.
 */
export function signOf(length: number): Sign | undefined {
  if (length < 3) return Sign.Zero;
  if (length < 6) return Sign.One;
  if (length < 9) return Sign.Start;
  return length < 12 ? Sign.Stop : undefined;
}
