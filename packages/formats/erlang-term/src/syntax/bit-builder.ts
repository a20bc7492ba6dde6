import { bigintToBytes, Writer } from "@vm/binary";
import type { Binary, Bitstring } from "../model.js";

const HALF_BIAS = 15;
const HALF_FRACTION_BITS = 10;
const HALF_INFINITY = 0x7c00;
const HALF_SIGN = 0x8000;

/** Puts together the bits of `<<…>>`. */
export class BitBuilder {
  readonly #whole = new Writer();
  /** The bits that do not fill a byte yet, and how many they are. */
  #rest = 0;
  #restCount = 0;

  /** Adds the first `count` bits of the bytes. */
  bits(bytes: Uint8Array, count: number): void {
    const whole = Math.floor(count / 8);
    if (this.#restCount === 0) this.#whole.bytes(bytes.subarray(0, whole));
    else for (let index = 0; index < whole; index++) this.#add(bytes[index], 8);
    if (count % 8 > 0) this.#add(bytes[whole] >> (8 - (count % 8)), count % 8);
  }

  /** Adds the low `count` bits of an integer, in two's complement. */
  integer(value: number | bigint, count: number, isLittle: boolean): void {
    if (count <= 8 && typeof value === "number") return this.#add(value & 0xff, count);
    // A negative number is the inverse of one that is not, so a wide field needs no wide number.
    const fill = value < 0 ? 0xff : 0;
    const low = bigintToBytes(fill ? ~BigInt(value) : BigInt(value)).reverse();
    const byteAt = (index: number): number => (index < low.length ? low[index] : 0) ^ fill;
    const whole = Math.floor(count / 8);
    if (!isLittle) this.#add(byteAt(whole), count % 8);
    for (let index = 0; index < whole; index++) {
      this.#add(byteAt(isLittle ? index : whole - 1 - index), 8);
    }
    if (isLittle) this.#add(byteAt(whole), count % 8);
  }

  /** Adds a float of 16, 32 or 64 bits. One that is too large becomes infinite, as in Erlang. */
  float(value: number, count: number, isLittle: boolean): void {
    if (count === 16) return this.integer(halfOf(value), count, isLittle);
    const view = new DataView(new ArrayBuffer(8));
    if (count === 32) view.setFloat32(0, value, isLittle);
    else view.setFloat64(0, value, isLittle);
    this.bits(new Uint8Array(view.buffer), count);
  }

  finish(): Binary | Bitstring {
    const bits = this.#restCount;
    if (bits > 0) this.#add(0, 8 - bits);
    const value = this.#whole.finish();
    return bits > 0 ? { type: "bitstring", value, bits } : { type: "binary", value };
  }

  /** Adds the low `count` bits of a byte. */
  #add(byte: number, count: number): void {
    this.#rest = (this.#rest << count) | (byte & ((1 << count) - 1));
    this.#restCount += count;
    if (this.#restCount < 8) return;
    this.#restCount -= 8;
    this.#whole.u8(this.#rest >> this.#restCount);
    this.#rest &= (1 << this.#restCount) - 1;
  }
}

/** The bits of the nearest 16-bit float. Erlang rounds to 32 bits first. */
function halfOf(value: number): number {
  const sign = value < 0 || Object.is(value, -0) ? HALF_SIGN : 0;
  const magnitude = Math.abs(Math.fround(value));
  const exponent = Math.max(1 - HALF_BIAS, Math.floor(Math.log2(magnitude)));
  if (exponent > HALF_BIAS) return sign | HALF_INFINITY;
  const exact = magnitude * 2 ** (HALF_FRACTION_BITS - exponent);
  const rounded = exact % 2 === 0.5 ? exact - 0.5 : Math.round(exact);
  // The leading one of the fraction, and any carry out of it, add to the exponent.
  return sign | (((exponent + HALF_BIAS - 1) << HALF_FRACTION_BITS) + rounded);
}
