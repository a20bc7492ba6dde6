import { decodeLatin1 } from "@vm/binary";
import { MAX_TIME, SWITCH_COUNT, TIME_UNIT, type Fields } from "./fields.js";
import type { Colour } from "./messages.js";

const ZERO = 0x30;
const LONGEST_TAGGED = 6;
const NOTHING = /* @__PURE__ */ new Uint8Array();

/** Reads on past a bad field or the end, so that it can tell how long the payload should be. */
export class FieldReader implements Fields {
  /** The first field that is wrong, and why. */
  problem: string | undefined = undefined;
  offset = 0;
  private bytes: Uint8Array = NOTHING;
  private end = 0;

  begin(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.offset = start;
    this.end = end;
    this.problem = undefined;
  }

  digits(name: string, width: number, min: number, max: number): number {
    const { bytes, offset } = this;
    let value = 0;
    let isDecimal = true;
    for (let at = offset; at < offset + width; at++) {
      const digit = at < this.end ? bytes[at] - ZERO : -1;
      if (digit < 0 || digit > 9) isDecimal = false;
      value = value * 10 + digit;
    }
    this.offset = offset + width;
    if (isDecimal && value >= min && value <= max) return value;
    this.refuse(name, `${min} to ${max}`, offset);
    return min;
  }

  flag(name: string): boolean {
    return this.digits(name, 1, 0, 1) === 1;
  }

  choice<Value>(name: string, values: readonly Value[]): Value {
    return values[this.digits(name, 1, 0, values.length - 1)];
  }

  time(name: string): number {
    return this.digits(name, 4, 0, MAX_TIME) * TIME_UNIT;
  }

  colour(name: string, channels: number): Colour {
    const red = this.digits(name, 3, 0, 0xff);
    const green = this.digits(name, 3, 0, 0xff);
    const blue = this.digits(name, 3, 0, 0xff);
    return channels === 3 ? [red, green, blue] : [red, green, blue, this.digits(name, 3, 0, 0xff)];
  }

  count(name: string, max: number): number {
    return this.digits(`the count of ${name}`, 2, 1, max);
  }

  colours(name: string, count: number, channels: number): Colour[] {
    const colours = new Array<Colour>(count);
    for (let index = 0; index < count; index++) colours[index] = this.colour(name, channels);
    return colours;
  }

  switches(name: string): number[] {
    const active: number[] = [];
    for (let number = 1; number <= SWITCH_COUNT; number++) if (this.flag(name)) active.push(number);
    return active;
  }

  tagged(name: string, letter: string): number {
    if (this.bytes[this.offset++] !== letter.charCodeAt(0))
      this.refuse(name, `after "${letter}"`, this.offset - 1);
    let width = 1;
    while (width < LONGEST_TAGGED && this.isDigit(this.offset + width)) width++;
    return this.digits(name, width, 0, 10 ** LONGEST_TAGGED - 1);
  }

  version(name: string, letter: string): string {
    const number = this.tagged(name, letter);
    return `${Math.floor(number / 10)}.${number % 10}`;
  }

  word<Value>(name: string, words: readonly (readonly [string, Value])[]): Value {
    const start = this.offset;
    for (const [text, value] of words) {
      this.offset = start + text.length;
      if (this.offset <= this.end && decodeLatin1(this.bytes, start, this.offset) === text)
        return value;
    }
    this.refuse(name, words.map(([text]) => text).join(" or "), start);
    return words[0][1];
  }

  has(_name: string, size: number): boolean {
    return this.end - this.offset >= size;
  }

  private isDigit(at: number): boolean {
    return at < this.end && this.bytes[at] >= ZERO && this.bytes[at] <= ZERO + 9;
  }

  private refuse(name: string, expected: string, start: number): void {
    // A field that is cut short is a wrong length, which says more.
    if (this.offset > this.end || this.problem) return;
    this.problem = `${name} must be ${expected}, but is ${JSON.stringify(decodeLatin1(this.bytes, start, this.offset))}`;
  }
}
