import type { Slots } from "./values.js";

const FULL = 65536;
const DIGITS = 17;
/** Bril leaves a pointer's text open. This is brili's. */
const POINTER_TEXT = "[object Object]";

/** What the guest has printed and the host has not yet taken. */
export class Output {
  #text = "";

  get isFull(): boolean {
    return this.#text.length >= FULL;
  }

  /** Prints the slots at `base` plus each offset. */
  print(slots: Slots, base: number, offsets: readonly number[]): void {
    let line = "";
    for (let index = 0; index < offsets.length; index++) {
      const value = slots.read(base + offsets[index]) ?? POINTER_TEXT;
      if (index > 0) line += " ";
      line += typeof value === "number" ? formatFloat(value) : value.toString();
    }
    this.#text += `${line}\n`;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }
}

function formatFloat(value: number): string {
  if (value === 0) return `${Object.is(value, -0) ? "-" : ""}${value.toFixed(DIGITS)}`;
  // The logarithm is rounded, so 9999999999.999998 has an exponent too. brili does the same.
  const isExtreme = Math.abs(Math.log10(Math.abs(value))) >= 10;
  return isExtreme ? value.toExponential(DIGITS) : value.toFixed(DIGITS);
}
