import * as node from "node:zlib";
import { DecodeError, Reader } from "@vm/binary";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectSameBytes, hex, thrownBy, utf8 } from "#testing/bytes";
import { decodeInflated, gzip, readDeflate, readGzip, readZlib, zlib } from "../src/index.js";

const limit = 2 ** 24;

/** Runs and repeats, so that every kind of block and match occurs. */
const data = fc
  .array(fc.tuple(fc.uint8Array({ maxLength: 200, size: "max" }), fc.integer({ min: 1, max: 90 })))
  .map((runs) => Buffer.concat(runs.flatMap(([run, count]) => Array(count).fill(run))));

const settings = fc.record({
  level: fc.integer({ min: 0, max: 9 }),
  strategy: fc.integer({ min: 0, max: 4 }),
  memLevel: fc.integer({ min: 1, max: 9 }),
});

it.each([
  ["DEFLATE", readDeflate, node.deflateRawSync],
  ["zlib", readZlib, node.deflateSync],
  ["gzip", readGzip, node.gzipSync],
])("reads the %s that zlib writes, and stops at its end", (_, read, write) => {
  fc.assert(
    fc.property(data, settings, fc.boolean(), (plain, options, isSized) => {
      const reader = new Reader(Buffer.concat([write(plain, options), hex("aabbcc")]));
      expectSameBytes(read(reader, { limit, size: isSized ? plain.length : undefined }), plain);
      expect(reader.remaining).toBe(3);
    }),
  );
});

it("accepts and refuses the same damaged streams as zlib", () => {
  const streams = fc.tuple(data, settings).map((pair) => node.deflateRawSync(...pair));
  fc.assert(
    fc.property(damaged(streams), (stream) => {
      let expected;
      try {
        expected = node.inflateRawSync(stream);
      } catch {
        expect(thrownBy(() => readDeflate(new Reader(stream), { limit }))).toBeInstanceOf(
          DecodeError,
        );
        return;
      }
      expectSameBytes(readDeflate(new Reader(stream), { limit }), expected);
    }),
    { numRuns: 2000 },
  );
});

it("checks both checksums", () => {
  const [zlibbed, gzipped] = [node.deflateSync("text"), node.gzipSync("text")];
  zlibbed[zlibbed.length - 1] ^= 1;
  gzipped[gzipped.length - 5] ^= 1;
  expect(thrownBy(() => readZlib(new Reader(zlibbed), { limit })).code).toBe("checksum");
  expect(thrownBy(() => readGzip(new Reader(gzipped), { limit })).code).toBe("checksum");
});

it("skips a gzip header's optional fields", () => {
  const plain = node.gzipSync("text");
  const header = hex("1f8b081c 00000000 0003  0200 ffff  6100  6200");
  const bytes = Buffer.concat([header, plain.subarray(10)]);
  expectSameBytes(readGzip(new Reader(bytes), { limit }), node.gunzipSync(bytes));
});

it("stops at the limit, and at a stated size that is wrong", () => {
  const bomb = node.deflateSync(Buffer.alloc(2 ** 24));
  const refusal = (options) => thrownBy(() => readZlib(new Reader(bomb), options)).code;
  expect(refusal({ limit: 1000 })).toBe("limit");
  expect(refusal({ limit: 1000, size: 2 ** 32 - 1 })).toBe("limit");
  expect(refusal({ limit: 2 ** 25, size: 10 })).toBe("invalid");
  expect(refusal({ limit: 2 ** 25, size: 2 ** 24 + 1 })).toBe("invalid");
});

it.each([
  [zlib, node.deflateSync, node.inflateSync],
  [gzip, node.gzipSync, node.gunzipSync],
])("keeps a stream only while its content is unchanged", (compress, write, read) => {
  const original = write("some text", { level: 0 });
  expect(compress(utf8("some text"), original)).toBe(original);
  for (const text of ["some test", "some", "some more text"]) {
    expect(read(compress(utf8(text), original)).toString()).toBe(text);
  }
});

it("blames the stream for an error in what it held", () => {
  const read = (inner) => [inner.u8(), inner.u32("count")];
  expect(thrownBy(() => decodeInflated(new Reader(hex("")), 16, hex("00"), read)).message).toBe(
    "offset 0x10, in count: needs 4 bytes, but 0 remain (at offset 0x1 of the inflated data)",
  );
});
