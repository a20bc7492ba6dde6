import { Reader, Writer } from "@vm/binary";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectExactOrRefused, hex } from "#testing/bytes";
import { stored } from "../src/index.js";

const codec = stored.record({
  counts: stored.list(stored.integer(-1, 9), 1, 3),
  name: stored.optional(stored.text),
  memory: stored.bytes(2),
  big: stored.bigint,
});
const value = { counts: [-1, 9], name: "é", memory: hex("0102"), big: -5n };
const encode = (model) => Writer.encode((writer) => codec.write(writer, model));
const decode = (bytes) => new Reader(bytes).region(bytes.length, codec.read);

it("reads back what it wrote", () => {
  expect(decode(encode(value))).toEqual(value);
});

it.each([
  [{ counts: [10] }, "in counts[0]: expected -1 to 9, found 10"],
  [{ counts: [] }, "in counts: expected 1 to 3 items, found 0"],
  [{ memory: hex("00") }, "in memory: expected 2 to 2 items, found 1"],
])("refuses %o", (change, message) => {
  expect(() => decode(encode({ ...value, ...change }))).toThrow(message);
});

it("reads damaged state exactly or not at all", () => {
  fc.assert(
    fc.property(damaged(fc.constant(encode(value))), (bytes) => {
      expectExactOrRefused({ decode, encode }, bytes);
    }),
  );
});
