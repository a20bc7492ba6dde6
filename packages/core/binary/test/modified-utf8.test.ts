import fc from "fast-check";
import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { decodeModifiedUtf8, encodeModifiedUtf8 } from "../src/index.js";

it.each([
  ["", ""],
  ["a\x7f", "61 7f"],
  ["\0", "c0 80"],
  ["\x80", "c2 80"],
  ["\u0400", "d0 80"],
  ["\u07ff", "df bf"],
  ["\u0800", "e0 a0 80"],
  ["\uffff", "ef bf bf"],
  ["\u{1f600}", "ed a0 bd ed b8 80"],
  ["\ude00a", "ed b8 80 61"],
])("spells %j as Java does", (text, bytes) => {
  expect(encodeModifiedUtf8(text)).toEqual(hex(bytes));
  expect(decodeModifiedUtf8(hex(bytes))).toBe(text);
});

it("holds any sequence of UTF-16 code units", () => {
  const check = (codes) => {
    const text = String.fromCharCode(...codes);
    const framed = Uint8Array.of(0xff, ...encodeModifiedUtf8(text), 0x80);
    expect(decodeModifiedUtf8(framed, 1, framed.length - 1)).toBe(text);
  };
  fc.assert(fc.property(fc.array(fc.oneof(fc.nat(0xff), fc.nat(0xffff))), check));
});

it("accepts a plain zero and long forms", () => {
  expect(decodeModifiedUtf8(hex("00 c1 81 e0 81 81"))).toBe("\0AA");
});

it.each(["80", "c2", "c2 41", "e0 a0", "e0 a0 c0", "f0 9f 98 80"])("refuses %s", (bytes) => {
  expect(decodeModifiedUtf8(hex(bytes))).toBeUndefined();
});
