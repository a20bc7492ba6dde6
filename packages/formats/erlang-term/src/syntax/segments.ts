import { encodeUtf8 } from "@vm/binary";
import type { Term } from "../model.js";
import type { BitBuilder } from "./bit-builder.js";
import type { Cursor } from "./cursor.js";
import { isCharacter } from "./quoted.js";

/** What follows a segment's value: `:Size/type-signedness-endianness-unit:N`. */
export interface Specifiers {
  size?: number;
  type?: string;
  signedness?: string;
  endianness?: string;
  unit?: number;
}

/** What each word after a segment's slash says. */
export const SPECIFIERS: Readonly<Record<string, Specifiers>> = {
  integer: { type: "integer" },
  float: { type: "float" },
  binary: { type: "binary" },
  bytes: { type: "binary", unit: 8 },
  bitstring: { type: "binary", unit: 1 },
  bits: { type: "binary", unit: 1 },
  utf8: { type: "utf8" },
  utf16: { type: "utf16" },
  utf32: { type: "utf32" },
  signed: { signedness: "signed" },
  unsigned: { signedness: "unsigned" },
  big: { endianness: "big" },
  little: { endianness: "little" },
  native: { endianness: "native" },
};

const FLOAT_SIZES = [16, 32, 64];

/** Adds the values of one segment to a binary. A string is a value for each character. */
export class Segment {
  #hasWarned = false;
  readonly #isLittle: boolean;

  constructor(
    private readonly cursor: Cursor,
    /** Where the segment's text starts. */
    private readonly start: number,
    private readonly specifiers: Specifiers,
    /** Is told of bits before they are made, and may refuse them. */
    private readonly spend: (bits: number, start: number) => void,
  ) {
    const { size, type = "integer", unit, endianness = "big" } = specifiers;
    // `native` is little-endian, as every processor that Erlang commonly runs on is.
    this.#isLittle = endianness !== "big";
    if (type.startsWith("utf") && (size ?? unit) !== undefined) this.#fail(`${type} takes no size`);
    if (unit !== undefined && size === undefined && type !== "binary") {
      this.#fail("a unit needs a size");
    }
    if (type === "float" && size !== undefined && !FLOAT_SIZES.includes(size * (unit ?? 1))) {
      this.#fail("a float has 16, 32 or 64 bits");
    }
  }

  addText(builder: BitBuilder, text: string): void {
    if (this.specifiers.type === "binary") this.#fail("a string is no binary; leave out the type");
    for (const character of text) {
      this.add(builder, { type: "integer", value: character.codePointAt(0) ?? 0 });
    }
  }

  add(builder: BitBuilder, term: Term): void {
    const { type = "integer", size, unit = 1 } = this.specifiers;
    if (type === "binary") return this.#addBits(builder, term);
    if (term.type !== "integer" && (term.type !== "float" || type !== "float")) {
      const advice = { float: "/float", binary: "/binary", bitstring: "/bits" }[
        term.type as string
      ];
      this.#fail(
        `this segment cannot hold a value of the type ${term.type}${advice ? ` without ${advice}` : ""}`,
      );
    }
    if (type.startsWith("utf")) return this.#addCharacter(builder, Number(term.value));
    const count = size === undefined ? (type === "float" ? 64 : 8) : size * unit;
    this.spend(count, this.start);
    if (type === "integer") return this.#addInteger(builder, term.value, count);
    const value = floatOf(term.value);
    if (!Number.isFinite(value)) this.#fail("the number is too large for a float");
    builder.float(value, count, this.#isLittle);
  }

  #addInteger(builder: BitBuilder, value: number | bigint, count: number): void {
    const fits =
      typeof value === "number"
        ? value < 2 ** count && value >= -(2 ** (count - 1))
        : BigInt.asIntN(count, value) === value || (value > 0 && value >> BigInt(count) === 0n);
    if (!fits && !this.#hasWarned) {
      this.#hasWarned = true;
      const advice = this.specifiers.size === undefined ? "; text may need /utf8" : "";
      this.cursor.warn(this.start, `only the low ${count} bits of a value are kept${advice}`);
    }
    builder.integer(value, count, this.#isLittle);
  }

  #addCharacter(builder: BitBuilder, code: number): void {
    if (!isCharacter(code)) this.#fail(`no character has the code ${code}`);
    const { type } = this.specifiers;
    const text = String.fromCodePoint(code);
    if (type === "utf32") return builder.integer(code, 32, this.#isLittle);
    if (type === "utf8")
      return encodeUtf8(text)?.forEach((byte) => builder.integer(byte, 8, false));
    for (const unit of text.split("")) builder.integer(unit.charCodeAt(0), 16, this.#isLittle);
  }

  #addBits(builder: BitBuilder, term: Term): void {
    if (term.type !== "binary" && term.type !== "bitstring") {
      this.#fail(`expected a binary, found a value of the type ${term.type}`);
    }
    const { size, unit = 8 } = this.specifiers;
    const available = 8 * term.value.length - (term.type === "bitstring" ? 8 - term.bits : 0);
    const count = size === undefined ? available : size * unit;
    if (count > available) this.#fail(`the segment needs ${count} bits, but has ${available}`);
    if (count % unit !== 0) this.#fail(`${count} bits are no whole number of units of ${unit}`);
    this.spend(count, this.start);
    builder.bits(term.value, count);
  }

  #fail(message: string): never {
    return this.cursor.fail(this.start, message);
  }
}

/** Erlang converts an integer 64 bits at a time, and so may round more than once. */
function floatOf(value: number | bigint): number {
  if (typeof value === "number" || !Number.isFinite(Number(value))) return Number(value);
  if (value < 0) return -floatOf(-value);
  return value === 0n ? 0 : floatOf(value >> 64n) * 2 ** 64 + Number(BigInt.asUintN(64, value));
}
