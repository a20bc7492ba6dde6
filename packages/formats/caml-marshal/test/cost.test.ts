import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { compressMarshal, zstdFrame } from "#testing/compressors";
import { decode, encode, format, formatUpTo, text } from "../src/index.js";

const u32 = (value) => value.toString(16).padStart(8, "0");
/** Data that is a head and one byte many times over, without sharing, in run blocks. */
const compressed = (head, count, byte, end = "") =>
  compressMarshal(
    Buffer.concat([
      hex(`8495a6be ${"00".repeat(16)} ${head}`),
      Buffer.alloc(count, byte),
      hex(end),
    ]),
    (data) => zstdFrame(data, 2 ** 12, 17),
  );
const arrayOf = (count, code) => compressed(`08${u32(count * 1024)}`, count, code);

it.each([
  ["integers", () => arrayOf(3e6, 0x41)],
  ["empty strings", () => arrayOf(1e6, 0x20)],
  ["levels", () => compressed("", 1e6, 0x90, "40")],
  ["NaNs", () => compressed(`07${u32(3e6)}`, 24e6, 0xff)],
])("refuses a few kilobytes that inflate to a great many %s", (_, make) => {
  expect(() => decode(make())).toThrow(/more values than a file of this size may; set maxValues/);
});

it("reads a million equal values, and more if the caller sets the limit", () => {
  expect(decode(arrayOf(1e6, 0x41)).value).toHaveLength(1e6);
  expect(decode(arrayOf(3e6, 0x41), { maxValues: 4e6 }).value).toHaveLength(3e6);
});

it("lets the inflated size follow that of the stream", () => {
  // The header announces 2^27 bytes, and the stream has 10.
  const bytes = hex("8495a6bd 0d 0a c0808000 00 00 00 28b52ffd 0038 090000 40");
  expect(() => decode(bytes)).toThrow(`past the limit of ${2 ** 26 + 64 * 10}`);
  expect(() => decode(bytes, { maxInflatedSize: 2 ** 27 })).toThrow(/cannot inflate/);
});

it("refuses a thousand blocks of one byte for what they hold, whatever their window", () => {
  const plain = Buffer.concat([hex(`8495a6be ${"00".repeat(16)}`), Buffer.alloc(1000, 0x41)]);
  const bytes = compressMarshal(plain, (data) => zstdFrame(data, 1, 27));
  expect(() => decode(bytes)).toThrow(/999 bytes are left over/);
});

it("prints a value that doubles at each of 100 levels in linear space", () => {
  let value = 1;
  for (let level = 0; level < 100; level++) value = [value, value];
  expect(format(decode(encode({ value })).value)).toMatch(/^\(#1=\(#2=.{1000,1300}, #2\), #1\)$/);
});

it("prints only the start of a value, as the whole would begin", () => {
  const value = [text(`a${"😀".repeat(5000)}\n`), text(new Uint8Array(5000).fill(0xff)), [1, 2]];
  const whole = `("a${"😀".repeat(5000)}\\n", "${"\\255".repeat(5000)}", (1, 2))`;
  expect(format(value)).toBe(whole);
  for (const length of [0, 200, 12_000, whole.length - 1]) {
    expect(formatUpTo(value, length)).toBe(`${whole.slice(0, length)}…`);
  }
  expect(formatUpTo(value, whole.length)).toBe(whole);
});

it("refuses the bits of a NaN that are no bigint", () => {
  const value = { type: "float", value: NaN, nans: [[0, {}]] };
  expect(() => encode({ value })).toThrow(/nans: expected the bits of a NaN/);
});
