/** Each symbol's length, in units of about half a millisecond. Section 9.5.1 has the start bit wrong. */
export enum Sign {
  Zero = 2,
  One = 4,
  Start = 8,
  Stop = 10,
}

export const UNITS_PER_SECOND = 2000;
/** The zeros before the first byte and after the last. */
export const LEAD_SYMBOLS = 22;
/** A start, eight bits and a stop. */
export const SYMBOLS_PER_BYTE = 10;
