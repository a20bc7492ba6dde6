import { deflateSync } from "node:zlib";
import { Reader } from "@vm/binary";
import { expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { compressTerm } from "#testing/compressors";
import { decode, encode, format, formatUpTo, fromJS, TermDecoder } from "../src/index.js";

const u32 = (value) => value.toString(16).padStart(8, "0");
const repeated = (count, item) => Buffer.alloc(count * hex(item).length, hex(item));
const listOf = (count, item) =>
  Buffer.concat([hex(`836c${u32(count)}`), repeated(count, item), hex("6a")]);
const TOO_MANY = /holds more values than a file of this size may; set maxTerms/;

it.each([
  ["empty binaries", 600_000, "6d00000000"],
  ["empty lists", 2_500_000, "6a"],
  ["empty tuples", 2_500_000, "6800"],
  ["small integers", 2_500_000, "6101"],
  ["atoms", 2_500_000, "770161"],
  ["maps", 400_000, "7400000001 6a 6a"],
  ["strings", 150, `6bffff${"00".repeat(0xffff)}`],
  ["pids", 250_000, `58 770161 ${"00".repeat(12)}`],
  ["deep tuples", 25, `${"6801".repeat(99_000)}6a`],
  ["large integers", 20, `6f${u32(2 ** 16)}00${"ff".repeat(2 ** 16)}`],
])("refuses a few kilobytes that inflate to a great many %s", (_, count, item) => {
  const bytes = compressTerm(listOf(count, item));
  expect(thrownBy(() => decode(bytes))).toMatchObject({ code: "limit", offset: 6 });
  expect(() => new TermDecoder().skip(new Reader(bytes))).toThrow(TOO_MANY);
});

it("reads such a term if it is not compressed, or if the caller sets the limit", () => {
  const plain = listOf(150, `6bffff${"00".repeat(0xffff)}`);
  expect(decode(plain).elements).toHaveLength(150);
  expect(decode(compressTerm(plain), { maxTerms: 200 }).elements).toHaveLength(150);
});

it("reads a million equal elements, which compress to two kilobytes", () => {
  expect(decode(compressTerm(listOf(1e6, "6100"))).elements).toHaveLength(1e6);
});

it("gives all the terms of a file one budget, to which a stream inside another adds nothing", () => {
  const term = compressTerm(listOf(30, `6bffff${"00".repeat(0xffff)}`));
  const stream = deflateSync(Buffer.concat(Array(5).fill(term)));
  const decoder = new TermDecoder();
  let count = 0;
  const readAll = (inner) => {
    for (; inner.remaining > 0; count++) decoder.skip(inner);
  };
  const read = () => decoder.readCompressed(new Reader(stream), 5 * term.length, readAll);
  expect(read).toThrow(TOO_MANY);
  expect(count).toBe(4);
});

it("reports damage in such data as damage", () => {
  const bytes = compressTerm(Buffer.concat([hex("836cffffff00"), repeated(1e5, "6a")]));
  expect(thrownBy(() => decode(bytes)).code).toBe("truncated");
});

it("prints an integer of more than 2^19 bits in base 16", () => {
  expect(format(fromJS(2n ** (2n ** 19n) - 1n))).toHaveLength(157_827);
  expect(format(fromJS(-(2n ** (2n ** 19n))))).toBe(`-16#1${"0".repeat(2 ** 17)}`);
});

it("prints only the start of a term, as the whole would begin", () => {
  const long = "é\t😀".repeat(3000);
  const term = fromJS([new Uint8Array(9000), { [long]: [1, [2]] }, 2n ** 70n]);
  const whole = format(term);
  expect(whole).toContain(
    `<<${Array(9000).fill(0).join()}>>,#{<<"${"é\\t😀".repeat(3000)}"/utf8>>`,
  );
  for (const length of [0, 1, 200, 18_002, 25_000, whole.length - 1]) {
    expect(formatUpTo(term, length)).toBe(`${whole.slice(0, length)}…`);
  }
  expect(formatUpTo(term, whole.length)).toBe(whole);
});

it("tells apart long keys that differ only near their end", () => {
  const keyOf = (index) => fromJS(`${"a".repeat(40_000)}${index}.`);
  const mapOf = (indices) => ({
    type: "map",
    entries: indices.map((at) => [keyOf(at), fromJS(0)]),
  });
  expect(decode(encode(mapOf([1, 2, 3]))).entries).toHaveLength(3);
  expect(() => encode(mapOf([1, 2, 1]))).toThrow(/entry 2 repeats/);
});
